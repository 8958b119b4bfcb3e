import type { Machine, System } from '../semantics/system.js';
import type { Task } from '../search/schedule/scheduler.js';
import type { Allowance } from '../support/allowance.js';
import { isSrPair } from './structure.js';

/** Whether both machines, on their round trips from home, make the same pairs of channel histories (section 6). */
export type Affinity =
  | { affine: true; errorBound: number }
  | { affine: false; witness: { machine: string; histories: Record<string, string[]> } }
  | { affine: 'unknown' };

/** Below 2^RESIDUE_BITS, so that a product is exact in a double. */
const PRIME = 67_108_859;
const RESIDUE_BITS = 26;
const TRIALS = 4;
/** Multiplications, and random values in one trial, past which the comparison is not begun. */
const MOST_WORK = 2e9;
const MOST_WEIGHTS = 5e6;

/** A value for each channel, position in its history, and message. */
type Weights = number[][][];

/** The length of each channel's history. */
type Lengths = [number, number];

/** Null unless the protocol is a pair of SR-machines. */
export async function affinityOf(system: System, allowance: Allowance): Promise<Affinity | null> {
  if (!isSrPair(system)) return null;
  return (await allowance.run(() => compareMachines(system))) ?? { affine: 'unknown' };
}

/**
 * Decides the affinity of two SR-machines (Thm 6.1), with a small chance of wrongly saying that they are affine.
 *
 * An SR-machine makes each pair of histories along at most one path, so two machines are affine exactly when they make
 * each pair equally often. Two automata with n states in all that differ in this way differ on a pair with fewer than n
 * messages (the Harju-Karhumäki theorem for multitape automata). For each two lengths, the pairs that a machine makes are
 * the monomials of a polynomial with a variable for each channel, position and message. The two polynomials are compared
 * at random points, where different ones of degree below n agree with probability below n / PRIME.
 */
function* compareMachines(system: System): Task<Affinity> {
  const { machines, channels } = system;
  const limit = machines[0].states.length + machines[1].states.length;
  const moves = machines.reduce((sum, machine) => sum + machine.moves.flat().length, limit);
  const messages = channels[0].messages.length + channels[1].messages.length;
  if (limit * limit * moves * TRIALS > MOST_WORK || limit * messages > MOST_WEIGHTS) return { affine: 'unknown' };

  for (let trial = 0; trial < TRIALS; trial++) {
    const weights: Weights = [[], []];
    for (let position = 0; position < limit; position++) {
      channels.forEach((channel, at) => weights[at].push(channel.messages.map(randomResidue)));
      yield;
    }
    const [ours, theirs] = yield* bothRoundTrips(system, weights, [limit - 1, limit - 1], limit);
    const differing = ours.flatMap((row, i) =>
      row.flatMap((value, j): Lengths[] => (value === theirs[i][j] ? [] : [[i, j]])),
    );
    if (differing.length === 0) continue;
    const shortest = differing.reduce((best, other) => (other[0] + other[1] < best[0] + best[1] ? other : best));
    return yield* witness(system, weights, shortest, limit);
  }
  return { affine: true, errorBound: (limit / PRIME) ** TRIALS };
}

/**
 * Narrows weights under which the machines differ down to one message at each position. The difference is linear in a
 * position's variables, so if it vanishes with one half of them, it does not with the other.
 */
function* witness(system: System, weights: Weights, lengths: Lengths, limit: number): Task<Affinity> {
  function* totals(): Task<number[]> {
    return (yield* bothRoundTrips(system, weights, lengths, limit)).map((rows) => rows[lengths[0]][lengths[1]]);
  }
  const histories: [string, string[]][] = [];
  for (const [channel, { name, messages }] of system.channels.entries()) {
    const word: string[] = [];
    for (let position = 0; position < lengths[channel]; position++) {
      const values = weights[channel][position];
      const keep = (from: number, to: number): void => {
        weights[channel][position] = values.map((value, message) => (message >= from && message < to ? value : 0));
      };
      let [from, to] = [0, messages.length];
      while (to - from > 1) {
        const middle = (from + to) >> 1;
        keep(from, middle);
        const [ours, theirs] = yield* totals();
        if (ours === theirs) from = middle;
        else to = middle;
      }
      keep(from, to);
      word.push(messages[from]);
    }
    histories.push([name, word]);
  }
  const [ours] = yield* totals();
  const maker = system.machines[ours === 0 ? 1 : 0];
  return { affine: false, witness: { machine: maker.name, histories: Object.fromEntries(histories) } };
}

function randomResidue(): number {
  for (;;) {
    const value = crypto.getRandomValues(new Uint32Array(1))[0] % 2 ** RESIDUE_BITS;
    if (value < PRIME) return value;
  }
}

function* bothRoundTrips({ machines }: System, weights: Weights, lengths: Lengths, limit: number): Task<number[][][]> {
  return [
    yield* roundTrips(machines[0], weights, lengths, limit),
    yield* roundTrips(machines[1], weights, lengths, limit),
  ];
}

/** For each two lengths up to `lengths`, with a sum below `limit`, the total weight of the paths from home to home. */
function* roundTrips(
  { moves, initial: [home] }: Machine,
  weights: Weights,
  lengths: Lengths,
  limit: number,
): Task<number[][]> {
  // A row has, for each length of the second history that some path reaches, the weight of the paths to each state.
  type Row = (Float64Array | undefined)[];
  const cell = (row: Row, j: number): Float64Array => (row[j] ??= new Float64Array(moves.length));
  const totals: number[][] = [];
  let row: Row = [];
  cell(row, 0)[home] = 1;
  for (let i = 0; i <= lengths[0]; i++) {
    const next: Row = [];
    totals.push([]);
    for (let j = 0; j <= lengths[1] && i + j < limit; j++) {
      totals[i].push(row[j]?.[home] ?? 0);
      row[j]?.forEach((weight, state) => {
        if (weight === 0) return;
        for (const { channel, message, to } of moves[state]) {
          const target = channel === 0 ? cell(next, j) : cell(row, j + 1);
          target[to] = (target[to] + weight * weights[channel][channel === 0 ? i : j][message]) % PRIME;
        }
      });
    }
    row = next;
    yield;
  }
  return totals;
}
