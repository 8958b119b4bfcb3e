// What a "can always" goal must be able to reach.
import type { Goal, Pattern } from '../semantics/goal.js';
import {
  type ChannelId,
  EMPTY,
  type Machine,
  type MachineId,
  mayWait,
  type MessageId,
  type Move,
  RECEIVE,
  SEND,
  type StateId,
  staysEmpty,
  type System,
  usersOf,
} from '../semantics/system.js';
import type { Conditions, Way } from './conditions.js';

const ANYTHING: Way[] = [[]];

/** For each state of a machine, whether its diagram leads from there to a receive. */
export function receivesAhead({ moves }: Machine): boolean[] {
  const sources = moves.map((): StateId[] => []);
  const ahead = new Set<StateId>();
  for (const move of moves.flat()) {
    sources[move.to].push(move.from);
    if ((move.origin ?? move).kind === RECEIVE) ahead.add(move.from);
  }
  for (const state of ahead) for (const source of sources[state]) ahead.add(source);
  return moves.map((_, state) => ahead.has(state));
}

/** The global states that a live goal aims at, as a projection sees them. */
export class Target {
  private readonly ahead: boolean[] = [];
  private readonly patterns: { states: [MachineId, Set<StateId>][]; way: Way; visible: boolean }[];
  /** The ways by the state of the one machine that they depend on, if there is just one. */
  private readonly cache: Way[][][] = [[], []];
  /** The machines whose states the ways depend on, in the whole protocol. */
  private readonly watched: MachineId[];

  constructor(
    readonly goal: Goal,
    readonly conditions: Conditions,
  ) {
    const { whole, machineHere, channelHere } = conditions.projection;
    this.patterns = (goal.alternatives ?? []).map(({ states, expressions }: Pattern) => ({
      states: [...states].flatMap(([machine, set]): [MachineId, Set<StateId>][] =>
        machineHere[machine] < 0 ? [] : [[machineHere[machine], set]],
      ),
      way: conditions.matching(expressions),
      visible:
        [...states.keys()].every((machine) => machineHere[machine] >= 0) &&
        [...expressions.keys()].every((channel) => channelHere[channel] >= 0),
    }));
    if (goal.machine !== undefined) this.ahead = receivesAhead(whole.machines[goal.machine]);
    this.watched = watchedBy(goal, whole);
  }

  /** Every way to be in the target, with whatever is hidden at its most favourable; or with `sure`, at its least. */
  ways(states: ArrayLike<StateId>, sure = false): Way[] {
    const only = this.watched.length === 1 ? this.conditions.projection.machineHere[this.watched[0]] : -1;
    return only < 0 ? this.find(states, sure) : (this.cache[Number(sure)][states[only]] ??= this.find(states, sure));
  }

  /**
   * Visible machines without whose moves a global state can neither enter the target nor leave it, once their set is
   * closed. `inside` says which of the two matters, and leaves fewer.
   */
  holders(head: (channel: ChannelId) => MessageId, inside: boolean): MachineId[] {
    const { machine, channel } = this.goal;
    const { machineHere, channelHere, channels } = this.conditions.projection;
    if (machine !== undefined && inside) return [machineHere[machine]];
    if (channel !== undefined && channelHere[channel] >= 0) {
      const kept = channels[channelHere[channel]];
      if (staysEmpty(kept)) return [];
      return head(channelHere[channel]) === EMPTY ? kept.writers : kept.readers;
    }
    return this.watched.map((each) => machineHere[each]).filter((each) => each >= 0);
  }

  private find(states: ArrayLike<StateId>, sure: boolean): Way[] {
    const { machine, channel, alternatives } = this.goal;
    if (machine !== undefined) return this.progress(machine, states, sure);
    if (!alternatives) return channel === undefined ? ANYTHING : this.delivery(channel, states, sure);
    const fitting = this.patterns.filter(
      (pattern) => (pattern.visible || !sure) && pattern.states.every(([at, set]) => set.has(states[at])),
    );
    return fitting.map(({ way }) => way);
  }

  private progress(original: MachineId, states: ArrayLike<StateId>, sure: boolean): Way[] {
    const { machines, machineHere } = this.conditions.projection;
    const machine = machineHere[original];
    if (machine < 0) return sure ? [] : ANYTHING;
    const state = states[machine];
    if (machines[machine].final[state]) return ANYTHING;
    const counted = machines[machine].moves[state].filter(
      (move) => (move.origin ?? move).kind === RECEIVE || !this.ahead[state],
    );
    const ways = counted.flatMap((move) => this.enabling(move, states, sure));
    return ways.some(({ length }) => length === 0) ? ANYTHING : ways;
  }

  private enabling(move: Move, states: ArrayLike<StateId>, sure: boolean): Way[] {
    const { conditions } = this;
    const { whole, machines, channels } = conditions.projection;
    if (!mayWait(whole.channels, move.origin ?? move)) return ANYTHING;
    const { kind, channel, message, machine } = move;
    if (channel < 0) return sure ? [] : ANYTHING;
    if (channels[channel].capacity > 0) {
      if (kind === SEND) return [[conditions.withRoom(channel)]];
      return [[conditions.onHead(channel, (head) => head === message)]];
    }
    const matches = (other: Move): boolean =>
      other.channel === channel && other.message === message && other.kind !== kind;
    const met = usersOf(channels[channel]).some(
      (user) => user !== machine && machines[user].moves[states[user]].some(matches),
    );
    return met ? ANYTHING : [];
  }

  private delivery(original: ChannelId, states: ArrayLike<StateId>, sure: boolean): Way[] {
    const { whole, machines, channels, channelHere } = this.conditions.projection;
    if (staysEmpty(whole.channels[original])) return ANYTHING;
    const channel = channelHere[original];
    if (channel < 0) return sure ? [] : ANYTHING;
    const moves = channels[channel].readers.flatMap((reader) => machines[reader].moves[states[reader]]);
    const taken = new Set(
      moves.flatMap((move) => (move.kind === RECEIVE && move.channel === channel ? move.message : [])),
    );
    return [[this.conditions.onHead(channel, (head) => head === EMPTY || taken.has(head))]];
  }
}

/** The machines of the whole protocol that a goal's target, or its pattern, speaks of. */
export function watchedBy(goal: Goal, { machines, channels }: System): MachineId[] {
  const usersOfAll = (some: ChannelId[]): MachineId[] => some.flatMap((channel) => usersOf(channels[channel]));
  if (goal.channel !== undefined) return channels[goal.channel].readers;
  if (goal.machine !== undefined) {
    const used = new Set(machines[goal.machine].moves.flat().map(({ channel }) => channel));
    const handshakes = [...used].filter((channel) => channel >= 0 && channels[channel].capacity === 0);
    return [...new Set([goal.machine, ...usersOfAll(handshakes)])];
  }
  const named = (goal.alternatives ?? [goal]).flatMap(({ states, expressions }) => [
    ...states.keys(),
    ...usersOfAll([...expressions.keys()]),
  ]);
  return [...new Set(named)];
}
