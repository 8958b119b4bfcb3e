// The part of the ranking function that depends on the states of the machines.
import type { Projection } from '../../semantics/projection.js';
import { type Machine, type Move, RECEIVE, SEND } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';

/**
 * For each machine and state, its potential: the least weight that it must send before it can receive again, and one more for
 * each move on the way. With potentials counted in, a receive is charged at once for the sends that follow it, and each of
 * those lowers the sum whatever the channels hold. Any figures would be sound.
 */
export function potentialsOf({ machines, channels }: Projection, weights: number[][], meter: Meter): number[][] {
  const costOf = ({ kind, channel, message }: Move): number =>
    1 + (kind === SEND && !channels[channel].lossy ? weights[channel][message] : 0);

  function potentials({ moves }: Machine): number[] {
    const arrivals = moves.map((): Move[] => []);
    for (const move of moves.flat()) arrivals[move.to].push(move);
    const rests = (own: Move[]): boolean => own.length === 0 || own.some(({ kind }) => kind === RECEIVE);
    const least = moves.map((own): number => (rests(own) ? 0 : Infinity));
    const lowered = [...moves.keys()].filter((state) => least[state] === 0);
    for (const state of lowered) {
      meter.spend(WORK.weighMoves(arrivals[state].length));
      for (const move of arrivals[state]) {
        if (least[state] + costOf(move) >= least[move.from]) continue;
        least[move.from] = least[state] + costOf(move);
        lowered.push(move.from);
      }
    }
    return least.map((potential) => (potential === Infinity ? 0 : potential));
  }
  return machines.map(potentials);
}
