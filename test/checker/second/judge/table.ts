// A table, plain or folded, read against a protocol.
import { setsOf } from './certificate.ts';
import type { Certificate, TableDocument, Tree } from './documents.ts';
import { demand } from './faults.ts';
import { isEmpty, lettersAt, where, type Language } from './language.ts';
import { unique, type Channel, type Known, type Protocol } from './protocol.ts';
import { headIn, type Way } from './ways.ts';

/** What decides the steps of a table. */
export interface View {
  protocol: Protocol;
  visible: string[];
  synchronous: string[];
}

export interface Entry {
  /** Empty in a folded table. */
  known: Known;
  contents: Language;
  tree: Tree | undefined;
}

export interface Table extends View {
  folded: boolean;
  /** Each is `channel C` or `machine M`, or is touched by nothing. */
  places: string[];
  /** By index, with undefined for an ignored one. */
  entries: (Entry | undefined)[];
  entryAt(known: Known): Entry | undefined;
  setOf(node: string): Language | undefined;
}

export interface Slice {
  known: Known;
  contents: Language;
}

export const isKept = (view: View, channel: Channel): boolean =>
  channel.users.every((user) => view.visible.includes(user));
export const channelPlace = (table: Table, channel: string): number => table.places.indexOf(`channel ${channel}`);
export const machinePlace = (table: Table, machine: string): number => table.places.indexOf(`machine ${machine}`);
export const only = (known: Known, machines: string[]): Known =>
  new Map([...known].filter(([name]) => machines.includes(name)));

function checkFoldedShape(view: View, { machines, table }: TableDocument): void {
  demand(table.length === 1 && !table[0][2] && machines.length === 0, 'folded: not one bare entry');
  demand(view.synchronous.length === 0, 'folded: a synchronous channel');
  const channels = [...view.protocol.channels.values()];
  demand(!channels.some((channel) => channel.capacity === 0 && isKept(view, channel)), 'folded: a capacity of 0');
}

/** Demands the rules for the nodes of a folded table. Gives the test for a node that is used as a set. */
function checkFoldedNodes({ order, nodes }: NonNullable<TableDocument['folded']>): (name: string) => void {
  const placeOf = new Map(nodes.map(([name, place]) => [name, order.indexOf(place)])).set('end', order.length);
  const jumps = (from: number, to: string): boolean =>
    order.slice(from, placeOf.get(to)).some((place) => place.startsWith('machine '));
  for (const [name, place, edges, next] of nodes) {
    const at = placeOf.get(name)!;
    const targets = [...Object.values(edges), ...(next === null ? [] : [next])];
    demand(!targets.some((to) => jumps(at + 1, to)), 'folded: a jump over a machine');
    if (!place.startsWith('machine ')) continue;
    demand(next === null && targets.every((to) => placeOf.get(to)! > at), 'folded: not one letter');
  }
  return (name) => demand(!placeOf.has(name) || !jumps(0, name), 'folded: a set that starts late');
}

export function openTable(protocol: Protocol, certificate: Certificate, document: TableDocument): Table {
  const { machines, folded, synchronous = [] } = document;
  const listed = folded?.order ?? certificate.channels.map((channel) => `channel ${channel}`);
  const places = unique([...listed, ...[...protocol.channels.keys()].map((channel) => `channel ${channel}`)]);
  const placed = listed.filter((place) => place.startsWith('machine ')).map((place) => place.slice('machine '.length));
  const view = { protocol, visible: folded ? placed : machines, synchronous };
  demand(
    view.visible.every((machine) => protocol.machines.has(machine)),
    'table: an unknown machine',
  );
  if (folded) checkFoldedShape(view, document);

  const checkStart = folded && checkFoldedNodes(folded);
  const anySetOf = setsOf((folded ?? certificate).nodes, folded?.order ?? certificate.channels, places.length);
  function setOf(node: string): Language | undefined {
    checkStart?.(node);
    return anySetOf(node);
  }
  const keyOf = (known: Known): string => JSON.stringify(machines.map((machine) => known.get(machine)));
  const byState = new Map<string, Entry>();
  const entries = document.table.map(([states, node, tree]) => {
    if (!machines.every((machine, at) => protocol.machines.get(machine)!.states.has(states[at]))) return undefined;
    const entry = {
      known: new Map(machines.map((machine, at) => [machine, states[at]])),
      contents: setOf(node)!,
      tree,
    };
    demand(!byState.has(keyOf(entry.known)), 'table: two entries for one state');
    byState.set(keyOf(entry.known), entry);
    return entry;
  });
  return {
    ...view,
    folded: folded !== undefined,
    places,
    entries,
    setOf,
    entryAt: (known) => byState.get(keyOf(known)),
  };
}

/** Some of an entry's contents, by composite state. This unfolds a folded table, at a cost that only small ones allow. */
export function slicesOf(table: Table, entry: Entry, contents: Language): Slice[] {
  let slices = isEmpty(contents) ? [] : [{ known: entry.known, contents }];
  for (const machine of table.folded ? table.visible : []) {
    const place = machinePlace(table, machine);
    const split = ({ known, contents }: Slice): Slice[] =>
      [...lettersAt(contents, place)].map((head) => ({
        known: new Map(known).set(machine, head!),
        contents: where(contents, place, headIn([head])),
      }));
    slices = slices.flatMap(split).filter((slice) => !isEmpty(slice.contents));
  }
  return slices;
}

/** The contents that fit the way's conditions on the kept channels. */
export function meeting(table: Table, contents: Language, way: Way): Language {
  for (const { channel, heads, test } of way) {
    if (!isKept(table, table.protocol.channels.get(channel)!)) continue;
    if (heads) contents = where(contents, channelPlace(table, channel), headIn(heads));
    if (test) contents = where(contents, channelPlace(table, channel), test);
  }
  return contents;
}

export const meetsNone = (table: Table, contents: Language, ways: Way[]): boolean =>
  ways.every((way) => isEmpty(meeting(table, contents, way)));
