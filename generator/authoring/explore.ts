// Finds the states of each machine alone, by trying in each of them every message that can be sent to the machine.
// That covers all that can happen and some that cannot: telling the two apart is for the proof.
import type { Caller, Delivery, Question, Reply } from './calls.js';
import type { Code, Design, Member } from './design.js';
import { Growth } from './growth.js';
import { type Failure, outOfRange } from './ranges.js';
import type { Route, Routes } from './routes.js';
import { refuse } from './site.js';
import type { Send } from './step.js';
import { frozen, keyOf, type Value } from './values.js';

/** A message on its way from one machine to another. */
export interface Letter extends Delivery {
  route: Route;
  key: string;
  /** The first handler that sends it. */
  author: Code;
}

export type Outcome = { next: State; sends: Letter[] } | { failure: Failure };

/** What a state does about an action or a letter. A letter with no outcome that does not wait is unexpected. */
export interface Reaction {
  code?: Code;
  letter?: Letter;
  outcomes: Outcome[];
  waits: boolean;
  key: string;
}

export interface State {
  value: Value;
  key: string;
  /** One for each action, and then one for each letter of the inbox. */
  reactions: Reaction[];
}

/** A machine with its states, the first of which is the initial one. */
export interface Graph {
  member: Member;
  states: Map<string, State>;
  inbox: Letter[];
}

type Growing = Graph & { actions: Code[]; growth: Growth; sent: Map<string, Letter> };

export class Exploration {
  private readonly graphs = new Map<Member, Growing>();
  /** Depth first, since a field that grows then shows itself soonest. */
  private readonly stack: [Growing, State][] = [];

  constructor(
    private readonly design: Design,
    private readonly caller: Caller,
    private readonly routes: Routes,
  ) {}

  *run(): Generator<void, Graph[]> {
    for (const member of this.design.kinds.flatMap(({ members }) => members)) this.start(member);
    const graphs = [...this.graphs.values()];
    while (this.stack.length > 0) {
      while (this.stack.length > 0) yield this.advance();
      for (const graph of graphs) {
        for (const state of graph.states.values()) if (!isComplete(graph, state)) this.stack.push([graph, state]);
      }
    }
    // A variable that one handler sets and another reads shows only when the questions come in another order.
    for (const { member, states } of graphs.toReversed()) {
      for (const { value, reactions } of [...states.values()].reverse()) {
        for (const { code, letter, key } of reactions)
          if (code) yield this.caller.confirm({ code, member, state: value, delivery: letter }, key);
      }
    }
    this.caller.requireStepsReturned();
    return graphs;
  }

  private start(member: Member): void {
    const actions = [...member.kind.actions.values()];
    const growth = new Growth(member, this.design);
    const graph: Growing = { member, states: new Map(), inbox: [], actions, growth, sent: new Map() };
    this.graphs.set(member, graph);
    const failure = outOfRange(member.kind, member.initial);
    if (failure) refuse(`in the first state of ${member.name}, ${failure.reason}`, failure.site);
    this.stateOf(graph, member.initial, keyOf(member.initial));
  }

  private advance(): void {
    const [graph, state] = this.stack.at(-1)!;
    if (isComplete(graph, state)) return void this.stack.pop();
    const { member, actions, inbox } = graph;
    const at = state.reactions.length;
    const letter = at < actions.length ? undefined : inbox[at - actions.length];
    const code = letter ? member.kind.handlers.get(letter.message) : actions[at];
    if (!code) return void state.reactions.push({ letter, outcomes: [], waits: false, key: '' });
    const question: Question = { code, member, state: state.value, delivery: letter };
    const reply = this.caller.ask(question);
    const outcomes = this.outcomesOf(graph, code, reply);
    state.reactions.push({ code, letter, outcomes, waits: reply.waits, key: reply.key });
  }

  private outcomesOf(graph: Growing, code: Code, { failed, plans }: Reply): Outcome[] {
    if (failed) return [{ failure: { ...failed, reason: `assertion ${failed.claim} fails` } }];
    return plans.map(({ state, key, sends }) => {
      const failure = outOfRange(graph.member.kind, state);
      if (failure) return { failure };
      return { next: this.stateOf(graph, state, key), sends: sends.map((send) => this.letterOf(graph, code, send)) };
    });
  }

  private stateOf(graph: Growing, value: Value, key: string): State {
    let state = graph.states.get(key);
    if (state) return state;
    graph.growth.noteState(value, graph.states);
    graph.states.set(key, (state = { value: frozen(value), key, reactions: [] }));
    this.stack.push([graph, state]);
    return state;
  }

  private letterOf({ member, sent, growth }: Growing, author: Code, { to, message, value, key }: Send): Letter {
    const addressed = JSON.stringify(to.name) + key;
    let letter = sent.get(addressed);
    if (letter) return letter;
    growth.note(value, `message ${message}`);
    const route = this.routes.of(member, to, message);
    sent.set(addressed, (letter = { sender: member, message, value, route, key, author }));
    this.graphs.get(to)!.inbox.push(letter);
    return letter;
  }
}

const isComplete = ({ actions, inbox }: Growing, { reactions }: State): boolean =>
  reactions.length === actions.length + inbox.length;
