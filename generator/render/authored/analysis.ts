// The answers of `analyze` by machine and handler. Those about single states and moves mean little to a model's author.
import type { Step } from '../../../shared/documents.js';
import { printable } from '../../../shared/errors.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Analysis, Arrival } from '../../analysis/answers.js';
import { type Authored, NOTHING } from '../../formats/authored.js';
import { count } from '../../support/count.js';
import { groupBy } from '../../support/group-by.js';
import { describeChannels, describeDeadlock, describeHalfDuplex, indented, unknownFor } from '../analysis.js';
import { allOf, listed } from '../../support/listed.js';
import { shortPlace } from './story.js';

export function describeModelAnalysis(protocol: Protocol, analysis: Analysis, authored: Authored): string[] {
  const { stable, stableComplete, arrivals, halfDuplex, omitted } = analysis;
  const open = arrivals.filter(({ arrives }) => arrives === 'unknown').length + omitted.arrivals;
  const unused = idle(protocol, analysis, authored);
  return [
    `States with all channels empty: ${stable.length}${stableComplete ? ', and no other' : '; whether there are others is unknown'}`,
    ...describeDeadlock(analysis),
    ...section('Messages that can arrive', arriving(arrivals), open === 0),
    ...unknownFor(open, 'case', 'a message may or may not arrive in some state'),
    ...section('Messages that can arrive and not be taken', refused(protocol, analysis, authored), open === 0),
    ...(unused.length > 0
      ? ['Handlers and actions that never make a step of their own', ...indented(unused, String)]
      : []),
    ...unknownFor(omitted.deadMoves, 'move', 'may or may not fire'),
    ...(halfDuplex.length + omitted.halfDuplex > 0 ? describeHalfDuplex(analysis) : []),
    ...describeChannels(analysis),
    '--json has the answers for each state and move of the expansion',
  ].map(printable);
}

function section(heading: string, lines: string[], complete: boolean): string[] {
  const whole = complete ? heading : `${heading}, as far as is known`;
  return lines.length > 0 ? [whole, ...indented(lines, String)] : [`${whole}: none`];
}

function arriving(arrivals: Arrival[]): string[] {
  const real = arrivals.filter(({ arrives, message }) => arrives === true && message !== NOTHING);
  return Array.from(
    groupBy(real, ({ machine }) => machine),
    ([machine, own]) => `at ${machine}: ${listed([...new Set(own.map(({ message }) => message))].sort())}`,
  );
}

/** A machine that is between two sends refuses nothing, and a channel of capacity 0 holds nothing to refuse. */
function refused({ channels }: Protocol, { unspecifiedReceptions }: Analysis, authored: Authored): string[] {
  const cases = unspecifiedReceptions.flatMap(({ machine, state, channel, message }) => {
    const refusal = channels.get(channel)!.capacity !== 0 && authored.refusalOf({ [machine]: state }, channel, message);
    return refusal ? { state, reason: `${refusal.reason} (${shortPlace(refusal)})` } : [];
  });
  return Array.from(
    groupBy(cases, ({ reason }) => reason),
    ([reason, [{ state }, ...others]]) =>
      `${reason}: ${state}${others.length > 0 ? `, and ${count(others.length, 'other state')}` : ''}`,
  );
}

/** The handlers all of whose moves in some machine are dead. One without any move is left to the warnings of `prove`. */
function idle({ machines }: Protocol, { deadMoves }: Analysis, authored: Authored): string[] {
  const keyOf = ({ machine, from, send, receive, on, to }: Step): string =>
    JSON.stringify([machine, from, send, receive, on, to]);
  const dead = new Set(deadMoves.map(keyOf));
  const found = [...machines].flatMap(([machine, { states }]) => {
    const starts = [...states.values()].flat().flatMap((move) => {
      const handler = authored.accountOf(move)?.handler;
      return handler ? { move, name: `${handler.title} (${shortPlace(handler)})` } : [];
    });
    return [...groupBy(starts, ({ name }) => name)]
      .filter(([, own]) => own.every(({ move }) => dead.has(keyOf(move))))
      .map(([name]) => ({ name, machine }));
  });
  return Array.from(
    groupBy(found, ({ name }) => name),
    ([name, own]) => `${name}, in ${allOf(own.map(({ machine }) => machine))}`,
  );
}
