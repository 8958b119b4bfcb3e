// What would have to happen for a wait to end, and why it does not.
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { groupBy } from '../support/group-by.js';
import { listed } from '../support/listed.js';
import type { EndState } from './end-state.js';
import { effectKey } from './moves.js';
import { anyOf, type Wait } from './waits.js';

/** That one of some messages be sent on a channel, or taken from it, by a machine other than `except`. */
export type Need = { verb: 'send' | 'take'; on: string; messages: string[]; except?: string };

export const headOf = ({ now }: EndState, on: string): Need => ({
  verb: 'take',
  on,
  messages: now.words.get(on)!.slice(0, 1),
});

export function needOf(endState: EndState, { machine, on, sends, messages }: Wait): Need | undefined {
  const { capacity } = endState.protocol.channels.get(on)!;
  if (capacity === 0) return { verb: sends ? 'take' : 'send', on, messages, except: machine };
  if (endState.blockedChannels.has(on)) return headOf(endState, on);
  if (!sends) return { verb: 'send', on, messages };
  return endState.now.words.has(on) ? headOf(endState, on) : undefined;
}

export function movesThatMeet(endState: EndState, { verb, on, messages, except }: Need): Step[] {
  const keys = messages.map((message) => effectKey(verb === 'send' ? { on, send: message } : { on, receive: message }));
  return keys.flatMap((key) => endState.movesWith(key)).filter(({ machine }) => machine !== except);
}

/** For a need that is known never to be met. */
export function describeUnmet(endState: EndState, need: Need): string {
  const { verb, on, messages, except } = need;
  const helpers = groupBy(movesThatMeet(endState, need), ({ machine }) => machine);
  const reasons = [...helpers].map(([machine, moves]) => `${show(machine)} ${whyNot(endState, machine, moves)}`);
  const why = listed(reasons, '; ') || `no ${except === undefined ? '' : 'other '}machine has such a move`;
  const nobody = movesThatMeet(endState, { ...need, except: undefined }).some(({ machine }) => machine === except)
    ? 'nobody else'
    : 'nobody';
  if (verb === 'take') return `${nobody} will take ${anyOf(messages)} from ${show(on)}: ${why}`;
  const last = endState.trace.findLastIndex((step) => step.on === on && messages.includes(step.send!));
  const loss = endState.trace[last]?.lost ? ` (step ${last + 1} lost it)` : '';
  return `${nobody} will send ${anyOf(messages)} on ${show(on)}${last < 0 ? '' : ' again'}${loss}: ${why}`;
}

function whyNot(endState: EndState, machine: string, moves: Step[]): string {
  if (endState.hasStopped(machine) || endState.movesNow(machine).length === 0) return describeEnded(endState, machine);
  const liesAhead = moves.some((move) => endState.liesAhead(move));
  if (endState.generated) return liesAhead ? 'never gets to it' : 'does so in no state that it can still reach';
  const where = `does so only in state ${anyOf(new Set(moves.map(({ from }) => from)))}`;
  if (liesAhead) return where;
  return `${where}, and cannot get there from ${show(endState.stateOf(machine))}`;
}

/** For a machine in a state without moves, or one that has broken an assertion or a range. */
export function describeEnded(endState: EndState, machine: string): string {
  const broken = endState.stops.claimAt(machine, endState.stateOf(machine));
  if (broken !== undefined) return `has stopped, since ${show(broken)} fails`;
  return endState.isFinal(machine) ? 'has finished' : 'has stopped in a state that is not final';
}
