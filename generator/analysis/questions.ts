// The questions of section 4 of the paper, as claims. A refuted claim is a "yes, this can happen".
import type { PatternDocument } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { nameStates } from '../semantics/run.js';
import { type Machine, mayWait, type Move, RECEIVE, SEND, type System } from '../semantics/system.js';
import { groupBy } from '../support/group-by.js';

/** The largest number that the form `bound` takes. */
export const LARGEST_BOUND = 1000;
const LONGEST_TITLE = 200;
/** The names in one question, past which it is not spelt out. */
const LARGEST_QUESTION = 500_000;
/** Room in a channel is asked for as fewer messages than its capacity, or than this. */
const MOST_ROOM = 64;

type Alternatives = NonNullable<PatternDocument['never']>;

/** Names must be distinct and of bounded length, whatever the protocol's own names are. */
function title(text: string, ...numbers: number[]): string {
  return text.length <= LONGEST_TITLE ? text : `${text.slice(0, LONGEST_TITLE)}... ${numbers.join()}`;
}

const allEmpty = ({ channels }: System): Record<string, string> =>
  Object.fromEntries(channels.map(({ name }) => [name, '()']));

export function notStable(system: System, states: number[], index: number): PatternDocument {
  const names = states.map((state, machine) => show(system.machines[machine].states[state]));
  return { name: title(`not stable: ${names.join(' ')}`, index), notStable: nameStates(system, states) };
}

export const noOtherStableName = (found: number): string => `no stable state but the ${found} found`;

/** That no composite state outside a list is stable. Gives nothing if the list has them all, or is too long to spell out. */
export function noOtherStable(system: System, stable: number[][]): PatternDocument | undefined {
  const never: Alternatives = [];
  const channels = allEmpty(system);
  let size = 0;
  // Each composite state that is not listed leaves the tree of the listed ones at one machine.
  let groups = [stable];
  for (const [machine, { name, states }] of system.machines.entries()) {
    const branches: number[][][] = [];
    for (const group of groups) {
      size += states.length;
      const byState = states.map((): number[][] => []);
      for (const member of group) byState[member[machine]].push(member);
      for (const branch of byState) if (branch.length > 0) branches.push(branch);
      const others = states.filter((_, state) => byState[state].length === 0);
      if (others.length > 0) {
        const prefix = system.machines
          .slice(0, machine)
          .map((earlier, at) => [earlier.name, earlier.states[group[0][at]]] as const);
        never.push({ states: Object.fromEntries<string | string[]>([...prefix, [name, others]]), channels });
        size += machine + system.channels.length;
      }
      if (size > LARGEST_QUESTION) return undefined;
    }
    groups = branches;
  }
  return never.length > 0 ? { name: noOtherStableName(stable.length), never } : undefined;
}

function neverIn({ machines }: System, machine: number, state: number): PatternDocument {
  const { name, states } = machines[machine];
  return {
    name: title(`${show(name)} is never in ${show(states[state])}`, machine, state),
    never: [{ states: { [name]: states[state] } }],
  };
}

/** A message at the head of a channel, while a machine is in a state. With capacity 0, another machine offers it. */
export interface Meeting {
  machine: number;
  state: number;
  channel: number;
  message: number;
}

export function cannotArrive(system: System, meeting: Meeting): PatternDocument {
  const { machine, state, channel, message } = meeting;
  const [{ name, states }, { name: on, messages, capacity }] = [system.machines[machine], system.channels[channel]];
  const text = `${show(messages[message])} cannot arrive on ${show(on)} at ${show(name)} in ${show(states[state])}`;
  const claim = { name: title(text, machine, state, channel, message) };
  if (capacity === 0) return { ...claim, never: partnersAt(system, meeting, SEND) };
  return { ...claim, cannotArrive: { message: messages[message], on, at: { [name]: states[state] } } };
}

/** That a move is never possible. Unless it is `exact`, the move may be possible although the claim holds. */
export function neverFires(system: System, move: Move): { question: PatternDocument; exact: boolean } {
  const { kind, machine, from: state, channel, message } = move;
  const meeting = { machine, state, channel, message };
  if (kind === RECEIVE) return { question: cannotArrive(system, meeting), exact: true };
  if (!mayWait(system.channels, move)) return { question: neverIn(system, machine, state), exact: true };

  const [{ name, states }, { name: on, messages, capacity }] = [system.machines[machine], system.channels[channel]];
  const text = `${show(name)} in ${show(states[state])} can never send ${show(messages[message])} on ${show(on)}`;
  const room = `() ${'.?'.repeat(Math.max(0, Math.min(capacity, MOST_ROOM) - 1))}`.trimEnd();
  const never =
    capacity === 0
      ? partnersAt(system, meeting, RECEIVE)
      : [{ states: { [name]: states[state] }, channels: { [on]: room } }];
  return { question: { name: title(text, machine, state, channel, message), never }, exact: capacity <= MOST_ROOM };
}

/** The global states of a meeting on a channel of capacity 0, in which another machine has a move of this kind. */
function partnersAt({ machines, channels }: System, meeting: Meeting, kind: Move['kind']): Alternatives {
  const { machine, state, channel, message } = meeting;
  const here = { [machines[machine].name]: machines[machine].states[state] };
  const others = channels[channel][kind === SEND ? 'writers' : 'readers'].filter((other) => other !== machine);
  const alternatives = others.flatMap((other) => {
    const ready = statesByAction(machines[other]).get([kind, channel, message].join());
    return ready ? { states: { ...here, [machines[other].name]: ready } } : [];
  });
  // A claim needs an alternative, and this channel never holds a message.
  return alternatives.length > 0 ? alternatives : [{ states: here, channels: { [channels[channel].name]: '.' } }];
}

const actionIndex = new WeakMap<Machine, Map<string, string[]>>();

/** For each kind, channel and message, the states in which a machine has such a move. Thousands of questions ask. */
function statesByAction(machine: Machine): Map<string, string[]> {
  if (!actionIndex.has(machine)) {
    const groups = groupBy(machine.moves.flat(), ({ kind, channel, message }) => [kind, channel, message].join());
    const sources = (moves: Move[]): string[] => [...new Set(moves.map(({ step }) => step.from))];
    actionIndex.set(machine, new Map([...groups].map(([action, moves]) => [action, sources(moves)])));
  }
  return actionIndex.get(machine)!;
}

export const neverBlockedName = ({ channels }: System, channel: number): string =>
  title(`${show(channels[channel].name)} is never blocked for good`, channel);

/** One channel's part of `eventual-reception`: it can always become empty, or have a head that a reader takes. */
export function neverBlocked(system: System, channel: number): PatternDocument {
  const { name: on, readers, messages, sent } = system.channels[channel];
  const taken = readers.flatMap((reader) =>
    messages.slice(0, sent).flatMap((text, message) => {
      const ready = statesByAction(system.machines[reader]).get([RECEIVE, channel, message].join());
      const head = `'${text.replaceAll("'", "''")}' .*`;
      return ready ? { states: { [system.machines[reader].name]: ready }, channels: { [on]: head } } : [];
    }),
  );
  return { name: neverBlockedName(system, channel), canAlwaysReach: [{ channels: { [on]: '()' } }, ...taken] };
}

export const atMostName = ({ channels }: System, channel: number, most: number): string =>
  title(`${show(channels[channel].name)} holds at most ${most}`, channel, most);

export function atMost(system: System, channel: number, most: number): PatternDocument {
  const [name, on] = [atMostName(system, channel, most), system.channels[channel].name];
  if (most <= LARGEST_BOUND) return { name, bound: { [on]: most } };
  return { name, never: [{ channels: { [on]: `${'.'.repeat(most + 1)}.*` } }] };
}

export function halfDuplex({ channels }: System, [one, two]: [number, number]): PatternDocument {
  const [first, second] = [channels[one].name, channels[two].name];
  return { name: title(`half-duplex: ${show(first)} ${show(second)}`, one, two), halfDuplex: [first, second] };
}
