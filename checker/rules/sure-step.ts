// The step of a piece. It must be *sure*: possible in every real global state whose projection
// allows it. And it must be a step that `step` has followed, so that it stays in the table.
import type { Choice, Step, Weights } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Filter, Placed } from '../core/filter.js';
import { AllBut } from '../core/heads.js';
import { effectOf } from '../core/moves.js';
import { type GlobalState, reject } from '../core/rejection.js';
import type { Entry, Slice, Table } from '../core/table.js';

/** One step at one entry. Making it checks all that does not depend on a piece's contents. */
export class SureStep {
  /**
   * The chosen move in each state that the machine can have in the entry, and then its partner's.
   */
  readonly moves: Step[] = [];
  /** Passes the words in which the step is possible, and changes them as the step does. */
  readonly effect: Filter;
  /** Filters for the words of the entry in which the step cannot be taken, each with the reason. */
  private readonly obstacles = new Map<Filter, string>();

  constructor(
    readonly table: Table,
    private readonly entry: Entry,
    private readonly choice: Choice,
  ) {
    const { send, partner } = choice;
    // This comes first: that the machine has the move shows that the step's channel exists.
    const own = this.chosenMoves(choice);
    this.moves = partner ? [...own, ...this.chosenMoves({ ...partner, receive: send })] : own;
    this.checkLoss();
    this.checkPartner();
    this.checkNoForgottenWait();

    this.addObstacles(this.waysToBeInactive(), 'is not followed here');
    this.addObstacles(this.waysToWait(), 'may have to wait');
    this.addObstacles(table.waysToLack(this.moves), 'is not a move');
    this.effect = table.filters.compile([...this.onChannel(), ...table.stateChange(this.moves)]);
  }

  /** No global state of the slice meets an obstacle. */
  checkPossibleIn(slice: Slice): void {
    for (const [obstacle, reason] of this.table.context.each(this.obstacles)) {
      const found = this.table.findPassing(slice, obstacle);
      if (found) this.reject(reason, found);
    }
  }

  /** By how much the step changes the sum of the weights of the messages in the kept channels. */
  changeOfWeight(weights: Weights): number {
    const { send, receive, on } = this.choice;
    if (!this.changesKeptChannel()) return 0;
    const ofChannel = Object.hasOwn(weights, on!) ? weights[on!] : {};
    const message = (send ?? receive)!;
    const weight = Object.hasOwn(ofChannel, message) ? ofChannel[message] : 0;
    return send ? weight : -weight;
  }

  reject(reason: string, at?: GlobalState): never {
    const { machine, lost } = this.choice;
    const state = at?.state[machine] ?? this.entry.known.get(machine);
    const move = this.moves.find(({ from }) => from === state);
    const where = at ?? this.entry.known;
    reject('rank', `the step of ${show(machine)} ${reason}`, where, move && { ...move, lost });
  }

  /** The machine is visible, and has the move in its state or, if that is not known, in some. */
  private chosenMoves({ machine, send, receive, nth = 0 }: Choice): Step[] {
    const { context, visible } = this.table;
    if (!visible.has(machine)) this.reject('is of a hidden machine');
    const known = this.entry.known.get(machine);
    const states = known === undefined ? context.states(machine) : [known];
    const fits = (move: Step): boolean =>
      move.send === send && move.receive === receive && move.on === this.choice.on;
    const chosen = states.flatMap((from) => context.moves(machine, from).filter(fits)[nth] ?? []);
    if (chosen.length === 0) this.reject('is not a move');
    return chosen;
  }

  /** `lost` marks only a send on a lossy channel. */
  private checkLoss(): void {
    const { send, on, lost } = this.choice;
    const canBeLost = send !== undefined && this.table.context.channel(on!).lossy;
    if (lost && !canBeLost) this.reject('cannot lose a message');
  }

  /**
   * A step on a channel of capacity 0 is a send with another machine as partner. No other has one.
   */
  private checkPartner(): void {
    const { machine, send, partner } = this.choice;
    const isSendToOther =
      send !== undefined && partner !== undefined && partner.machine !== machine;
    const isRight = this.isHandshake() ? isSendToOther : partner === undefined;
    if (!isRight) this.reject('has a wrong partner, or lacks one');
  }

  /** On a forgotten channel, the table cannot show that a step does not have to wait. */
  private checkNoForgottenWait(): void {
    if (this.canWait() && !this.table.kept.has(this.choice.on!)) {
      this.reject('is on a forgotten channel, where it may have to wait');
    }
  }

  /**
   * The heads of each leaf at which the machine is not active. By `closed`, where it is active its
   * partner is too.
   */
  private waysToBeInactive(): Placed[][] {
    const { table, entry, choice } = this;
    if (!entry.tree) return [];
    return table.context
      .each(entry.leaves)
      .filter(({ active }) => !active.has(choice.machine))
      .map((leaf) => table.placeAt(leaf, []));
  }

  /** A receive waits at any other head than its message, and a send while its channel is full. */
  private waysToWait(): Placed[][] {
    if (!this.canWait() || this.isHandshake()) return [];
    const { table } = this;
    const { receive } = this.choice;
    const on = this.choice.on!;
    const waiting = receive
      ? { heads: new AllBut(table.context, on, [receive]) }
      : { atLeast: this.capacity() };
    return [table.place([[on, waiting]])];
  }

  private addObstacles(ways: Placed[][], reason: string): void {
    for (const way of ways) this.obstacles.set(this.table.filters.compile(way), reason);
  }

  private onChannel(): Placed[] {
    if (!this.changesKeptChannel()) return [];
    return this.table.place([[this.choice.on!, effectOf(this.choice, this.capacity())]]);
  }

  private capacity(): number | undefined {
    const { on } = this.choice;
    return on === undefined ? undefined : this.table.context.channel(on).capacity;
  }

  /** Whether two machines make the step together: it is on a channel of capacity 0, and no loss. */
  private isHandshake(): boolean {
    return this.capacity() === 0 && !this.choice.lost;
  }

  /** Whether the step is a receive, or a send that is not lost on a channel with a capacity. */
  private canWait(): boolean {
    const { receive, lost } = this.choice;
    return !lost && (receive !== undefined || this.capacity() !== undefined);
  }

  private changesKeptChannel(): boolean {
    const { on, lost } = this.choice;
    return on !== undefined && this.table.kept.has(on) && !lost && !this.isHandshake();
  }
}
