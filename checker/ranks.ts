// Ranks: from every state of a table, steps that are sure to be possible lead to the exits of each stage.
import type { Claim } from '../shared/claims.js';
import type { Choice, Cover, Piece, Proof, Step, Weights } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { PRICE } from './context.js';
import type { Placed } from './filter.js';
import { inStates, rewriting } from './folded.js';
import { effectOf } from './moves.js';
import type { Consistent } from './proof.js';
import { type GlobalState, reject } from './rejection.js';
import type { Entry, Slice, Table } from './table.js';
import { targetOf } from './targets.js';
import { partsOf } from './violations.js';

/** The contents that a piece has and the piece before it lacks. */
export type Part = Slice & { entry: Entry };

const offsetOf = (piece: Piece): number => piece[1] ?? -Infinity;

/** Rank: checks every stage, and gives the exits of each. */
export function checkStages(checked: Consistent, { stages = [], steps = [], synchronous }: Proof): Part[][] {
  const { table } = checked;
  if (synchronous?.length) reject('rank', 'the proof also has synchronous channels');
  const everything = [...table.entries.values()].map((entry): Part => ({ ...entry, entry }));
  const entries = new Map(everything.map(({ entry }) => [entry.index, entry]));
  const exits: Part[][] = [];
  for (const { after, weights = {}, rows: listed } of stages) {
    const [rows, own] = [new Map(listed), [] as Part[]];
    const starts =
      after === undefined ? everything : (exits.at(after) ?? reject('rank', 'a stage follows a later one'));
    for (const start of table.context.each(starts, PRICE.keep)) {
      const last = rows.get(start.entry.index)?.at(-1);
      const unranked = table.escape(start, [], last && table.node(last[0]));
      if (unranked) reject('rank', 'this global state has no rank', unranked);
    }
    for (const [index, pieces] of rows) {
      // No step lands in the row of an entry that is ignored.
      const entry = entries.get(index);
      if (!entry) continue;
      for (const [at, piece] of pieces.entries()) {
        const before = at > 0 ? pieces[at - 1] : undefined;
        if (before && offsetOf(before) > offsetOf(piece)) reject('rank', 'the offsets do not ascend', entry.known);
        const part = { entry, known: entry.known, set: table.node(piece[0]), except: before && table.node(before[0]) };
        if (piece.length === 1) {
          own.push(part);
          continue;
        }
        const { moves, actions, change } = checkPossible(checked, part, steps.at(piece[2]), weights);
        const landing = rows.get(table.entryAt(entry.known, moves)?.index ?? -1)?.at(piece[3]);
        if (landing && offsetOf(landing) + change >= piece[1])
          reject('rank', 'a step does not lower the rank', entry.known);
        const astray = table.escape(part, actions, landing && table.node(landing[0]));
        if (astray) reject('rank', 'a step does not land in its piece', astray);
      }
    }
    exits.push(own);
  }
  return exits;
}

/** What a step does: its moves of machines in rows, its actions on places, and its change of the weighted count. */
type Effect = { moves: Step[]; actions: Placed[]; change: number };

/** The step is followed, and really possible, throughout the part. */
function checkPossible({ table, leaves }: Consistent, part: Part, step: Choice | undefined, weights: Weights): Effect {
  const { context, kept } = table;
  const { machine, send, receive, on, lost, partner } = step ?? reject('rank', 'a piece names no step');
  const stop = (why: string, at?: GlobalState): never =>
    reject('rank', `the step of ${show(machine)} ${why}`, at ?? part.known);
  function ruleOut(tests: Placed[], why: string): void {
    const found = table.escape(part, tests);
    if (found) stop(why, found);
  }

  const effect: Effect = { moves: [], actions: [], change: 0 };
  for (const mover of [step!, ...(partner ? [{ ...partner, receive: send, on }] : [])]) {
    if (!table.visible.has(mover.machine)) stop('is of a hidden machine');
    const state = part.known.get(mover.machine);
    const states = state === undefined ? context.states(mover.machine) : [state];
    const moves = states.flatMap((from) => chosen(table, mover, from) ?? []);
    if (moves.length === 0) stop('is not a move');
    if (state !== undefined) effect.moves.push(moves[0]);
    else {
      const lacking = states.filter((from) => !chosen(table, mover, from));
      ruleOut([inStates(table, mover.machine, lacking)], 'is not a move');
      effect.actions.push(rewriting(table, moves));
    }
  }
  const idle = context
    .each(leaves.get(part.entry) ?? [])
    .filter(({ entry, active }) => entry.tree && !active.has(machine));
  for (const { heads } of idle) ruleOut(table.place([], heads), 'is not followed here');

  const capacity = on === undefined ? undefined : context.channel(on).capacity;
  if (lost && !(send && context.channel(on!).lossy)) stop('cannot lose a message');
  const joined = capacity === 0 && !lost;
  if (joined ? !send || !partner || partner.machine === machine : partner) stop('has a wrong partner, or lacks one');
  if (!on || lost) return effect;
  if (!kept.has(on) && (receive || capacity !== undefined))
    stop('is on a forgotten channel, where it may have to wait');
  if (joined || !kept.has(on)) return effect;

  const otherHeads = new Set([null, ...context.messages(on)].filter((head) => head !== receive));
  if (receive || capacity)
    ruleOut(table.place([[on, receive ? { heads: otherHeads } : { atLeast: capacity }]]), 'may have to wait');
  effect.actions.push(...table.place([[on, effectOf({ send, receive }, capacity)]]));
  const [ofChannel, message] = [Object.hasOwn(weights, on) ? weights[on] : {}, (send ?? receive)!];
  return { ...effect, change: Object.hasOwn(ofChannel, message) ? (send ? 1 : -1) * ofChannel[message] : 0 };
}

function chosen({ context }: Table, { machine, send, receive, on, nth = 0 }: Choice, state: string): Step | undefined {
  return context.moves(machine, state).filter((m) => m.send === send && m.receive === receive && m.on === on)[nth];
}

/** Exit: at each leaf, one alternative of each covered target holds throughout an exit, while the active stand still. */
export function checkReached({ table, leaves, meet }: Consistent, stages: Part[][], claim: Claim, cover: Cover): void {
  const { context } = table;
  if (cover.when) reject('coverage', 'a cover of this claim cannot have "when"');
  const exits = stages.at(cover.stage ?? 0) ?? reject('rank', 'the cover names no stage');
  const [all, listed] = [partsOf(context, claim), new Set(cover.parts)];
  for (const part of cover.parts ? all.filter((part) => listed.has(part)) : all) {
    const { missed } = targetOf(context, claim, part, cover.words);
    for (const exit of context.each(exits)) {
      for (const leaf of context.each(leaves.get(exit.entry) ?? [])) {
        const misses = missed.map((goal) => meet(exit, leaf, goal(exit.entry.tree ? leaf.active : table.visible)));
        if (misses.every((miss) => miss))
          reject('exit', `the target of ${show(part)} may not hold here, or last`, misses[0]);
      }
    }
  }
}
