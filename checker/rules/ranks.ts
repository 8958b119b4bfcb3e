// Ranks: from every global state of a table, steps that are sure to be possible lead to the exits
// of each stage. The rank of a global state is the offset of the first piece of its row that holds
// it, plus the weights of the messages in its kept channels.
//
// The schema makes every number here an integer, and no weight or index negative. It also keeps
// offsets and weights so small that the sum of two is exact.
import { NONE } from '../../shared/certificate.js';
import type { Piece as WrittenPiece, Proof, Stage, Weights } from '../../shared/documents.js';
import { PRICE } from '../core/context.js';
import { reject } from '../core/rejection.js';
import type { Entry, Table } from '../core/table.js';
import { SureStep } from './sure-step.js';

interface Piece {
  node: string;
  /** Minus infinity for an exit. */
  offset: number;
  /** The index of its step, and that of the piece in which the step lands. An exit has none. */
  descent?: { step: number; landing: number };
}

/** A stage with its rows of pieces, by the index of their entry. */
type DecodedStage = { rows: Map<number, Piece[]>; weights: Weights };

function decodeStage({ rows, weights = {} }: Stage): DecodedStage {
  return {
    rows: new Map(rows.map(([index, pieces]) => [index, pieces.map(decodePiece)])),
    weights,
  };
}

function decodePiece(piece: WrittenPiece): Piece {
  if (piece.length === 1) return { node: piece[0], offset: -Infinity };
  const [node, offset, step, landing] = piece;
  return { node, offset, descent: { step, landing } };
}

/**
 * Rank: each stage ends. Gives the exits of each, as entries with only the contents that they own.
 */
export function checkRank(table: Table, proof: Proof): Entry[][] {
  const { stages = [], steps = [], synchronous = [] } = proof;
  if (synchronous.length > 0) reject('rank', 'the proof also has synchronous channels');
  const entries = new Map(table.entries.map((entry) => [entry.index, entry]));

  // The pieces of an entry that have one step share its filters, and so their memos.
  const sureSteps = new Map<string, SureStep>();
  function sureStep(entry: Entry, index: number): SureStep {
    const key = `${entry.index} ${index}`;
    if (!sureSteps.has(key)) {
      const choice = steps.at(index) ?? reject('rank', 'a piece names no step');
      sureSteps.set(key, new SureStep(table, entry, choice));
    }
    return sureSteps.get(key)!;
  }

  const exitsByStage: Entry[][] = [];
  for (const written of stages) {
    const stage = decodeStage(written);
    const starts = written.after === undefined ? table.entries : exitsByStage.at(written.after);
    checkAllRanked(table, stage, starts ?? reject('rank', 'a stage follows a later one'));

    const exits: Entry[] = [];
    for (const [index, row] of stage.rows) {
      // No step lands in the row of an entry that is ignored.
      const entry = entries.get(index);
      if (!entry) continue;
      checkOffsetsNeverFall(entry, row);
      for (const [at, { offset, descent }] of row.entries()) {
        const owned = ownedBy(table, entry, row, at);
        if (!descent) exits.push(owned);
        else checkDescent(stage, owned, offset, sureStep(entry, descent.step), descent.landing);
      }
    }
    exitsByStage.push(exits);
  }
  return exitsByStage;
}

/** Each global state that a stage starts from is in the last piece of its row. */
function checkAllRanked(table: Table, { rows }: DecodedStage, starts: Entry[]): void {
  for (const start of table.context.each(starts, PRICE.keep)) {
    const last = rows.get(start.index)?.at(-1);
    const unranked = table.findEscape(start, [], last ? table.node(last.node) : NONE);
    if (unranked) reject('rank', 'this global state has no rank', unranked);
  }
}

function checkOffsetsNeverFall({ known }: Entry, row: Piece[]): void {
  const falls = row.some(({ offset }, at) => at > 0 && offset < row[at - 1].offset);
  if (falls) reject('rank', 'the offsets do not ascend', known);
}

/** A piece owns the contents that it holds, and that the piece just before it does not. */
function ownedBy(table: Table, entry: Entry, row: Piece[], at: number): Entry {
  const set = table.node(row[at].node);
  const except = at > 0 ? table.node(row[at - 1].node) : NONE;
  return { ...entry, set, except };
}

/** From all that a piece owns, its step is possible, lowers the rank and lands where it says. */
function checkDescent(
  { rows, weights }: DecodedStage,
  owned: Entry,
  offset: number,
  step: SureStep,
  landingIndex: number,
): void {
  const { table } = step;
  step.checkPossibleIn(owned);

  const nextEntry = table.entryAfter(owned.known, step.moves);
  const landing = nextEntry && rows.get(nextEntry.index)?.at(landingIndex);
  if (landing && landing.offset + step.changeOfWeight(weights) >= offset) {
    step.reject('does not lower the rank', table.findPassing(owned, []));
  }

  // A piece that does not exist is the empty set.
  const astray = table.findEscape(owned, step.effect, landing ? table.node(landing.node) : NONE);
  if (astray) step.reject('does not land in its piece', astray);
}
