import { type Node, NONE } from '../shared/certificate.js';
import type { Proof, Tree } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Context, Known } from './context.js';
import { reject } from './rejection.js';

export type Entry = { known: Known; contents: Node; tree?: Tree };

/** The table of one proof, tied to the protocol. */
export interface Table {
  entries: Entry[];
  /** The machines that are not hidden. */
  visible: Set<string>;
  /** The channels that no hidden machine uses. The others are forgotten. */
  kept: Set<string>;
  /** The entry for the states that `stateOf` gives. A missing entry is the empty set. */
  contentsAt(stateOf: (machine: string) => string): Node;
}

export function tableOf(context: Context, proof: Proof): Table {
  const { protocol, certificate } = context;
  const visible = new Set(proof.machines);
  const numbers = proof.machines.map((name) => {
    const { states } = protocol.machines.get(name) ?? reject('table', `the protocol has no machine ${show(name)}`);
    return new Map([...context.paid(states, 32).keys()].map((state, number) => [state, number]));
  });
  const keyOf = (states: string[]): string =>
    context
      .paid(states)
      .map((state, at) => numbers[at].get(state))
      .join();

  const entries = new Map<string, Entry>();
  for (const [states, node, tree] of proof.table) {
    // An edit may have removed a state. Without its entry the table is merely another table to check.
    if (!states.every((state, at) => numbers[at].has(state))) continue;
    const known = new Map(states.map((state, at) => [proof.machines[at], state]));
    if (entries.has(keyOf(states))) reject('table', 'a composite state has two entries', known);
    entries.set(keyOf(states), { known, contents: certificate.nodes.get(node)!, tree });
  }

  const kept = new Set<string>();
  for (const channel of protocol.channels.keys()) {
    const { writers, readers } = context.usage(channel);
    if (context.allIn(writers, visible) && context.allIn(readers, visible)) kept.add(channel);
  }
  const contentsAt: Table['contentsAt'] = (stateOf) =>
    entries.get(keyOf(proof.machines.map(stateOf)))?.contents ?? NONE;
  return { entries: [...entries.values()], visible, kept, contentsAt };
}
