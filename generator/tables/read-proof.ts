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
  const names = [...protocol.channels.keys()].map((name) => (places.has(name) ? listed.shift()! : name));
  return { ...protocol, channels: new Map(names.map((name) => [name, protocol.channels.get(name)])) };
}

/** A proof that the checker has accepted, back in the generator's terms. `system` must be in the certificate's order. */
export function readProof(
  store: Store,
  system: System,
  certificate: CertificateDocument,
  proof: Proof,
): { projection: Projection; entries: (Entry & { tree?: Tree })[] } {
  const machineNumbers = numbered(system.machines.map(({ name }) => name));
  const synchronous = [...system.channels.keys()].filter((channel) =>
    proof.synchronous?.includes(system.channels[channel].name),
  );
  const projection =
    synchronous.length > 0
      ? wholeProjection(system, synchronous)
      : projectionOf(system, new Set(proof.machines.map((name) => machineNumbers.get(name)!)));
  const channelNumbers = numbered(projection.channels.map(({ name }) => name));
  const rows = new Map(certificate.nodes.map((row) => [row[0], row]));
  const sets = new Map<string | null, ContentSet>([
    ['end', END],
    [null, NONE],
  ]);

  function setFor(root: string | null): ContentSet {
    if (sets.has(root)) return sets.get(root)!;
    const [, name, , next] = rows.get(root!)!;
    const channel = channelNumbers.get(name) ?? -1;
    // Contents that no run can have are left out: messages in a channel that is always empty, or that it never carries.
    if (channel < 0 || projection.synchronous[channel]) return setFor(next);
    const messages = numbered(projection.channels[channel].messages);
    const states = new Map([[root!, 0]]);
    const layer: Layer = { edges: [], exits: [] };
    for (const node of states.keys()) {
      const row = rows.get(node);
      const pairs = Object.entries(row?.[1] === name ? row[2] : {}).filter(([message]) => messages.has(message));
      for (const [, target] of pairs) if (!states.has(target)) states.set(target, states.size);
      const edges = pairs.map(([message, target]) => [messages.get(message)!, states.get(target)!]);
      layer.edges.push(edges.sort((a, b) => a[0] - b[0]).flat());
      layer.exits.push(setFor(row?.[1] === name ? row[3] : node));
    }
    sets.set(root, intern(store, channel, layer));
    return sets.get(root)!;
  }

  const columns = projection.machines.map(({ name, states }) => ({
    at: proof.machines.indexOf(name),
    numbers: numbered(states),
  }));
  const entries = proof.table.map(([names, node, tree]) => {
    return { states: columns.map(({ at, numbers }) => numbers.get(names[at]) ?? -1), set: setFor(node), tree };
  });
  return { projection, entries: entries.filter(({ states, set }) => set !== NONE && !states.includes(-1)) };
}
