// The steps of semantics/, as explanations use them. No verdict rests on anything here.
import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import type { RunInProtocol } from '../formats/labels.js';
import { type Projection, type Transition, wholeProjection } from '../semantics/projection.js';
import { nameSteps } from '../semantics/run.js';
import { applyInPlace, type Configuration, enabled } from '../semantics/step.js';
import { compile } from '../semantics/system.js';
import { groupBy } from '../support/group-by.js';
import { inNames, configurationOf, namedStateOf } from './named-state.js';

export const systemOf = (protocol: Protocol): Projection => wholeProjection(compile(protocol));

/** One move, or the two of a handshake. */
export const movesOf = ({ move, partner }: Transition): Step[] => (partner ? [move.step, partner.step] : [move.step]);

/**
 * The enabled steps, with the loss of a message before its send. Of two equally short runs, a search
 * then finds the one with less in flight.
 */
export function lossesFirst(system: Projection, configuration: Configuration): Transition[] {
  const byMove = groupBy(enabled(system, configuration), ({ move }) => move);
  return [...byMove.values()].flatMap((steps) => steps.sort((a, b) => Number(b.lost) - Number(a.lost)));
}

/** A run with some more steps. A channel that they fill is listed after those that held something before. */
export function extended(run: RunInProtocol, further: Transition[]): RunInProtocol {
  const system = compile(run.protocol);
  const before = namedStateOf(run.end);
  const configuration = configurationOf(system, before);
  const filled = new Set(before.words.keys());
  for (const step of further) {
    applyInPlace(configuration, step);
    const { on } = step.move.step;
    if (on === undefined) continue;
    if (configuration.content[step.move.channel].length > 0) filled.add(on);
    else filled.delete(on);
  }
  const { states, words } = inNames(system, configuration);
  const content = Object.fromEntries(Array.from(filled, (channel) => [channel, words.get(channel)!]));
  return { ...run, trace: [...run.trace, ...nameSteps(further)], end: { state: Object.fromEntries(states), content } };
}
