import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import type { RunInProtocol } from '../formats/labels.js';
import type { Projection } from '../semantics/projection.js';
import type { Configuration } from '../semantics/step.js';
import { numbered } from '../semantics/system.js';
import { components } from '../support/components.js';
import { groupBy } from '../support/group-by.js';
import { type Reachability, reachabilityFrom } from './reachability.js';
import { effectKey, movesFrom } from './moves.js';
import { configurationOf, type NamedState, namedStateOf } from './named-state.js';
import { systemOf } from './steps.js';
import { Stops } from './stops/stops.js';

/** The last global state of a run, with what is known to be reachable from it. */
export class EndState {
  readonly protocol: Protocol;
  readonly trace: Step[];
  readonly generated: boolean;
  readonly now: NamedState;
  /** The protocol and the same state in numbers, for searches from here. */
  readonly system: Projection;
  readonly configuration: Configuration;
  readonly reachability: Reachability;
  readonly stops: Stops;
  /** The channels that are known to have a message at their head that is never received. */
  readonly blockedChannels: NamedState['words'];
  private readonly possibleBy: Map<string, Step[]>;
  private readonly byEffect: Map<string, Step[]>;
  private readonly statesAhead = new Map<string, Set<string>>();

  constructor(
    { protocol, trace, end, generated = false }: RunInProtocol,
    ruledOut: (move: Step) => boolean = () => false,
  ) {
    this.protocol = protocol;
    this.trace = trace;
    this.generated = generated;
    this.stops = new Stops(protocol);
    this.now = namedStateOf(end);
    this.system = systemOf(protocol);
    this.configuration = configurationOf(this.system, this.now);
    this.reachability = reachabilityFrom(protocol, this.now, ruledOut);
    this.possibleBy = groupBy(this.reachability.possible, ({ machine }) => machine);
    const moves = [...protocol.machines.keys()].flatMap((machine) => this.allMoves(machine));
    this.byEffect = groupBy(moves, effectKey);
    const neverTaken = ([on, [receive]]: [string, string[]]): boolean =>
      this.neverHappen(this.movesWith(effectKey({ on, receive })));
    this.blockedChannels = new Map([...this.now.words].filter(neverTaken));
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

  /** The moves of all machines that have this `effectKey`. */
  movesWith(key: string): Step[] {
    return this.byEffect.get(key) ?? [];
  }

  isFinal(machine: string): boolean {
    return this.protocol.machines.get(machine)!.final.has(this.stateOf(machine));
  }

  /** Whether the machine is known never to move again. */
  isFrozen(machine: string): boolean {
    return !this.possibleBy.has(machine);
  }

  neverHappen(moves: Step[]): boolean {
    return !moves.some((move) => this.reachability.possible.has(move));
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
    if (this.reachability.halts.has(machine)) return this.reachability.halts.get(machine);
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
