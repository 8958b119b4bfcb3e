// One way in which a run of a model can go on: begun sends are finished, messages are taken, and no action starts.
import type { Step } from '../../../shared/documents.js';
import type { Authored } from '../../formats/authored.js';
import type { RunInProtocol } from '../../formats/labels.js';
import type { Transition } from '../../semantics/projection.js';
import { enabled, keyOf } from '../../semantics/step.js';
import { walk } from '../../semantics/walk.js';
import { configurationOf, namedStateOf } from '../named-state.js';
import { extended, systemOf } from '../steps.js';

/** Handlers may answer each other for ever. */
const MOST_EVENTS = 12;

/** The run, and then the run with each further event. It loses and repeats a message only where it must. */
export function continuations(authored: Authored, run: RunInProtocol): RunInProtocol[] {
  const runs = [run];
  const system = systemOf(run.protocol);
  const now = configurationOf(system, namedStateOf(run.end));
  const seen = new Set([keyOf(now)]);
  const steps = walk(
    now,
    (at) => enabled(system, at),
    (possible) => choose(authored, possible),
  );
  for (const step of steps) {
    if (seen.has(keyOf(now))) break;
    seen.add(keyOf(now));
    runs.push(extended(runs.at(-1)!, [step]));
    if (runs.length > MOST_EVENTS) break;
  }
  return runs;
}

function choose(authored: Authored, possible: Transition[]): Transition | undefined {
  const continues = (move: Step): boolean => {
    const { handler, repeats } = authored.accountOf(move)!;
    return move.receive === undefined && !handler && !(repeats && move.send !== undefined);
  };
  const begun = possible.filter(({ move }) => continues(move.step));
  return begun.find(({ lost }) => !lost) ?? possible.find(({ move }) => move.step.receive !== undefined) ?? begun[0];
}
