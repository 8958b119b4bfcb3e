// How a machine might have gone on if it had not stopped. An expansion does not say what a failing step would have done,
// so the step borrows the effect that the same handler has in the most similar state in which it does not fail.
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import { type Authored, BETWEEN_SENDS } from '../../formats/authored.js';
import { movesFrom } from '../../diagnosis/snapshot.js';
import type { Stops } from '../../diagnosis/stops.js';

/** The sends of a whole step, and the state in which it ends. */
type Effect = { sends: Step[]; end: string };

export class Resumption {
  /** A copy of the protocol, which gains the states that `resume` gives. */
  readonly protocol: Protocol;
  private readonly known = new Map<string, string | undefined>();

  constructor(
    private readonly original: Protocol,
    private readonly stops: Stops,
    private readonly authored?: Authored,
  ) {
    const machines = new Map(original.machines);
    for (const [name, machine] of machines) machines.set(name, { ...machine, states: new Map(machine.states) });
    this.protocol = { ...original, machines };
  }

  /** The state from which a machine goes on after a failing move. Nothing if its handler is not known to succeed anywhere. */
  resume(failure: Step): string | undefined {
    const { machine, from, receive, on, to } = failure;
    const key = JSON.stringify([machine, from, receive, on, to]);
    if (!this.known.has(key)) this.known.set(key, this.addStates(failure, key));
    return this.known.get(key);
  }

  private addStates(failure: Step, first: string): string | undefined {
    const { machine } = failure;
    const { states } = this.protocol.machines.get(machine)!;
    const choices = this.nearest(failure).map((example, index): Step => {
      const { sends, end } = this.effectOf(example);
      const patched = withChanges(restOf(failure.from), example.from, end);
      let next = [patched, restOf(failure.from), failure.from].find((state) => states.has(state))!;
      for (const [at, send] of [...sends.entries()].reverse()) {
        const from = `${first} ${index} ${at}`;
        states.set(from, [{ ...send, from, to: next }]);
        next = from;
      }
      return { machine, from: first, to: next };
    });
    if (choices.length === 0) return undefined;
    states.set(first, choices);
    return first;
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
