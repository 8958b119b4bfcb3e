// A folded table as the certificate has it.
import type { Piece, Stage } from '../../shared/documents.js';
import { reachableNodes } from '../sets/contents.js';
import { type ContentSet, END, type Store } from '../sets/store.js';
import type { Link } from '../invariant/blocked-chain.js';
import type { Action, Folding, Place } from '../semantics/folding.js';
import { coverOf, type Goal } from '../semantics/goal.js';
import { admitProof, type NamedProof, type NodeRow } from './name-proof.js';
import { Choices, wordsOf } from './stages.js';

/**
 * Growing sets, of which the last holds the exits of the stage before. From what a set adds, its action leads into the
 * set before it, or else takes a message from the channel that is `drained`. The first sets are exits, and have none.
 */
export interface FoldedStage {
  chain: { set: ContentSet; action?: Action }[];
  drained?: Place;
  goals: Goal[];
}

export interface FoldedProof {
  folding: Folding;
  store: Store;
  set: ContentSet;
  /** The goals that the set excludes. */
  goals: Goal[];
  blocked?: Link[];
  stages?: FoldedStage[];
}

export function nameFolded({ folding, store, set, goals, blocked = [], stages = [] }: FoldedProof): NamedProof {
  const { channels: places, whole } = folding;
  const sets = [...blocked, ...stages.flatMap(({ chain }) => chain)];
  const used = reachableNodes(store, [set, ...sets.map((each) => each.set)]).reverse();
  const size = used.reduce((sum, node) => sum + 4 + 2 * store.degree(node), 6 * sets.length);
  admitProof(size, store.meter);

  // Any change of the protocol changes most of these nodes, so their names are short rather than stable.
  const names = new Map(used.map((node, at) => [node, at.toString(36).toUpperCase()])).set(END, 'end');
  const nodes = used.map((node): NodeRow => {
    const { name, messages } = places[store.channelOf(node)];
    const pairs = store.successors(node).map(([letter, target]) => [messages[letter], names.get(target)!] as const);
    return [names.get(node)!, name, Object.fromEntries(pairs), names.get(store.nextOf(node)) ?? null];
  });
  const links = blocked.map((link): [string[], string | null] => [
    link.machines.map((machine) => whole.machines[machine].name),
    names.get(link.set) ?? null,
  ]);
  const folded = { order: places.map(({ name }) => name), nodes, ...(links.length > 0 && { blocked: links }) };
  const covers = goals.map((goal) => ({ goal: goal.id, cover: coverOf(whole, goal) }));
  const proof: NamedProof = { covers, machines: [], folded, table: [[[], names.get(set)!]], nodes: [], size };
  if (stages.length === 0) return proof;

  const choices = new Choices(folding);
  const named = stages.map((stage, at): Stage => {
    for (const goal of stage.goals) {
      const words = wordsOf(store, whole, goal);
      covers.push({ goal: goal.id, cover: { ...coverOf(whole, goal), stage: at, ...(words && { words }) } });
    }
    return { ...(at > 0 && { after: at - 1 }), ...nameStage(folding, stage, names, choices) };
  });
  return { ...proof, steps: choices.list, stages: named };
}

function nameStage(
  { whole, channelHere }: Folding,
  { chain, drained }: FoldedStage,
  names: Map<ContentSet, string>,
  choices: Choices,
): Stage {
  const pieces = chain.map(({ set, action }, at): Piece => {
    if (!action) return [names.get(set)!];
    const takes = action.step.move.channel === drained && action.step.move.step.receive !== undefined;
    return [names.get(set)!, at, choices.number(action.step), takes ? chain.length - 1 : at - 1];
  });
  if (drained === undefined) return { rows: [[0, pieces]] };
  const { name, messages, sent } = whole.channels[channelHere.indexOf(drained)];
  const weights = Object.fromEntries(messages.slice(0, sent).map((message) => [message, chain.length]));
  return { weights: Object.fromEntries([[name, weights]]), rows: [[0, pieces]] };
}
