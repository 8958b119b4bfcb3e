// Finds the states of each machine alone, by trying in each of them every message that can be sent to the machine.
// That covers all that can happen and some that cannot: telling the two apart is for the proof.
import { type Caller, type Choice, letterKey, type Send } from './calls.js';
import { type Code, type Design, type Member, membersOf } from './design.js';
import type { Graph, Letter, Outcome, State } from './graph.js';
import { Growth } from './growth.js';
import type { Likeness } from './likeness/likeness.js';
import type { Pool } from './likeness/pool.js';
import { noteUnsorted } from './likeness/set-order.js';
import { outOfRange } from './ranges.js';
import type { Routes } from './routes.js';
import { refuse } from './site.js';
import type { Value } from './values.js';

type Growing = Graph & { actions: Code[]; growth: Growth };

export class Exploration {
  private readonly graphs = new Map<Member, Growing>();
  /** Depth first, since a field that grows then shows itself soonest. */
  private readonly stack: [Growing, State][] = [];

  constructor(
    private readonly design: Design,
    private readonly caller: Caller,
    private readonly routes: Routes,
    private readonly likeness: Likeness,
    private readonly pool: Pool,
  ) {}

  *run(): Generator<void, Graph[]> {
    const members = membersOf(this.design);
    for (const member of members) this.start(member);
    this.pool.noteShared(members.map(({ initial }) => initial));
    const graphs = [...this.graphs.values()];
    while (this.stack.length > 0) {
      while (this.stack.length > 0) yield this.advance();
      for (const graph of graphs) {
        for (const state of graph.states.values()) if (!isComplete(graph, state)) this.stack.push([graph, state]);
      }
    }
    return graphs;
  }

  private start(member: Member): void {
    const actions = [...member.kind.actions.values()];
    const growth = new Growth(member, this.design, this.likeness.kept.includes('repeats'));
    const graph: Growing = { member, states: new Map(), inbox: [], actions, growth, sent: new Map() };
    this.graphs.set(member, graph);
    const failure = outOfRange(member.kind, member.initial);
    if (failure) refuse(`in the first state of ${member.name}, ${failure.reason}`, failure.site);
    const first = this.stateOf(graph, member.initial, this.likeness.keyOf(member.initial));
    noteUnsorted(first, member.initial, this.likeness);
  }

  private advance(): void {
    const [graph, state] = this.stack.at(-1)!;
    if (isComplete(graph, state)) return void this.stack.pop();
    const { member, actions, inbox } = graph;
    const at = state.reactions.length;
    const letter = at < actions.length ? undefined : inbox[at - actions.length];
    const code = letter ? member.kind.handlers.get(letter.message) : actions[at];
    if (!code) return void state.reactions.push({ letter, outcomes: [], waits: false, key: '' });
    const { choices, waits, key } = this.caller.ask({ code, member, state: state.value, delivery: letter });
    const outcomes = choices.map((choice) => this.outcomeOf(graph, code, choice));
    state.reactions.push({ code, letter, outcomes, waits, key });
  }

  private outcomeOf(graph: Growing, code: Code, choice: Choice): Outcome {
    if ('failure' in choice) return choice;
    const { state, key, sends } = choice;
    this.pool.noteStep(state, sends);
    const next = this.stateOf(graph, state, key);
    noteUnsorted(next, state, this.likeness);
    const letters = sends.map((send) => this.letterOf(graph, code, send));
    for (const [at, letter] of letters.entries()) noteUnsorted(letter, sends[at].value, this.likeness);
    return { next, sends: letters };
  }

  private stateOf(graph: Growing, value: Value, key: string): State {
    let state = graph.states.get(key);
    if (state) return state;
    graph.growth.noteState(value, graph.states);
    graph.states.set(key, (state = { value: this.likeness.stored(value), key, reactions: [] }));
    this.stack.push([graph, state]);
    return state;
  }

  private letterOf({ member, sent, growth }: Growing, author: Code, send: Send): Letter {
    const { to, message, value, key } = send;
    const addressed = letterKey(send);
    let letter = sent.get(addressed);
    if (letter) return letter;
    growth.note(value, `message ${message}`);
    const route = this.routes.of(member, to, message);
    sent.set(addressed, (letter = { sender: member, message, value: this.likeness.stored(value), route, key, author }));
    this.graphs.get(to)!.inbox.push(letter);
    return letter;
  }
}

const isComplete = ({ actions, inbox }: Growing, { reactions }: State): boolean =>
  reactions.length === actions.length + inbox.length;
