// Tables of a random shape: hidden machines, synchronous channels, trees, or folded in a random order.
import type { Random } from '../../../support/random.ts';
import { idleWays } from '../judge/blocked.ts';
import type { Certificate, EntryDocument, Link, TableDocument } from '../judge/documents.ts';
import { isEmpty } from '../judge/language.ts';
import { unique, type Channel, type Protocol } from '../judge/protocol.ts';
import type { GlobalState } from '../judge/runs.ts';
import { initialStates } from '../judge/steps.ts';
import { isKept, meeting, only, openTable, type Table, type View } from '../judge/table.ts';
import { exploreCells, stateKey, type Cell, type Vertex } from './cells.ts';
import { nodeWriter, type Place } from './nodes.ts';

export interface Draft {
  /** Has the nodes, and as yet no proof or run. */
  certificate: Certificate;
  document: TableDocument;
  table: Table;
  /** The cells of each entry. */
  groups: Vertex[][];
  nodeOf(cells: Cell[]): string;
}

export function shuffled<T>(random: Random, items: T[]): T[] {
  const left = [...items];
  return items.map(() => left.splice(random.below(left.length), 1)[0]);
}

function placesOf(random: Random, view: View, folded: boolean): Place[] {
  const channels = [...view.protocol.channels.values()].filter((channel) => isKept(view, channel) || random.chance(50));
  const places = channels.map(({ name, alphabet }): Place => ({
    name: folded ? `channel ${name}` : name,
    alphabet,
    wordOf: (cell) => cell.words[name] ?? [],
  }));
  const machines = view.visible.map((name): Place => ({
    name: `machine ${name}`,
    alphabet: [],
    wordOf: (cell) => [cell.known.get(name)!].filter((state) => state !== ''),
  }));
  return shuffled(random, folded ? [...places, ...machines] : places);
}

function startsOf(view: View, last: GlobalState | undefined): Cell[] {
  if (!last) return initialStates(view).map((known) => ({ known, words: {} }));
  const kept = [...last.queues].filter(([channel]) => isKept(view, view.protocol.channels.get(channel)!));
  return [{ known: only(last.known, view.visible), words: Object.fromEntries(kept) }];
}

/** A cell that no run need have: with any state or message, or past a capacity. */
function strayCell(random: Random, view: View): Cell {
  const { machines, channels } = view.protocol;
  const stateOf = (machine: string): string =>
    random.pick([...machines.get(machine)!.states.keys(), random.pick(['ghost', ''])]);
  const wordOf = ({ nameable }: Channel): string[] =>
    Array.from({ length: 1 + random.below(3) }, () => random.pick([...nameable, 'ghost']));
  return {
    known: new Map(view.visible.map((machine) => [machine, stateOf(machine)])),
    words: Object.fromEntries(random.subset([...channels.values()]).map((channel) => [channel.name, wordOf(channel)])),
  };
}

/** A table from the initial states or from the `last` state of a run. It may throw a `Rejection`. */
export function draftTable(random: Random, protocol: Protocol, last?: GlobalState): Draft | undefined {
  const unbounded = [...protocol.channels.values()].every(({ capacity }) => capacity === undefined);
  const shape = random.pick([
    'plain',
    'trees',
    'trees',
    'folded',
    'folded',
    ...(unbounded && !last ? ['synchronous'] : []),
  ]);
  const folded = shape === 'folded';
  const visible = random.subset([...protocol.machines.keys()], shape === 'synchronous' ? 98 : 80);
  const synchronous = shape === 'synchronous' ? random.some([...protocol.channels.keys()]) : [];
  const view = { protocol, visible, synchronous };
  const starts = [...startsOf(view, last), ...(random.chance(35) ? [strayCell(random, view)] : [])];
  const cells = exploreCells(random, view, starts, shape === 'trees' ? random.pick([30, 100]) : 0);
  if (!cells) return undefined;

  const places = placesOf(random, view, folded);
  const order = places.map(({ name }) => name);
  const certificate: Certificate = {
    format: 'fifocert-certificate',
    version: 2,
    channels: folded ? [] : order,
    runs: [],
    proofs: [],
    nodes: [],
  };
  const nodes = folded ? [] : certificate.nodes;
  const nodeOf = nodeWriter(places, nodes);
  const groups = folded
    ? [cells]
    : unique(cells.map(stateKey)).map((key) => cells.filter((cell) => stateKey(cell) === key));
  const entries = groups.map((group): EntryDocument => {
    const [{ known, tree }] = group;
    const states = folded ? [] : [...known.values()];
    return tree ? [states, nodeOf(group), tree] : [states, nodeOf(group)];
  });
  const document: TableDocument = folded
    ? { machines: [], folded: { order, nodes }, table: entries }
    : { machines: visible, ...(synchronous.length > 0 && { synchronous }), table: entries };
  // The opened table knows only the nodes that are there now.
  for (const cell of cells) nodeOf([cell]);
  return { certificate, document, table: openTable(protocol, certificate, document), groups, nodeOf };
}

export function blockedChain(random: Random, { table, groups, nodeOf }: Draft): Link[] {
  const isIdle = (cell: Cell, machine: string): boolean =>
    idleWays(table.protocol, machine, cell.known.get(machine)!).some(
      (way) => !isEmpty(meeting(table, table.setOf(nodeOf([cell]))!, way)),
    );
  const waiting = [...table.visible];
  const links: Link[] = [];
  let [left] = groups;
  while (waiting.length > 0) {
    const machines = waiting.splice(0, random.pick([1, 1, 2, 3]));
    left = left.filter((cell) => machines.every((machine) => isIdle(cell, machine)));
    links.push([machines, left.length > 0 ? nodeOf(left) : null]);
  }
  return links;
}
