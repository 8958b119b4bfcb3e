// Makes sure that no handler can tell apart the values that the exploration has merged, or a copy from its original.
//
// Each question is put again for every variant of its state and of its letter. The answers bring more variants, which
// are tried in turn. If all answers agree with the first, then a run with the real values and a run with the merged ones
// make the same steps, by induction on their length.
import { type Caller, letterKey, type Question, type Reply } from '../calls.js';
import type { Code } from '../design.js';
import type { Graph, Letter, Reaction, State } from '../graph.js';
import type { Value } from '../values.js';
import { CallLimit } from './call-limit.js';
import type { Likeness } from './likeness.js';
import { requireUnchanged, type Variant, type Variants } from './variants.js';

const FIRST_CALLS = 300_000;

/** A variant that is still to be tried, with the machine that has the state or gets the letter. */
type Task = { graph: Graph; variant: Variant } & ({ state: State } | { letter: Letter });

export class Audit {
  readonly limit = new CallLimit(FIRST_CALLS);
  private readonly tasks: Task[] = [];
  private readonly tried = new Set<Variant>();
  private readonly graphOf: Map<unknown, Graph>;

  constructor(
    private readonly graphs: Graph[],
    private readonly caller: Caller,
    private readonly likeness: Likeness,
    private readonly variants: Variants,
  ) {
    this.graphOf = new Map(graphs.map((graph) => [graph.member, graph]));
  }

  /** Stops as soon as an aspect has been told. */
  *run(): Generator<void> {
    const { graphs, variants } = this;
    for (const letter of graphs.flatMap(({ inbox }) => inbox)) yield void this.tried.add(variants.of(letter)[0]);
    // The stored values come first, and backwards: some writes outside the state show only in another order.
    for (const graph of graphs.toReversed()) {
      for (const state of [...graph.states.values()].reverse())
        yield void this.tasks.push({ graph, state, variant: variants.of(state)[0] });
    }
    for (const graph of graphs) this.offerState(graph, graph.states.values().next().value!, graph.member.initial);

    for (const task of this.tasks) {
      this.tried.add(task.variant);
      for (const pairing of this.pairingsOf(task)) {
        if (pairing.isFirst) this.limit.earn();
        else if (!this.limit.spend(pairing.code)) return;
        yield this.retry(task.graph, pairing);
        if (this.likeness.told) return;
      }
    }
  }

  /** The questions about a variant, together with each variant on the other side that has been tried. */
  private *pairingsOf(task: Task): Generator<Pairing> {
    const { graph, variant } = task;
    const triedOf = (holder: State | Letter): Variant[] =>
      this.variants.of(holder).filter((one) => this.tried.has(one));
    const at = 'letter' in task ? graph.member.kind.actions.size + graph.inbox.indexOf(task.letter) : undefined;
    for (const state of 'state' in task ? [task.state] : graph.states.values()) {
      for (const reaction of at === undefined ? state.reactions : [state.reactions[at]]) {
        const { code, letter } = reaction;
        if (!code) continue;
        const stored = (letter ? [state, letter] : [state]).map((holder) => this.variants.of(holder)[0]);
        const pairing = (...variants: Variant[]): Pairing => ({
          code,
          state,
          reaction,
          variants,
          isFirst: variants.every((one, index) => one === stored[index]),
        });
        if (!letter) yield pairing(variant);
        else if ('state' in task) yield* triedOf(letter).map((other) => pairing(variant, other));
        else yield* triedOf(state).map((other) => pairing(other, variant));
      }
    }
  }

  private retry(graph: Graph, { code, state, reaction, variants }: Pairing): void {
    const { letter, key } = reaction;
    const questionOf = ([state, value]: Value[]): Question => {
      const delivery = letter && { sender: letter.sender, message: letter.message, value };
      return { code, member: graph.member, state, delivery };
    };
    const values = variants.map(({ value }) => value);
    const reply = this.caller.attempt(questionOf(values));
    requireUnchanged(variants, code.site);
    if (reply?.key === key) return this.offerResults(graph, reply);
    const originals = letter ? [state.value, letter.value] : [state.value];
    this.likeness.explain(originals, values, () => this.caller.askOnce(questionOf(originals)).key === key);
  }

  private offerResults(graph: Graph, { choices }: Reply): void {
    for (const choice of choices) {
      if ('failure' in choice) continue;
      this.offerState(graph, graph.states.get(choice.key)!, choice.state);
      for (const send of choice.sends) {
        const letter = graph.sent.get(letterKey(send))!;
        const variant = this.variants.offer(letter, send.value);
        if (variant) this.tasks.push({ graph: this.graphOf.get(send.to)!, letter, variant });
      }
    }
  }

  private offerState(graph: Graph, state: State, value: Value): void {
    const variant = this.variants.offer(state, value);
    if (variant) this.tasks.push({ graph, state, variant });
  }
}

/** A question, with variants of its state and, if it has one, of its letter. */
interface Pairing {
  code: Code;
  state: State;
  reaction: Reaction;
  variants: Variant[];
  /** Whether they are like the stored values, for which the question was first put. */
  isFirst: boolean;
}
