// Ranks: from every state of a table, steps that are sure to be possible lead to the exits of each stage.
import type { Claim } from '../shared/claims.js';
import type { Choice, Cover, Piece, Proof, Step, Weights } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { AllBut } from './all-but.js';
import { PRICE } from './context.js';
import type { Filter, Placed } from './filter.js';
import { inStates, rewriting } from './folded.js';
import { effectOf } from './moves.js';
import { atHeads } from './priorities.js';
import type { Consistent } from './proof.js';
import { type GlobalState, reject } from './rejection.js';
import type { Entry, Table } from './table.js';
import { targetOf } from './targets.js';
import { partsOf } from './violations.js';

/** Checks that a step is possible in all that a piece owns, and that it lands lower among the rows of its stage. */
type CheckPiece = (owned: Entry, piece: Exclude<Piece, [string]>, rows: Map<number, Piece[]>, weights: Weights) => void;

const offsetOf = (piece: Piece): number => piece[1] ?? -Infinity;

/** Rank: checks every stage. Gives the exits of each, as their entries with only the contents that they own. */
export function checkStages(table: Table, { stages = [], steps = [], synchronous }: Proof): Entry[][] {
  if (synchronous?.length) reject('rank', 'the proof also has synchronous channels');
  const entries = new Map([...table.entries.values()].map((entry) => [entry.index, entry]));
  // The pieces of an entry that have one step share its filters, and so their memos.
  const byStep = new Map<string, CheckPiece>();
  const exits: Entry[][] = [];
  for (const { after, weights = {}, rows: listed } of stages) {
    const [rows, reached] = [new Map(listed), [] as Entry[]];
    const starts = after === undefined ? entries.values() : exits.at(after);
    for (const start of table.context.each(starts ?? reject('rank', 'a stage follows a later one'), PRICE.keep)) {
      const last = rows.get(start.index)?.at(-1);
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
        const owned = { ...entry, set: table.node(piece[0]), except: before && table.node(before[0]) };
        const key = `${index} ${piece[2]}`;
        if (piece.length > 1 && !byStep.has(key)) byStep.set(key, stepAt(table, entry, steps.at(piece[2]!)));
        if (piece.length === 1) reached.push(owned);
        else byStep.get(key)!(owned, piece, rows, weights);
      }
    }
    exits.push(reached);
  }
  return exits;
}

/** Checks what does not depend on a piece's contents. The step is followed, and sure to be possible, outside its bars. */
function stepAt(table: Table, { known, leaves, tree }: Entry, step?: Choice): CheckPiece {
  const { context, kept, filters } = table;
  const { machine, send, receive, on, lost, partner } = step ?? reject('rank', 'a piece names no step');
  const moves: Step[] = [];
  function stop(why: string, at?: GlobalState): never {
    const move = moves.find(({ from }) => from === (at?.state[machine] ?? known.get(machine)));
    reject('rank', `the step of ${show(machine)} ${why}`, at ?? known, move && { ...move, lost });
  }
  /** The chosen move of each state that the machine can be in. */
  function chosen({ machine, send, receive, nth = 0 }: Choice): Step[] {
    if (!table.visible.has(machine)) stop('is of a hidden machine');
    const fits = (move: Step): boolean => move.send === send && move.receive === receive && move.on === on;
    const states = known.has(machine) ? [known.get(machine)!] : context.states(machine);
    const found = states.flatMap((from) => context.moves(machine, from).filter(fits)[nth] ?? []);
    return found.length > 0 ? found : stop('is not a move');
  }
  for (const move of [...chosen(step!), ...(partner ? chosen({ ...partner, receive: send }) : [])]) moves.push(move);
  const capacity = on ? context.channel(on).capacity : undefined;
  if (lost && !(send && context.channel(on!).lossy)) stop('cannot lose a message');
  const joined = capacity === 0 && !lost;
  if (joined ? !send || !partner || partner.machine === machine : partner) stop('has a wrong partner, or lacks one');
  const canWait = on && !lost && (receive || capacity !== undefined);
  if (canWait && !kept.has(on)) stop('is on a forgotten channel, where it may have to wait');

  const bars = new Map<Filter, string>();
  const bar = (tests: Placed[], why: string): unknown => bars.set(filters.compile(tests), why);
  for (const { heads, active } of context.each(tree ? leaves : []))
    if (!active.has(machine)) bar(atHeads(table, heads!), 'is not followed here');
  if (canWait && !joined) {
    const waiting = receive ? { heads: new AllBut(context, on, [receive]) } : { atLeast: capacity };
    bar(table.place([[on, waiting]]), 'may have to wait');
  }
  const sources = new Set(moves.map(({ from }) => from));
  const others = table.rows.folded && context.states(machine).filter((state) => !sources.has(state));
  if (others) bar([inStates(table, machine, others)], 'is not a move');
  const onChannel = on && !lost && !joined ? table.place([[on, effectOf(step!, capacity)]]) : [];
  const effect = filters.compile(table.rows.folded ? [...onChannel, rewriting(table, moves)] : onChannel);

  return (owned, [, offset, , lands], rows, weights) => {
    const ruleOut = (why: string, found?: GlobalState): void => found && stop(why, found);
    for (const [barred, why] of context.each(bars)) ruleOut(why, table.escape(owned, barred));
    const landing = rows.get(table.entryAt(known, moves)?.index ?? -1)?.at(lands);
    const weight = onChannel.length > 0 ? (own(own(weights, on), send ?? receive) ?? 0) : 0;
    const after = landing ? offsetOf(landing) + (send ? weight : -weight) : -Infinity;
    if (after >= offset) stop('does not lower the rank', table.escape(owned, []));
    ruleOut('does not land in its piece', table.escape(owned, effect, landing && table.node(landing[0])));
  };
}

const own = <T>(record: Record<string, T> = {}, name = ''): T | undefined =>
  Object.hasOwn(record, name) ? record[name] : undefined;

/** Exit: at each leaf, one alternative of each covered target holds throughout an exit, while the active stand still. */
export function checkExits({ table, meet }: Consistent, stages: Entry[][], claim: Claim, cover: Cover): void {
  const { context } = table;
  if (cover.when) reject('coverage', 'a cover of this claim cannot have "when"');
  const exits = stages.at(cover.stage ?? 0) ?? reject('rank', 'the cover names no stage');
  const listed = new Set(cover.parts);
  for (const part of partsOf(context, claim).filter((part) => !cover.parts || listed.has(part))) {
    const { missed } = targetOf(context, claim, part, cover.words);
    for (const exit of context.each(exits)) {
      for (const leaf of context.each(exit.leaves)) {
        const misses = missed.map((goal) => meet(exit, goal(exit.tree ? leaf.active : table.visible), leaf));
        if (misses.every(Boolean)) reject('exit', `the target of ${show(part)} may not hold here, or last`, misses[0]);
      }
    }
  }
}
