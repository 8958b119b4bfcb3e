// The states of one role. A state is a point of its view or, where branches are merged, a set of points.
import { bulkOf, type Loop, type Transfer } from './interactions.js';
import type { Merge } from './merge.js';
import type { Prefix, Graph, Point } from './points.js';
import type { Source } from './source.js';

export const END = 'end';

const MOST_LABELS = 3;
const LONGEST_PART = 40;

export type Offer = { transfer: Transfer; to: string };

/** The states with actions, and the one to start in. Names do not depend on the layout, so neither do certificates. */
export function statesOf(
  graph: Graph,
  merge: Merge,
  role: string,
  source: Source,
): { initial: string; states: Map<string, Offer[]> } {
  const numbers = new Map<Point, number>();
  const names = new Map([[keyOf([graph.end]), END]]);
  const uses = new Map([[END, 1]]);
  const actions = new Map<string, Prefix[]>();

  function keyOf(points: Point[]): string {
    for (const point of points) if (!numbers.has(point)) numbers.set(point, numbers.size);
    return String(points.map((point) => numbers.get(point)!).sort((a, b) => a - b));
  }

  function nameOf(starts: Point[]): string {
    const settled = starts.map((start) => graph.settle(start));
    const points = [...new Set(settled.map(({ point }) => point))];
    const key = keyOf(points);
    if (!names.has(key)) names.set(key, addState(points, settled[0].loop));
    return names.get(key)!;
  }

  function addState(points: Point[], loop: Loop | undefined): string {
    const offered = points.flatMap((point) => graph.actionsAt(point));
    const transfers = offered.map(({ transfer }) => transfer);
    // The graph has counted each point's actions once, but a point may be in many sets.
    if (points.length > 1) source.spend('moves', offered.length);
    for (const transfer of transfers) source.spend('moves', bulkOf(transfer));
    const stem = loop?.name.slice(0, LONGEST_PART) ?? describe(transfers, role);
    const count = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, count);
    const name = count === 1 ? stem : `${stem}.${count}`;
    actions.set(name, offered);
    return name;
  }

  const initial = nameOf([graph.start]);
  const states = new Map<string, Offer[]>();
  for (const [name, offered] of actions) {
    const offers = merge(offered).map(({ transfer, points }) => ({ transfer, to: nameOf(points) }));
    states.set(name, offers);
  }
  return { initial, states };
}

/** Such as `send-quote`, `await-yes-or-no` or, for a message without a label, `await-from-Shop`. */
function describe(transfers: Transfer[], role: string): string {
  const sends = transfers[0].from === role;
  const parts = new Set<string>();
  for (const { label, from, to } of transfers) {
    parts.add((label || (sends ? `to-${to}` : `from-${from}`)).slice(0, LONGEST_PART));
    if (parts.size > MOST_LABELS) break;
  }
  const listed = parts.size > MOST_LABELS ? [...parts].slice(0, MOST_LABELS - 1).concat('other') : [...parts];
  // A dot is kept for the number that tells states of one name apart.
  return `${sends ? 'send' : 'await'}-${listed.join('-or-').replaceAll('.', '-')}`;
}
