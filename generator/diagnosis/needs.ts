// What would have to happen for a wait to end, and why it does not.
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { groupBy } from '../support/group-by.js';
import { listed } from '../support/listed.js';
import type { Scene } from './scene.js';
import { actionKey } from './snapshot.js';
import { anyOf, type Wait } from './waits.js';

/** That one of some messages be sent on a channel, or taken from it, by a machine other than `except`. */
export type Need = { verb: 'send' | 'take'; on: string; messages: string[]; except?: string };

export const headOf = ({ now }: Scene, on: string): Need => ({
  verb: 'take',
  on,
  messages: now.words.get(on)!.slice(0, 1),
});

export function needOf(scene: Scene, { machine, on, sends, messages }: Wait): Need | undefined {
  const { capacity } = scene.protocol.channels.get(on)!;
  if (capacity === 0) return { verb: sends ? 'take' : 'send', on, messages, except: machine };
  if (scene.jammed.has(on)) return headOf(scene, on);
  if (!sends) return { verb: 'send', on, messages };
  return scene.now.words.has(on) ? headOf(scene, on) : undefined;
}

export function movesThatMeet(scene: Scene, { verb, on, messages, except }: Need): Step[] {
  const keys = messages.map((message) => actionKey(verb === 'send' ? { on, send: message } : { on, receive: message }));
  return keys.flatMap((key) => scene.movesWith(key)).filter(({ machine }) => machine !== except);
}

/** For a need that is known never to be met. */
export function describeUnmet(scene: Scene, need: Need): string {
  const { verb, on, messages, except } = need;
  const helpers = groupBy(movesThatMeet(scene, need), ({ machine }) => machine);
  const reasons = [...helpers].map(([machine, moves]) => `${show(machine)} ${excuse(scene, machine, moves)}`);
  const why = listed(reasons, '; ') || `no ${except === undefined ? '' : 'other '}machine has such a move`;
  const nobody = movesThatMeet(scene, { ...need, except: undefined }).some(({ machine }) => machine === except)
    ? 'nobody else'
    : 'nobody';
  if (verb === 'take') return `${nobody} will take ${anyOf(messages)} from ${show(on)}: ${why}`;
  const last = scene.trace.findLastIndex((step) => step.on === on && messages.includes(step.send!));
  const loss = scene.trace[last]?.lost ? ` (step ${last + 1} lost it)` : '';
  return `${nobody} will send ${anyOf(messages)} on ${show(on)}${last < 0 ? '' : ' again'}${loss}: ${why}`;
}

function excuse(scene: Scene, machine: string, moves: Step[]): string {
  if (scene.hasStopped(machine) || scene.movesNow(machine).length === 0) return describeEnded(scene, machine);
  const liesAhead = moves.some((move) => scene.liesAhead(move));
  if (scene.generated) return liesAhead ? 'never gets to it' : 'does so in no state that it can still reach';
  const where = `does so only in state ${anyOf(new Set(moves.map(({ from }) => from)))}`;
  if (liesAhead) return where;
  return `${where}, and cannot get there from ${show(scene.stateOf(machine))}`;
}

/** For a machine in a state without moves, or one that has broken an assertion or a range. */
export function describeEnded(scene: Scene, machine: string): string {
  const broken = scene.stops.claimAt(machine, scene.stateOf(machine));
  if (broken !== undefined) return `has stopped, since ${show(broken)} fails`;
  return scene.isFinal(machine) ? 'has finished' : 'has stopped in a state that is not final';
}
