import type { CertificateDocument, Proof, Tree } from '../../shared/documents.js';
import { intern } from '../automata/intern.js';
import type { Layer } from '../automata/layer.js';
import { type ContentSet, END, NONE, type Store } from '../automata/store.js';
import type { Entry } from '../invariant/invariant.js';
import { type Projection, projectionOf, wholeProjection } from '../model/projection.js';
import { numbered, type System } from '../model/system.js';

/** The protocol with its channels in the order of a certificate, which is the order that its automata read. */
export function inCertificateOrder<T extends { channels: Map<string, unknown> }>(
  protocol: T,
  { channels }: CertificateDocument,
): T {
  const listed = channels.filter((name) => protocol.channels.has(name));
  const places = new Set(listed);
  let next = 0;
  const names = [...protocol.channels.keys()].map((name) => (places.has(name) ? listed[next++] : name));
  return { ...protocol, channels: new Map(names.map((name) => [name, protocol.channels.get(name)])) };
}

/**
 * A proof that the checker has accepted, back in the generator's terms. `system` must be in the certificate's order, and
 * `rows` are the certificate's nodes by name.
 */
export function readProof(
  store: Store,
  system: System,
  rows: Map<string, CertificateDocument['nodes'][number]>,
  proof: Proof,
): { projection: Projection; entries: (Entry & { tree?: Tree })[] } {
  const positions = numbered(proof.machines);
  const named = new Set(proof.synchronous);
  const synchronous = [...system.channels.keys()].filter((channel) => named.has(system.channels[channel].name));
  const visible = [...system.machines.keys()].filter((machine) => positions.has(system.machines[machine].name));
  const projection =
    synchronous.length > 0 ? wholeProjection(system, synchronous) : projectionOf(system, new Set(visible));
  const channelNumbers = numbered(projection.channels.map(({ name }) => name));
  const sets = new Map([['end', END]]);
  const alphabets = projection.channels.map(({ messages }) => numbered(messages));

  function setFor(root: string | null): ContentSet {
    if (root === null) return NONE;
    const known = sets.get(root);
    if (known !== undefined) return known;
    const first = rows.get(root);
    if (!first) throw new Error(`an accepted proof names the missing node ${root}`);
    const [, name, , next] = first;
    const channel = channelNumbers.get(name);
    // Contents that no run can have are left out: messages in a channel that is always empty, or that it never carries.
    if (channel === undefined || projection.synchronous[channel]) return setFor(next);
    const states = new Map([[root, 0]]);
    const layer: Layer = { edges: [], exits: [] };
    for (const node of states.keys()) {
      const row = rows.get(node);
      const edges = Object.entries(row?.[1] === name ? row[2] : {}).flatMap(([text, target]) => {
        const message = alphabets[channel].get(text);
        if (message === undefined) return [];
        const state = states.get(target) ?? states.size;
        states.set(target, state);
        return [[message, state]];
      });
      layer.edges.push(edges.sort((a, b) => a[0] - b[0]).flat());
      layer.exits.push(setFor(row?.[1] === name ? row[3] : node));
    }
    const set = intern(store, channel, layer);
    sets.set(root, set);
    return set;
  }

  const columns = projection.machines.map(({ name, states }) => ({
    at: positions.get(name) ?? -1,
    numbers: numbered(states),
  }));
  const entries = proof.table.map(([names, node, tree]) => {
    return { states: columns.map(({ at, numbers }) => numbers.get(names[at]) ?? -1), set: setFor(node), tree };
  });
  return { projection, entries: entries.filter(({ states, set }) => set !== NONE && !states.includes(-1)) };
}
