// The questions of section 4 of the paper, as claims. A refuted claim is a "yes, this can happen".
import type { PatternDocument } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { nameStates } from '../model/run.js';
import type { System } from '../model/system.js';

/** The largest number that the form `bound` takes. */
export const LARGEST_BOUND = 1000;
const LONGEST_TITLE = 200;
/** The names in one question, past which it is not spelt out. */
export const LARGEST_QUESTION = 500_000;

/** Names must be distinct and of bounded length, whatever the protocol's own names are. */
export function title(text: string, ...numbers: number[]): string {
  return text.length <= LONGEST_TITLE ? text : `${text.slice(0, LONGEST_TITLE)}... ${numbers.join()}`;
}

export const allEmpty = ({ channels }: System): Record<string, string> =>
  Object.fromEntries(channels.map(({ name }) => [name, '()']));

export function notStable(system: System, states: number[], index: number): PatternDocument {
  const names = states.map((state, machine) => show(system.machines[machine].states[state]));
  return { name: title(`not stable: ${names.join(' ')}`, index), notStable: nameStates(system, states) };
}

export const noOtherStableName = (found: number): string => `no stable state but the ${found} found`;

/** That no composite state outside a list is stable. Gives nothing if the list has them all, or is too long to spell out. */
export function noOtherStable(system: System, stable: number[][]): PatternDocument | undefined {
  const never: NonNullable<PatternDocument['never']> = [];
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

export function neverIn({ machines }: System, machine: number, state: number): PatternDocument {
  const { name, states } = machines[machine];
  return {
    name: title(`${show(name)} is never in ${show(states[state])}`, machine, state),
    never: [{ states: { [name]: states[state] } }],
  };
}

/** A message at the head of a channel, while a machine is in a state. */
export interface Meeting {
  machine: number;
  state: number;
  channel: number;
  message: number;
}

export function cannotArrive(
  { machines, channels }: System,
  { machine, state, channel, message }: Meeting,
): PatternDocument {
  const [{ name, states }, { name: on, messages }] = [machines[machine], channels[channel]];
  const text = `${show(messages[message])} cannot arrive on ${show(on)} at ${show(name)} in ${show(states[state])}`;
  return {
    name: title(text, machine, state, channel, message),
    cannotArrive: { message: messages[message], on, at: { [name]: states[state] } },
  };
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
