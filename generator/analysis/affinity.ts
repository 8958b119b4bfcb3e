import type { Machine, System } from '../model/system.js';

/** Whether both machines, on their round trips from home, make the same pairs of channel histories (section 6). */
export type Affinity =
  | { affine: true; errorBound: number }
  | { affine: false; witness: { machine: string; histories: Record<string, string[]> } }
  | { affine: 'unknown' };

/** Below 2^26, so that a product is exact in a double. */
const PRIME = 67_108_859;
const TRIALS = 4;
const MOST_WORK = 2e9;

/** A value for each channel, position in its history, and message. */
type Weights = number[][][];

/**
 * Decides the affinity of two SR-machines (Thm 6.1), with a small chance of wrongly saying that they are affine.
 *
 * An SR-machine makes each pair of histories along at most one path, so two machines are affine exactly when they make
 * each pair equally often. Two automata with n states in all that differ in this way differ on a pair with fewer than n
 * messages (the Harju-Karhumäki theorem for multitape automata). For each two lengths, the pairs that a machine makes are
 * the monomials of a polynomial with a variable for each channel, position and message. The two polynomials are compared
 * at random points, where different ones of degree below n agree with probability below n / PRIME.
 */
export function affinity(system: System): Affinity {
  const { machines, channels } = system;
  const limit = machines[0].states.length + machines[1].states.length;
  const moves = machines.reduce((sum, machine) => sum + machine.moves.flat().length, limit);
  if (limit * limit * moves * TRIALS > MOST_WORK) return { affine: 'unknown' };

  const trials = Array.from({ length: TRIALS }, (): Weights =>
    channels.map(({ messages }) => Array.from({ length: limit }, () => messages.map(randomResidue))),
  );
  const differing = (weights: Weights, lengths: number[]): number[][] => {
    const [ours, theirs] = machines.map((machine) => roundTrips(machine, weights, lengths, limit));
    return ours.flatMap((row, i) => row.flatMap((value, j) => (value === theirs[i][j] ? [] : [[i, j]])));
  };
  const found = trials.flatMap((weights) =>
    differing(weights, [limit - 1, limit - 1]).map((lengths) => ({ weights, lengths })),
  );
  if (found.length === 0) return { affine: true, errorBound: (limit / PRIME) ** TRIALS };

  // The difference is linear in each position's variables, so one message at that position must keep it from vanishing.
  const total = ({ lengths }: (typeof found)[0]): number => lengths[0] + lengths[1];
  const { weights, lengths } = found.reduce((best, other) => (total(other) < total(best) ? other : best));
  const histories = channels.map(({ name, messages }, channel) => {
    const word = weights[channel].slice(0, lengths[channel]).map((values) =>
      messages.find((_, message) => {
        values.fill(0)[message] = 1;
        return differing(weights, lengths).some(([i, j]) => i === lengths[0] && j === lengths[1]);
      })!,
    );
    return [name, word] as const;
  });
  const maker = machines.find((machine) => roundTrips(machine, weights, lengths, limit)[lengths[0]][lengths[1]] !== 0)!;
  return { affine: false, witness: { machine: maker.name, histories: Object.fromEntries(histories) } };
}

function randomResidue(): number {
  for (;;) {
    const value = crypto.getRandomValues(new Uint32Array(1))[0] >>> 6;
    if (value < PRIME) return value;
  }
}

/** For each two lengths up to `lengths`, with a sum below `limit`, the total weight of the paths from home to home. */
function roundTrips(
  { moves, initial: [home] }: Machine,
  weights: Weights,
  lengths: number[],
  limit: number,
): number[][] {
  const blank = (): Float64Array[] => Array.from({ length: lengths[1] + 2 }, () => new Float64Array(moves.length));
  const totals: number[][] = [];
  let row = blank();
  row[0][home] = 1;
  for (let i = 0; i <= lengths[0]; i++) {
    const next = blank();
    totals.push([]);
    for (let j = 0; j <= lengths[1] && i + j < limit; j++) {
      totals[i].push(row[j][home]);
      row[j].forEach((weight, state) => {
        if (weight === 0) return;
        for (const { channel, message, to } of moves[state]) {
          const target = channel === 0 ? next[j] : row[j + 1];
          target[to] = (target[to] + weight * weights[channel][channel === 0 ? i : j][message]) % PRIME;
        }
      });
    }
    row = next;
  }
  return totals;
}
