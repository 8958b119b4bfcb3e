import type { Claim } from '../../../shared/claims.js';
import { describeLeftOut } from '../chosen-claims.js';
import type { Export } from '../export.js';
import { MOST_OPTIMISED, VECTOR_SIZE } from './limits.js';

export const INVERTED =
  'the claim is that a state is reachable, so it holds if spin reports an assertion violation, not if it reports none';

export const isInverted = (claims: Claim[]): boolean => claims.some(({ kind }) => kind === 'reachable');

/** The comments that say what an answer of spin means, and how to get one. */
export function heading({ system, claims, leftOut, bound }: Export, size: number): string[] {
  const flags = `${size > MOST_OPTIMISED ? '-O0' : '-O1'} -DSAFETY -DNOREDUCE -DVECTORSZ=${VECTOR_SIZE}`;
  const declared = system.channels.filter(({ capacity }) => capacity < Infinity).length;
  const exact = declared > 0 && declared === system.channels.length;
  const depth = 'If pan says that the search depth is too small, its search is not complete: raise -m.';
  const which = declared > 0 ? 'Each channel without a capacity' : 'Each channel';
  const scope = exact
    ? ['/* Each channel has its declared capacity, so a complete search decides the claims.', `   ${depth}`]
    : [
        `/* ${which} holds at most ${bound} messages. A violation found here is real; the absence of one says nothing about`,
        `   longer channels. ${depth}`,
      ];
  return [
    ...scope,
    `   Check with: spin -a FILE && cc ${flags} -o pan pan.c && ./pan -m1000000 */`,
    ...(isInverted(claims) ? [`/* Note: ${INVERTED}. */`] : []),
    ...(leftOut.length > 0 ? [`/* Claims ${describeLeftOut(leftOut)} */`] : []),
    ...(exact ? [] : [`#define BOUND ${bound}`]),
  ];
}
