// The states of one role. Branches that start alike stay apart, so the role may take the wrong one.
import { bulkOf, type Interaction, type Loop, type Transfer } from './interactions.js';
import type { Source } from './source.js';

export const END = 'end';

const MOST_LABELS = 3;
const LONGEST_PART = 40;

/** A place in a role's view. It has one action, or offers whatever its `options` do. */
interface Point {
  action: Action | undefined;
  options: Point[];
  loop: Loop | undefined;
  /** The start of the last walk that came here. */
  reachedFrom: Point | undefined;
}
type Action = { transfer: Transfer; then: Point };

const pointOf = (options: Point[], action?: Action, loop?: Loop): Point => ({
  action,
  options,
  loop,
  reachedFrom: undefined,
});

export type Offer = { transfer: Transfer; to: string };

/** The states with actions, and the one to start in. Names do not depend on the layout, so neither do certificates. */
export function statesOf(
  view: Interaction[],
  role: string,
  source: Source,
): { initial: string; states: Map<string, Offer[]> } {
  const end = pointOf([]);
  const names = new Map([[end, END]]);
  const uses = new Map([[END, 1]]);
  const actions = new Map<string, Action[]>();

  function nameOf(start: Point): string {
    let [point, loop] = [start, start.loop];
    // This ends, since projection leaves no loop that can go round without an action.
    while (point.options.length === 1) {
      source.spend('visits', 1);
      point = point.options[0];
      loop = point.loop ?? loop;
    }
    if (!names.has(point)) {
      const offered = actionsAt(point, source);
      const transfers = offered.map(({ transfer }) => transfer);
      source.spend(
        'moves',
        transfers.reduce((sum, transfer) => sum + bulkOf(transfer), 0),
      );
      const stem = loop?.name.slice(0, LONGEST_PART) ?? describe(transfers, role);
      const count = (uses.get(stem) ?? 0) + 1;
      uses.set(stem, count);
      names.set(point, count === 1 ? stem : `${stem}.${count}`);
      actions.set(names.get(point)!, offered);
    }
    return names.get(point)!;
  }

  const initial = nameOf(link(view, end, new Map()));
  const states = new Map<string, Offer[]>();
  for (const [name, offered] of actions)
    states.set(
      name,
      offered.map(({ transfer, then }) => ({ transfer, to: nameOf(then) })),
    );
  return { initial, states };
}

/** What a point offers, in the order of its branches. It may be asked once for each point. */
function actionsAt(start: Point, source: Source): Action[] {
  const actions: Action[] = [];
  let steps = 0;
  for (const stack = [start]; stack.length > 0;) {
    const point = stack.pop()!;
    steps++;
    if (point.reachedFrom === start) continue;
    point.reachedFrom = start;
    if (point.action) actions.push(point.action);
    for (let at = point.options.length - 1; at >= 0; at--) stack.push(point.options[at]);
  }
  source.spend('moves', steps);
  return actions;
}

/** The point at the start of some interactions, after which comes `next`. */
function link(interactions: Interaction[], next: Point, starts: Map<Loop, Point>): Point {
  for (const interaction of interactions.toReversed()) next = linkOne(interaction, next, starts);
  return next;
}

function linkOne(interaction: Interaction, next: Point, starts: Map<Loop, Point>): Point {
  switch (interaction.kind) {
    case 'message':
      return pointOf([], { transfer: interaction, then: next });
    case 'continue':
      return starts.get(interaction.loop)!;
    case 'choice': {
      const options: Point[] = [];
      for (const { body } of interaction.branches) options.push(link(body, next, starts));
      return pointOf(options);
    }
    case 'loop': {
      const start = pointOf([], undefined, interaction.loop);
      starts.set(interaction.loop, start);
      start.options.push(link(interaction.body, next, starts));
      return start;
    }
  }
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
