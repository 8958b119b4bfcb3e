// How a machine might have gone on if it had not stopped. An expansion does not say what a failing step would have done,
// so the step borrows the effect that the same handler has in the most similar state in which it does not fail.
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import { type Authored, BETWEEN_SENDS } from '../../formats/authored.js';
import type { Projection } from '../../semantics/projection.js';
import type { Configuration } from '../../semantics/step.js';
import { INTERNAL, type MachineId, type Move, numbered, type StateId } from '../../semantics/system.js';
import { movesFrom } from '../moves.js';
import { systemOf } from '../steps.js';
import type { Stops } from './stops.js';

/** The sends of a whole step, and the state in which it ends. */
type Effect = { sends: Step[]; end: string };

export class Resumption {
  /** A copy of the compiled protocol, which gains the states from which machines go on. */
  readonly system: Projection;
  private readonly machineNumbers: Map<string, MachineId>;
  private readonly stateNumbers: Map<string, StateId>[];
  private readonly known = new Map<string, StateId | undefined>();

  constructor(
    private readonly original: Protocol,
    private readonly stops: Stops,
    private readonly authored?: Authored,
  ) {
    const system = systemOf(original);
    const machines = system.machines.map((machine) => ({
      ...machine,
      states: [...machine.states],
      moves: [...machine.moves],
    }));
    this.system = { ...system, machines };
    this.machineNumbers = numbered(original.machines.keys());
    this.stateNumbers = machines.map(({ states }) => numbered(states));
  }

  /** Whether the handler of a failing move is known to succeed anywhere. */
  canResume(failure: Step): boolean {
    return this.stateAfter(failure) !== undefined;
  }

  /** A configuration in which the machines that have made these failing moves go on, if they can. */
  resumed({ states, content }: Configuration, failures: Step[]): Configuration {
    const resumed = states.slice();
    for (const failure of failures) {
      const machine = this.machineNumbers.get(failure.machine)!;
      resumed[machine] = this.stateAfter(failure) ?? resumed[machine];
    }
    return { states: resumed, content };
  }

  private stateAfter(failure: Step): StateId | undefined {
    const { machine, from, receive, on, to } = failure;
    const key = JSON.stringify([machine, from, receive, on, to]);
    if (!this.known.has(key)) this.known.set(key, this.addChoice(failure, key));
    return this.known.get(key);
  }

  /** Adds a state with one internal move for each example, after which the machine makes the sends of that example. */
  private addChoice(failure: Step, name: string): StateId | undefined {
    const machine = this.machineNumbers.get(failure.machine)!;
    const numbers = this.stateNumbers[machine];
    const firstStates = this.nearest(failure).map((example, index): StateId => {
      const { sends, end } = this.effectOf(example);
      const patched = withChanges(restOf(failure.from), example.from, end);
      let next = numbers.get(patched) ?? numbers.get(restOf(failure.from)) ?? numbers.get(failure.from)!;
      for (const [at, send] of [...sends.entries()].reverse()) {
        const move = this.system.machines[machine].moves[numbers.get(send.from)!].find(({ step }) => step === send)!;
        next = this.addState(machine, `${name} ${index} ${at}`, [{ ...move, to: next }]);
      }
      return next;
    });
    if (firstStates.length === 0) return undefined;
    const step = { machine: failure.machine, from: name, to: name };
    const internal = { kind: INTERNAL, machine, channel: -1, message: -1, step, origin: undefined } as const;
    return this.addState(
      machine,
      name,
      firstStates.map((to) => ({ ...internal, to })),
    );
  }

  /** Adds a state that these moves leave, and renames the two ends of each. */
  private addState(machine: MachineId, name: string, leaving: Omit<Move, 'from'>[]): StateId {
    const { states, moves } = this.system.machines[machine];
    const from = states.length;
    states.push(name);
    moves.push(leaving.map((move) => ({ ...move, from, step: { ...move.step, from: name, to: states[move.to] } })));
    return from;
  }

  /** The moves that start the same handler without failing, and differ least in their state and their message. */
  private nearest(failure: Step): Step[] {
    const moves = [...this.original.machines.get(failure.machine)!.states.values()].flat();
    const isWorking = ({ machine, from, to }: Step): boolean => !this.stops.has(machine, to) && from === restOf(from);
    const alike = moves.filter((move) => isWorking(move) && this.haveOneHandler(move, failure));
    const fields = fieldsOf(restOf(failure.from));
    const distances = alike.map(({ from, receive, on }) => {
      const differing = fieldsOf(from).filter((field, at) => field !== fields[at]);
      return (
        differing.length + Number(receive !== failure.receive) + Number(receive !== undefined && on !== failure.on)
      );
    });
    const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
    return alike.filter((_, at) => distances[at] === least);
  }

  /** A message names its handler, but only the model knows which action a move belongs to. */
  private haveOneHandler(move: Step, failure: Step): boolean {
    if (move.receive !== undefined && failure.receive !== undefined)
      return withoutValue(move.receive) === withoutValue(failure.receive);
    if (move.receive !== failure.receive || !this.authored) return false;
    const [one, other] = [move, failure].map((step) => this.authored!.accountOf(step)?.handler?.title);
    return one === other;
  }

  /** The first move of a state with sends left makes the next of them, and no copy. */
  private effectOf(start: Step): Effect {
    const moves = [start];
    for (let { to } = start; to !== restOf(to); to = moves.at(-1)!.to) {
      const next = movesFrom(this.original, start.machine, to).find((move) => move.to !== to);
      if (!next || moves.includes(next)) break;
      moves.push(next);
    }
    return { sends: moves.filter(({ send }) => send !== undefined), end: restOf(start.to) };
  }
}

const restOf = (state: string): string => state.replace(BETWEEN_SENDS, '');
const fieldsOf = (state: string): string[] => state.split(' ');
const withoutValue = (message: string): string => message.replace(/(\(| from ).*/s, '');

/** A state with those of its fields changed that differ between `before` and `after`. */
function withChanges(state: string, before: string, after: string): string {
  const [own, old, changed] = [state, before, after].map(fieldsOf);
  if (own.length !== old.length || old.length !== changed.length) return after;
  return own.map((field, at) => (old[at] === changed[at] ? field : changed[at])).join(' ');
}
