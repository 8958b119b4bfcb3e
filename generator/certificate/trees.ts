import type { Tree } from '../../shared/documents.js';
import { DEFAULT_LIMITS } from '../../shared/limits.js';
import type { Decision } from '../invariant/decision-tree.js';
import type { Priorities } from '../invariant/priorities.js';
import { type ChannelId, EMPTY, type MessageId, type StateId } from '../semantics/system.js';
import { Exhausted } from '../support/budget.js';

/** Writes a decision as a tree, without the tests that nothing relies on. `needs` are the channels that leaves rely on. */
export function treeOf(
  priorities: Priorities,
  states: StateId[],
  decision: Decision,
  tested: Set<ChannelId>,
): { tree: Tree; needs: ChannelId[] } {
  const { machines, channels } = priorities.projection;
  const test = (channel: ChannelId, branches: [MessageId, Tree][]): Tree => {
    const { name, messages } = channels[channel];
    const filled = branches.filter(([head]) => head !== EMPTY).map(([head, tree]) => [messages[head], tree] as const);
    const empty = branches.find(([head]) => head === EMPTY)?.[1];
    return { test: name, ...(empty && { empty }), ...(filled.length > 0 && { head: Object.fromEntries(filled) }) };
  };

  if ('set' in decision) {
    const { choice, heads } = decision;
    const needs = choice.active.length === machines.length ? [] : priorities.reliesOn(states, choice);
    if (2 * (needs.length + tested.size) + 10 > DEFAULT_LIMITS.depth) throw new Exhausted();
    const leaf: Tree = choice.active.toSorted((a, b) => a - b).map((machine) => machines[machine].name);
    const untested = needs.filter((channel) => !tested.has(channel));
    return { tree: untested.reduce<Tree>((tree, channel) => test(channel, [[heads[channel][0], tree]]), leaf), needs };
  }
  const inner = new Set(tested).add(decision.channel);
  const results = decision.branches.map((branch) => treeOf(priorities, states, branch.decision, inner));
  const needs = [...new Set(results.flatMap((result) => result.needs))];
  const alike =
    !needs.includes(decision.channel) && new Set(results.map(({ tree }) => JSON.stringify(tree))).size === 1;
  return {
    tree: alike
      ? results[0].tree
      : test(
          decision.channel,
          decision.branches.map(({ head }, at) => [head, results[at].tree]),
        ),
    needs,
  };
}
