// Ranks: from every state of a table, steps that are sure to be possible lead to the exits of each stage.
import type { Claim } from '../shared/claims.js';
import type { Choice, Cover, Piece, Proof, Step, Weights } from '../shared/documents.js';
import { show } from '../shared/errors.js';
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

/** A step at an entry: its moves, its `effect`, the `sign` of its message's weight, and the contents that bar it. */
type Plan = { moves: Step[]; effect: Filter; sign: number; bars: [why: string, contents: Filter][] };

const offsetOf = (piece: Piece): number => piece[1] ?? -Infinity;

/** Rank: checks every stage. Gives the exits of each, as their entries with only the contents that they own. */
export function checkStages(table: Table, { stages = [], steps = [], synchronous }: Proof): Entry[][] {
  if (synchronous?.length) reject('rank', 'the proof also has synchronous channels');
  const entries = new Map([...table.entries.values()].map((entry) => [entry.index, entry]));
  const plans = new Map<string, Plan>();
  const exits: Entry[][] = [];
  for (const { after, weights = {}, rows: listed } of stages) {
    const [rows, reached] = [new Map(listed), [] as Entry[]];

    /** The step is possible in all that a piece owns, and lands lower. */
    function checkPiece(owned: Entry, [, offset, number, lands]: Exclude<Piece, [string]>): void {
      const [key, step] = [`${owned.index} ${number}`, steps.at(number) ?? reject('rank', 'a piece names no step')];
      const { moves, effect, sign, bars } = plans.get(key) ?? plans.set(key, planOf(table, owned, step)).get(key)!;
      const ruleOut = (why: string, at?: GlobalState): void =>
        at && refuse(table, owned, `the step of ${show(step.machine)} ${why}`, moves, at);
      for (const [why, contents] of bars) ruleOut(why, table.escape(owned, contents));
      const landing = rows.get(table.entryAt(owned.known, moves)?.index ?? -1)?.at(lands);
      const change = sign * (own(own(weights, step.on), step.send ?? step.receive) ?? 0);
      if (landing && offsetOf(landing) + change >= offset)
        refuse(table, owned, 'a step does not lower the rank', moves);
      ruleOut('does not land in its piece', table.escape(owned, effect, landing && table.node(landing[0])));
    }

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
        if (piece.length === 1) reached.push(owned);
        else checkPiece(owned, piece);
      }
    }
    exits.push(reached);
  }
  return exits;
}

/** Rejects a step, with a global state that its piece owns and the move that it has there. */
function refuse(table: Table, owned: Entry, why: string, moves: Step[] = [], at = table.escape(owned, [])): never {
  const move = moves.find(({ machine, from }) => from === at?.state[machine]);
  reject('rank', why, at ?? owned.known, move);
}

const own = <T>(record: Record<string, T> = {}, name = ''): T | undefined =>
  Object.hasOwn(record, name) ? record[name] : undefined;

/** Outside its bars, the step is followed at the entry and is sure to be possible. */
function planOf(table: Table, owned: Entry, step: Choice): Plan {
  const [{ context, kept, filters }, { known, leaves, tree }] = [table, owned];
  const { machine, send, receive, on, lost, partner } = step;
  const stop = (why: string): never => refuse(table, owned, `the step of ${show(machine)} ${why}`);
  /** The chosen move of each state that the machine can be in. */
  function chosen({ machine, send, receive, nth = 0 }: Choice): Step[] {
    if (!table.visible.has(machine)) stop('is of a hidden machine');
    const fits = (move: Step): boolean => move.send === send && move.receive === receive && move.on === on;
    const states = known.has(machine) ? [known.get(machine)!] : context.states(machine);
    const moves = states.flatMap((from) => context.moves(machine, from).filter(fits)[nth] ?? []);
    return moves.length > 0 ? moves : stop('is not a move');
  }
  const moves = [...chosen(step), ...(partner ? chosen({ ...partner, receive: send }) : [])];
  const capacity = on ? context.channel(on).capacity : undefined;
  if (lost && !(send && context.channel(on!).lossy)) stop('cannot lose a message');
  const joined = capacity === 0 && !lost;
  if (joined ? !send || !partner || partner.machine === machine : partner) stop('has a wrong partner, or lacks one');
  const canWait = on && !lost && (receive || capacity !== undefined);
  if (canWait && !kept.has(on)) stop('is on a forgotten channel, where it may have to wait');

  const idle = tree ? context.each(leaves).filter(({ active }) => !active.has(machine)) : [];
  const bars = idle.map(({ heads }): [string, Placed[]] => ['is not followed here', atHeads(table, heads!)]);
  if (canWait && !joined) {
    const heads = new Set([null, ...context.messages(on)].filter((head) => head !== receive));
    bars.push(['may have to wait', table.place([[on, receive ? { heads } : { atLeast: capacity }]])]);
  }
  const actions = on && !lost && !joined ? table.place([[on, effectOf(step, capacity)]]) : [];
  const sign = actions.length === 0 ? 0 : send ? 1 : -1;
  if (table.rows.folded) {
    const sources = new Set(moves.map(({ from }) => from));
    const others = context.states(machine).filter((state) => !sources.has(state));
    bars.push(['is not a move', [inStates(table, machine, others)]]);
    actions.push(rewriting(table, moves));
  }
  return { moves, effect: filters.compile(actions), sign, bars: bars.map(([why, bar]) => [why, filters.compile(bar)]) };
}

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
