// Ranks for a drafted table, with one piece for each cell.
import type { Random } from '../../../support/random.ts';
import type { Choice, Piece, Stage, Words } from '../judge/documents.ts';
import type { Miss } from '../judge/exits.ts';
import { END, pointsAfter, type Expression } from '../judge/expression.ts';
import { channelAt, isFree, movesAt, sameAction, unique, type Move } from '../judge/protocol.ts';
import type { Step } from '../judge/steps.ts';
import { isKept, meetsNone, only, type Table } from '../judge/table.ts';
import { MORE, type Vertex } from './cells.ts';
import type { Draft } from './drafts.ts';

/** Without a step, the cell is an exit. */
interface Rank {
  distance: number;
  step?: [Step, Vertex[]];
}

/** The subset construction. */
export function wordsOf(expression: Expression): Words {
  const subsets = [expression.first];
  const indexOf = (points: number[]): number => {
    const index = subsets.findIndex((subset) => String(subset) === String(points));
    return index >= 0 ? index : subsets.push(points) - 1;
  };
  const words: Words = [];
  for (const points of subsets) {
    const messages = unique(points.flatMap((point) => expression.reads[point] ?? []));
    const edges = messages.map((message) => [message, indexOf(pointsAfter(expression, points, message))]);
    words.push([points.includes(END), Object.fromEntries(edges)]);
  }
  return words;
}

function choiceOf(table: Table, { move, partner, lost }: Step): Choice {
  const pick = (one: Move): { machine: string; nth?: number } => {
    const nth = movesAt(table.protocol, one.machine, one.from)
      .filter((other) => sameAction(other, one))
      .indexOf(one);
    return { machine: one.machine, ...(nth > 0 && { nth }) };
  };
  const channel = channelAt(table.protocol, move);
  const mustLose =
    move.send !== undefined && channel?.lossy && channel.capacity !== undefined && !isKept(table, channel);
  const { send, receive, on } = move;
  return {
    ...pick(move),
    send,
    receive,
    on,
    ...((lost || mustLose) && { lost: true }),
    partner: partner && pick(partner),
  };
}

/** A `careless` rank also counts on steps that a forgotten channel may not allow. */
function ranksOf({ table, groups, nodeOf }: Draft, misses: Miss[], careless: boolean): Map<Vertex, Rank> {
  const cells = groups.flat();
  const isExit = (cell: Vertex): boolean =>
    misses.some((miss) => meetsNone(table, table.setOf(nodeOf([cell]))!, miss(only(cell.known, cell.active))));
  const isSure = ({ move }: Step): boolean =>
    careless || isFree(table.protocol, move) || isKept(table, channelAt(table.protocol, move)!);
  const ranks = new Map<Vertex, Rank>(cells.filter(isExit).map((cell) => [cell, { distance: 0 }]));
  for (let distance = 1; distance <= ranks.size; distance++) {
    const isNearer = (cell: Vertex): boolean => (ranks.get(cell)?.distance ?? Infinity) < distance;
    for (const cell of cells.filter((one) => !ranks.has(one))) {
      const step = cell.steps.find(([one, targets]) => isSure(one) && targets.every(isNearer));
      if (step) ranks.set(cell, { distance, step });
    }
  }
  return ranks;
}

/** Gives a stage for the cells that `starts` lead to, and its exits. Adds its steps to `steps`. */
export function draftStage(
  random: Random,
  draft: Draft,
  misses: Miss[],
  starts: Vertex[],
  steps: Choice[],
): [Stage, Vertex[]] {
  const { table, groups, nodeOf } = draft;
  const ranks = ranksOf(draft, misses, random.chance(30));
  const used = new Set(starts.filter((cell) => ranks.has(cell)));
  for (const cell of used) ranks.get(cell)!.step?.[1].forEach((target) => used.add(target));

  const weighed = random.subset([...table.protocol.channels.values()]);
  const weights = Object.fromEntries(
    weighed.map(({ name, alphabet }) => [
      name,
      Object.fromEntries(alphabet.map((message) => [message, random.below(3)])),
    ]),
  );
  // Offset and weights add up to the distance, so that each step lowers the rank by as little as it may.
  const offsetOf = (cell: Vertex): number => {
    const { distance, step } = ranks.get(cell)!;
    const carried = Object.entries(cell.words).flatMap(([channel, word]) =>
      word.map((message) => (message === MORE ? 0 : (weights[channel]?.[message] ?? 0))),
    );
    return step ? carried.reduce((offset, weight) => offset - weight, distance) : Number.MIN_SAFE_INTEGER;
  };
  const rows = groups.map((group) => group.filter((cell) => used.has(cell)).sort((a, b) => offsetOf(a) - offsetOf(b)));
  const indexOf = (cell: Vertex): number => Math.max(...rows.map((row) => row.indexOf(cell)));
  const pieceOf = (cell: Vertex, at: number, row: Vertex[]): Piece => {
    const node = nodeOf(row.slice(0, at + 1));
    const { step } = ranks.get(cell)!;
    if (!step) return [node];
    return [node, offsetOf(cell), steps.push(choiceOf(table, step[0])) - 1, Math.max(...step[1].map(indexOf))];
  };
  const stage: Stage = { weights, rows: rows.map((row, entry) => [entry, row.map(pieceOf)]) };
  return [stage, [...used].filter((cell) => !ranks.get(cell)!.step)];
}
