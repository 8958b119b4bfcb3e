// Partial-order reduction: in each global state, a stubborn set of machines whose moves are the only ones followed.
import { partnersOf, type Projection } from '../semantics/projection.js';
import {
  type ChannelId,
  EMPTY,
  INTERNAL,
  type MachineId,
  type MessageId,
  type Move,
  RECEIVE,
  SEND,
  type StateId,
  usersOf,
} from '../semantics/system.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import type { Violations, Way } from './violations.js';

/**
 * Which of the permitted sets of machines goes first. `drain` prefers receives, which keeps channels short.
 * `symbolic` does too, with fewer questions about heads, since each question splits a set.
 */
export type Policy = 'drain' | 'symbolic';

export type HeadOf = (channel: ChannelId) => MessageId;

/** The active machines, and the channel, if any, whose head makes them necessary. */
export interface Choice {
  active: MachineId[];
  reason: ChannelId;
}

/** Ranks of moves, best first. A set of machines is as good as its worst move. */
const enum Rank {
  Receive,
  Internal,
  AwaitedSend,
  FirstSend,
  /** A machine that is back at its start waits for the others, so that rounds do not overlap. */
  Restart,
  FurtherSend,
}
const SCALE = 2 ** 12;

/**
 * Chooses closed sets of machines that are necessary for the violations or, without any, that can move. The choice
 * depends only on the states and the heads.
 */
export class Priorities {
  readonly everyone: Choice;
  private readonly marks: Int32Array;
  private readonly tried: Int32Array;
  /** Machines that are made active in a composite state besides the chosen ones, so that none is ignored for ever. */
  private readonly activated = new Map<string, MachineId[]>();
  private stamp = 0;
  private round = 0;
  private states: ArrayLike<StateId> = [];
  private head: HeadOf = () => EMPTY;
  private best: Choice;
  private bestScore = Infinity;

  constructor(
    readonly projection: Projection,
    private readonly violations: Violations[],
    private readonly policy: Policy,
    private readonly meter: Meter,
  ) {
    this.best = this.everyone = { active: [...projection.machines.keys()], reason: -1 };
    this.marks = new Int32Array(projection.machines.length);
    this.tried = new Int32Array(projection.machines.length);
  }

  choose(states: ArrayLike<StateId>, head: HeadOf): Choice {
    this.states = states;
    this.head = head;
    this.best = this.everyone;
    this.bestScore = Infinity;
    this.round++;
    if (this.violations.length > 0) this.offerNecessary();
    else this.offerMovers();
    if (this.activated.size === 0) return this.best;
    this.meter.spend(WORK.findEntry(this.everyone.active.length));
    const activated = this.activated.get(this.keyOf(states));
    return activated ? this.closure([...this.best.active, ...activated]) : this.best;
  }

  activate(states: ArrayLike<StateId>, machines: MachineId[]): void {
    const key = this.keyOf(states);
    this.activated.set(key, [...new Set([...(this.activated.get(key) ?? []), ...machines])]);
  }

  private keyOf(states: ArrayLike<StateId>): string {
    return this.everyone.active.map((machine) => states[machine]).join();
  }

  private closure(seeds: MachineId[]): Choice {
    const { reason } = this.best;
    this.bestScore = Infinity;
    this.round++;
    this.offer(seeds, reason);
    return this.best;
  }

  private offerNecessary(): void {
    const { states } = this;
    const [first] = this.violations;
    for (const [machine, needed] of first.states) if (!needed.has(states[machine])) this.offerMachine(machine, -1);
    // What one goal needs of the channels says nothing of another's violations.
    const alone = this.violations.length === 1;
    switch (first.goal.kind) {
      case 'deadlock':
        this.offerMovers();
        if (alone) this.offerChangers(first.fixed[0]);
        break;
      case 'stuck':
        this.offerMovers();
        break;
      case 'reception':
      case 'unexpected':
        this.offerReceiver(first);
        break;
      case 'progress':
      case 'delivery':
      case 'reach':
        if (alone) this.offerHolders(first);
        break;
      case 'pattern':
        if (alone) this.offerChangers(first.fixed[0]);
        if (alone && this.best === this.everyone) this.offerMentioned(first);
        break;
    }
  }

  /** The channels whose heads the checker must be told, to see that a choice is closed and necessary. */
  reliesOn(states: StateId[], { active, reason }: Choice): ChannelId[] {
    const { machines, channels } = this.projection;
    const members = new Set(active);
    const needed = new Set(reason < 0 ? [] : [reason]);
    for (const machine of active) {
      for (const { kind, channel } of machines[machine].moves[states[machine]]) {
        if (kind === INTERNAL || (kind === SEND && channels[channel].capacity === Infinity)) continue;
        const others = kind === SEND ? channels[channel].readers : channels[channel].writers;
        if (!others.every((other) => members.has(other))) needed.add(channel);
      }
    }
    return [...needed];
  }

  /** No run to a blocked state can leave a machine able to move. */
  private offerMovers(): void {
    const { states } = this;
    const { machines } = this.projection;
    const perfect = this.score(Rank.Receive, 1);
    this.meter.spend(WORK.findMovers(machines.length));
    for (let machine = 0; machine < machines.length && this.bestScore > perfect; machine++) {
      if (!machines[machine].mayBlock[states[machine]]) {
        this.offerMachine(machine, -1);
        continue;
      }
      const moves = machines[machine].moves[states[machine]];
      let at = 0;
      while (at < moves.length && !this.isSeenPossible(moves[at])) at++;
      if (at < moves.length) this.offerMachine(machine, moves[at].channel);
    }
  }

  /** Whether the states and the head of its channel show that a move which may have to wait need not. */
  private isSeenPossible(move: Move): boolean {
    const { kind, channel, message } = move;
    if (kind === INTERNAL) return false;
    if (kind === RECEIVE) return this.head(channel) === message;
    const { projection, states } = this;
    return projection.channels[channel].capacity > 0
      ? this.head(channel) === EMPTY
      : partnersOf(projection, states, move).length > 0;
  }

  /** Only a move of these machines can lead into the target or out of it. If there are none, any mover will do. */
  private offerHolders({ target, goal }: Violations): void {
    const holders = target!.holders(this.head, false);
    const reason = goal.channel === undefined ? -1 : this.projection.channelHere[goal.channel];
    if (this.projection.machines.length > 0) this.offer(holders.length > 0 ? holders : [0], reason);
  }

  /** The machine must move, or be sent something, before it can face a message that it cannot take. */
  private offerReceiver(violations: Violations): void {
    if (violations.goal.machine === undefined) return;
    const machine = this.projection.machineHere[violations.goal.machine];
    const reason = violations.ways(this.states)[0]?.find(({ channel, allows }) => !allows(this.head(channel)));
    this.offerMachine(machine, reason?.channel ?? -1);
  }

  /** A head that does not fit must change. */
  private offerChangers(way: Way): void {
    const { channels } = this.projection;
    this.meter.spend(WORK.testWay(way.length));
    for (const { channel, allows } of way) {
      if (this.bestScore <= this.score(Rank.Receive, 1)) return;
      const head = this.head(channel);
      if (allows(head)) continue;
      const { writers, readers } = channels[channel];
      const changers = head === EMPTY ? writers : readers;
      if (changers.length === 1) this.offerMachine(changers[0], channel);
      else this.offer(changers.length > 0 ? changers : [0], channel);
    }
  }

  /** Something that a pattern mentions must change. */
  private offerMentioned({ fixed: [way], states }: Violations): void {
    const users = way.flatMap(({ channel }) => usersOf(this.projection.channels[channel]));
    const mentioned = [...states.map(([machine]) => machine), ...users];
    if (mentioned.length > 0) this.offer(mentioned, -1);
  }

  private offerMachine(machine: MachineId, reason: ChannelId): void {
    if (this.tried[machine] === this.round) return;
    this.offer([machine], reason);
    this.tried[machine] = this.round;
  }

  /** Closes a set of machines, and keeps it if it is the best so far. */
  private offer(seeds: MachineId[], reason: ChannelId): void {
    const { marks, states } = this;
    const { machines, channels } = this.projection;
    const stamp = ++this.stamp;
    const active: MachineId[] = [];
    const include = (others: MachineId[]): void => {
      this.meter.tick(others.length);
      for (let at = 0; at < others.length; at++) {
        if (marks[others[at]] === stamp) continue;
        marks[others[at]] = stamp;
        active.push(others[at]);
      }
    };
    include(seeds);
    let rank = Rank.Receive;
    let count = 0;
    for (let index = 0; index < active.length; index++) {
      const machine = active[index];
      // The closure of that machine was offered already, and this one holds it.
      if (this.tried[machine] === this.round) return;
      const moves = machines[machine].moves[states[machine]];
      this.meter.spend(WORK.closeOverMachine(moves.length));
      for (let at = 0; at < moves.length; at++) {
        const move = moves[at];
        if (move.kind === RECEIVE) {
          const head = this.head(move.channel);
          include(channels[move.channel].readers);
          if (head === EMPTY) include(channels[move.channel].writers);
          if (head === move.message) count++;
          continue;
        }
        if (move.kind === SEND) {
          const { writers, readers, capacity } = channels[move.channel];
          include(writers);
          if (capacity === 0 || (capacity < Infinity && this.head(move.channel) !== EMPTY)) include(readers);
        }
        rank = Math.max(rank, this.rank(move));
        count++;
      }
      if (this.score(rank, count) >= this.bestScore) return;
    }
    this.best = { active, reason };
    this.bestScore = this.score(rank, count);
  }

  private rank({ kind, channel, machine }: Move): Rank {
    if (kind === INTERNAL) return Rank.Internal;
    if (this.policy !== 'symbolic' && this.head(channel) !== EMPTY) return Rank.FurtherSend;
    for (const reader of this.projection.channels[channel].readers) {
      const moves = this.projection.machines[reader].moves[this.states[reader]];
      this.meter.tick(moves.length);
      for (let at = 0; at < moves.length; at++) {
        if (moves[at].kind === RECEIVE && moves[at].channel === channel) return Rank.AwaitedSend;
      }
    }
    return this.projection.machines[machine].initial[0] === this.states[machine] ? Rank.Restart : Rank.FirstSend;
  }

  private score(rank: Rank, count: number): number {
    return rank * SCALE + count;
  }
}
