// Ranks as the certificate has them: for each entry a chain of growing sets, each with its step.
import type { Choice, Piece as PieceDocument, Stage as StageDocument, Words } from '../../shared/documents.js';
import { EMPTY_WORD } from '../../shared/expression.js';
import { union, unionOf } from '../sets/combine.js';
import { subsetsOf } from '../sets/determinise.js';
import { pairsOf } from '../sets/edges.js';
import { positionsOf } from '../sets/from-expression.js';
import { type ContentSet, NONE, type Store } from '../sets/store.js';
import { type Entry, type Stage, weightChange } from '../invariant/invariant.js';
import type { Goal } from '../semantics/goal.js';
import { type Projection, statesAfter, type Transition } from '../semantics/projection.js';
import type { Move, System } from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import { groupBy } from '../support/group-by.js';

/** `set` holds all that the links before it hold. An exit has no step. */
interface Link extends Entry {
  offset: number;
  step?: Transition;
}

/** By composite state, joined with commas. */
export type Chains = Map<string, Link[]>;

/** Numbers the steps of a proof, which its stages share. */
export class Choices {
  readonly list: Choice[] = [];
  private readonly byText = new Map<string, number>();
  private readonly byStep = new Map<Transition, number>();

  constructor(private readonly projection: Projection) {}

  number(step: Transition): number {
    if (!this.byStep.has(step)) {
      const choice = choiceOf(this.projection, step);
      const text = JSON.stringify(choice);
      if (!this.byText.has(text)) this.byText.set(text, this.list.push(choice) - 1);
      this.byStep.set(step, this.byText.get(text)!);
    }
    return this.byStep.get(step)!;
  }
}

/** Names a step by its action and its place among the moves with that action. */
export function choiceOf({ machines }: System, { move, lost, partner }: Transition): Choice {
  function placeOf(own: Move): { nth?: number } {
    const alike = ({ step }: Move): boolean =>
      (['send', 'receive', 'on'] as const).every((key) => step[key] === own.step[key]);
    const nth = machines[own.machine].moves[own.from].filter(alike).indexOf(own);
    return nth > 0 ? { nth } : {};
  }
  const { machine, send, receive, on } = move.step;
  const action = on === undefined ? {} : send === undefined ? { receive, on } : { send, on };
  const second = partner && { partner: { machine: partner.step.machine, ...placeOf(partner) } };
  return { machine, ...action, ...(lost && { lost }), ...placeOf(move), ...second };
}

/** Sorts the pieces of each entry by offset, joins those that are alike, and drops those that add nothing. */
export function chainsOf(store: Store, { exits, pieces }: Stage, choices: Choices): Chains {
  const all: Link[] = [
    ...exits.map((exit) => ({ ...exit, offset: -Infinity })),
    ...pieces.toSorted((a, b) => a.offset - b.offset),
  ];
  const chains: Chains = new Map();
  for (const [key, own] of groupBy(all, ({ states }) => states.join())) {
    const chain: Link[] = [];
    let count = 0;
    const alike = groupBy(own, ({ offset, step }) => (step ? `${offset} ${choices.number(step)}` : String(count++)));
    for (const group of alike.values()) {
      store.meter.spend(WORK.linkPiece(group.length, group[0].states.length));
      const before = chain.at(-1)?.set ?? NONE;
      const set = union(
        store,
        before,
        unionOf(
          store,
          group.map((piece) => piece.set),
        ),
      );
      if (set !== before) chain.push({ ...group[0], set });
    }
    chains.set(key, chain);
  }
  return chains;
}

/** What the parts of a proof are called in the certificate. */
export interface Names {
  entries: Map<string, number>;
  nodes: Map<ContentSet, string>;
  choices: Choices;
}

export function nameStage(
  { channels }: System,
  { after, weights }: Stage,
  chains: Chains,
  names: Names,
): StageDocument {
  function namePiece({ states, set, offset, step }: Link): PieceDocument {
    if (!step) return [names.nodes.get(set)!];
    const landing = lastBelow(chains.get(statesAfter(states, step).join())!, offset - weightChange(weights, step));
    return [names.nodes.get(set)!, offset, names.choices.number(step), landing];
  }
  const rows = [...chains].map(([key, chain]): StageDocument['rows'][0] => [
    names.entries.get(key)!,
    chain.map(namePiece),
  ]);
  const named = weights?.map((own, channel) => {
    const { name, messages } = channels[channel];
    return [name, Object.fromEntries(own.map((weight, message) => [messages[message], weight]))] as const;
  });
  return {
    ...(after !== undefined && { after }),
    ...(named && { weights: Object.fromEntries(named) }),
    rows: rows.sort((a, b) => a[0] - b[0]),
  };
}

function lastBelow(chain: Link[], offset: number): number {
  let [low, high] = [0, chain.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (chain[middle].offset < offset) low = middle;
    else high = middle;
  }
  return low;
}

/** The automata from which the checker tells that a word matches an expression of a target, if it needs any. */
export function wordsOf(
  store: Store,
  { channels }: System,
  { alternatives = [] }: Goal,
): Record<string, Words>[] | undefined {
  const all = alternatives.map(({ expressions }) =>
    [...expressions].flatMap(([channel, expression]): [string, Words][] => {
      if (expression === EMPTY_WORD) return [];
      const { name, messages, sent, capacity } = channels[channel];
      const { edges, exits } = subsetsOf(
        store,
        positionsOf(store, expression, { messages, sent: capacity === 0 ? 0 : sent }),
      );
      const named = (state: number): Words[0][1] =>
        Object.fromEntries(pairsOf(edges[state]).map(([message, to]) => [messages[message], to]));
      return [[name, exits.map((exit, state) => [exit !== NONE, named(state)])]];
    }),
  );
  return all.some(({ length }) => length > 0) ? all.map((automata) => Object.fromEntries(automata)) : undefined;
}
