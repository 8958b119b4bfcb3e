// The obligation `rank`.
import { own, type Choice, type Piece, type Proof, type Stage } from './documents.ts';
import { demand } from './faults.ts';
import { isEmpty, minus, NOTHING, where, within, type Language } from './language.ts';
import { channelAt, isSend, isStray, movesAt, sameAction, type Known, type Move } from './protocol.ts';
import { contentsAfter, statesAfter, type Step } from './steps.ts';
import { channelPlace, isKept, meetsNone, slicesOf, type Entry, type Table } from './table.ts';
import { leavesOf } from './trees.ts';
import { anyHead, full } from './ways.ts';

interface Ranked {
  piece: Piece;
  offset: number;
  set: Language;
  owned: Language;
}

type Rows = Map<Entry, Ranked[]>;

/** What an exit owns, and its entry. */
export type Exit = [Entry, Language];

function rowsOf(table: Table, stage: Stage): Rows {
  const rows: Rows = new Map();
  for (const [index, pieces] of new Map(stage.rows)) {
    const entry = table.entries[index];
    if (!entry) continue;
    const row: Ranked[] = [];
    for (const piece of pieces) {
      const set = table.setOf(piece[0]);
      demand(set, 'rank: an unknown node');
      const [before, offset] = [row.at(-1), piece[1] ?? -Infinity];
      demand(!before || before.offset <= offset, 'rank: the offsets fall');
      row.push({ piece, offset, set, owned: before ? minus(set, before.set) : set });
    }
    rows.set(entry, row);
  }
  return rows;
}

function picked(table: Table, known: Known, choice: Choice): Move | undefined {
  const moves = movesAt(table.protocol, choice.machine, known.get(choice.machine));
  return moves.filter((move) => sameAction(move, choice))[choice.nth ?? 0];
}

function stepOf(table: Table, known: Known, choice: Choice): Step {
  const move = picked(table, known, choice);
  demand(move, 'rank: no such move');
  const { lost, send, on } = choice;
  const channel = channelAt(table.protocol, move);
  const kept = channel !== undefined && isKept(table, channel);
  demand(!lost || (isSend(move) && channel?.lossy), 'rank: cannot be lost');
  demand(!channel || kept || (isSend(move) && (lost || channel.capacity === undefined)), 'rank: a forgotten channel');
  if (channel?.capacity !== 0 || lost) {
    demand(!choice.partner, 'rank: a needless partner');
    return { move, changes: kept && !lost ? channel : undefined };
  }
  const partner = isSend(move) && choice.partner && picked(table, known, { ...choice.partner, receive: send, on });
  demand(partner && partner.machine !== move.machine, 'rank: no partner');
  return { move, partner };
}

function checkPossible(table: Table, entry: Entry, owned: Language, { move, changes }: Step): void {
  const resting = leavesOf(table, entry).filter(({ active }) => !active.includes(move.machine));
  demand(
    meetsNone(
      table,
      owned,
      resting.map(({ path }) => path),
    ),
    'rank: the machine is not active',
  );
  if (!changes) return;
  if (isSend(move)) {
    demand(isEmpty(where(owned, channelPlace(table, changes.name), full(changes))), 'rank: the channel is full');
  } else {
    const heads = anyHead(changes).filter((head) => head !== move.receive);
    demand(meetsNone(table, owned, [[{ channel: changes.name, heads }]]), 'rank: another head');
  }
}

function gain({ weights }: Stage, { move, changes }: Step): number {
  const weight = (changes && own(own(weights, changes.name), move.send ?? move.receive!)) ?? 0;
  return isSend(move) ? weight : -weight;
}

/** The states in which a piece's step is judged even if the piece owns nothing. */
function statesWithMove(table: Table, entry: Entry, choice: Choice): Known[] {
  if (!table.folded) return [entry.known];
  const states = [...table.protocol.machines.get(choice.machine)!.states.keys()];
  return states.map((state) => new Map([[choice.machine, state]])).filter((known) => picked(table, known, choice));
}

function checkPiece(
  table: Table,
  proof: Proof,
  stage: Stage,
  rows: Rows,
  entry: Entry,
  { piece, owned }: Ranked,
): void {
  if (piece.length === 1) return;
  const [, offset, index, landing] = piece;
  const choice = proof.steps?.[index];
  demand(choice && table.visible.includes(choice.machine), 'rank: no such step, or a hidden machine');
  const states = statesWithMove(table, entry, choice);
  demand(states.length > 0, 'rank: no such move');
  const slices = slicesOf(table, entry, owned).filter(({ known }) => !isStray(table.protocol, known, choice.machine));
  for (const { known, contents } of [...states.map((known) => ({ known, contents: NOTHING })), ...slices]) {
    const step = stepOf(table, known, choice);
    checkPossible(table, entry, owned, step);
    const next = table.entryAt(statesAfter(known, step));
    const target = next && rows.get(next)?.[landing];
    demand(within(contentsAfter(table, contents, step), target?.set ?? NOTHING), 'rank: lands elsewhere');
    demand(!target || target.offset + gain(stage, step) < offset, 'rank: does not fall');
  }
}

/** Checks every stage, and gives the exits of each. */
export function checkRanks(table: Table, proof: Proof): Exit[][] {
  demand(table.synchronous.length === 0, 'rank: a synchronous channel');
  const whole = table.entries.flatMap((entry): Exit[] => (entry ? [[entry, entry.contents]] : []));
  const exits: Exit[][] = [];
  for (const stage of proof.stages ?? []) {
    const rows = rowsOf(table, stage);
    const starts = stage.after === undefined ? whole : exits[stage.after];
    demand(starts, 'rank: no such earlier stage');
    for (const [entry, contents] of starts) {
      demand(within(contents, rows.get(entry)?.at(-1)?.set ?? NOTHING), 'rank: a start without a rank');
    }
    const found: Exit[] = [];
    for (const [entry, row] of rows) {
      for (const ranked of row) checkPiece(table, proof, stage, rows, entry, ranked);
      for (const { piece, owned } of row) if (piece.length === 1) found.push([entry, owned]);
    }
    exits.push(found);
  }
  return exits;
}
