import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import type { RunInProtocol } from '../formats/labels.js';
import { numbered } from '../semantics/system.js';
import { components } from '../support/components.js';
import { groupBy } from '../support/group-by.js';
import { type Outlook, outlookFrom } from './outlook.js';
import { actionKey, movesFrom, type Snapshot, snapshotOf } from './snapshot.js';
import { Stops } from './stops.js';

/** The end of a run, with what is known of its future. */
export class Scene {
  readonly protocol: Protocol;
  readonly trace: Step[];
  readonly generated: boolean;
  readonly now: Snapshot;
  readonly outlook: Outlook;
  readonly stops: Stops;
  /** The channels that are known to have a message at their head that is never received. */
  readonly jammed: Snapshot['words'];
  private readonly possibleBy: Map<string, Step[]>;
  private readonly byAction: Map<string, Step[]>;
  private readonly statesAhead = new Map<string, Set<string>>();

  constructor(
    { protocol, trace, end, generated = false }: RunInProtocol,
    ruledOut: (move: Step) => boolean = () => false,
  ) {
    this.protocol = protocol;
    this.trace = trace;
    this.generated = generated;
    this.stops = new Stops(protocol);
    this.now = snapshotOf(end);
    this.outlook = outlookFrom(protocol, this.now, ruledOut);
    this.possibleBy = groupBy(this.outlook.possible, ({ machine }) => machine);
    const moves = [...protocol.machines.keys()].flatMap((machine) => this.allMoves(machine));
    this.byAction = groupBy(moves, actionKey);
    const neverTaken = ([on, [receive]]: [string, string[]]): boolean =>
      this.neverHappen(this.movesWith(actionKey({ on, receive })));
    this.jammed = new Map([...this.now.words].filter(neverTaken));
  }

  stateOf(machine: string): string {
    return this.now.states.get(machine)!;
  }

  movesNow(machine: string): Step[] {
    return movesFrom(this.protocol, machine, this.stateOf(machine));
  }

  allMoves(machine: string): Step[] {
    return [...this.protocol.machines.get(machine)!.states.values()].flat();
  }

  /** The moves of all machines that have this `actionKey`. */
  movesWith(key: string): Step[] {
    return this.byAction.get(key) ?? [];
  }

  isFinal(machine: string): boolean {
    return this.protocol.machines.get(machine)!.final.has(this.stateOf(machine));
  }

  /** Whether the machine is known never to move again. */
  isFrozen(machine: string): boolean {
    return !this.possibleBy.has(machine);
  }

  neverHappen(moves: Step[]): boolean {
    return !moves.some((move) => this.outlook.possible.has(move));
  }

  /** Every state that the machine is ever in from here, and perhaps others. */
  futureStates(machine: string): Set<string> {
    return new Set([this.stateOf(machine), ...(this.possibleBy.get(machine) ?? []).map(({ to }) => to)]);
  }

  /** Whether the machine has broken an assertion or a range. */
  hasStopped(machine: string): boolean {
    return this.stops.has(machine, this.stateOf(machine));
  }

  /** Whether the moves that the machine may yet make lead to a stop from every state that it may yet be in. */
  isBoundToStop(machine: string): boolean {
    const future = [...this.futureStates(machine)];
    const stops = future.filter((state) => this.stops.has(machine, state));
    return statesLeadingTo(stops, this.possibleBy.get(machine) ?? []).size === future.length;
  }

  /** For a machine that makes only finitely many moves, the state in which it halts or that it cannot get past. */
  lastState(machine: string): string | undefined {
    if (this.hasStopped(machine)) return this.stateOf(machine);
    const halt = this.haltOf(machine);
    if (halt === undefined || !this.stops.has(machine, halt)) return halt;
    // An action need never be taken, so a machine that can fail only in one may as well wait for ever before it.
    const failures = this.possibleBy.get(machine)!.filter((move) => this.stops.isFailure(move));
    return failures.some(({ receive }) => receive !== undefined) ? halt : undefined;
  }

  private haltOf(machine: string): string | undefined {
    if (this.outlook.halts.has(machine)) return this.outlook.halts.get(machine);
    const states = [...this.futureStates(machine)];
    const numbers = numbered(states);
    const working = (this.possibleBy.get(machine) ?? []).filter(({ from }) => !this.stops.has(machine, from));
    const leaving = groupBy(working, ({ from }) => from);
    const successors = states.map((state) => (leaving.get(state) ?? []).map(({ to }) => numbers.get(to)!));
    const loops = components(successors).some(
      ([node, other]) => other !== undefined || successors[node].includes(node),
    );
    const halts = states.filter((state) => !leaving.has(state));
    return loops || halts.length > 1 ? undefined : halts[0];
  }

  /** Whether some path of its machine's diagram leads from the present state to this move. */
  liesAhead({ machine, from }: Step): boolean {
    let ahead = this.statesAhead.get(machine);
    if (!ahead) {
      this.statesAhead.set(machine, (ahead = new Set([this.stateOf(machine)])));
      for (const state of ahead) for (const { to } of movesFrom(this.protocol, machine, state)) ahead.add(to);
    }
    return ahead.has(from);
  }

  /** The states from which some path of a machine's diagram leads to one of these. */
  statesBefore(machine: string, targets: Iterable<string>): Set<string> {
    return statesLeadingTo(targets, this.allMoves(machine));
  }
}

function statesLeadingTo(targets: Iterable<string>, moves: Step[]): Set<string> {
  const entering = groupBy(moves, ({ to }) => to);
  const before = new Set(targets);
  for (const state of before) for (const { from } of entering.get(state) ?? []) before.add(from);
  return before;
}
