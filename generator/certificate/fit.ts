import type { CertificateDocument } from '../../shared/documents.js';
import { InputError } from '../../shared/errors.js';
import { type Allowance, Stopped } from '../support/allowance.js';
import { restrictTo } from './merge.js';
import { InternalError } from './seal.js';
import { smallestFirst } from './sizes.js';

/** The share of the time for checking everything at once. The rest is for finding a part that fits. */
const WHOLE_SHARE = 0.6;
/** Once this many claims have failed to fit on their own, the larger ones are not tried. */
const MOST_REFUSED = 32;
const GROWTH = 4;

export interface Fitted<T> {
  /** Missing if nothing fits. */
  sealed?: T;
  /** If some claims were left out, why. */
  shortfall?: string;
}

/**
 * Has `seal` check as much of a certificate as the checker's limits and the time allow: all of it if possible, and
 * otherwise the `foremost` claims and then the others, smallest first. `seal` gets a part, and the claims that it answers.
 * With `onFault`, a claim that the checker rejects is left out too.
 */
export function sealWhatFits<T>(
  certificate: CertificateDocument,
  seal: (part: CertificateDocument, claims: Set<string>) => T,
  allowance: Allowance,
  foremost: readonly string[] = [],
  onFault?: (fault: InternalError) => void,
): Fitted<T> {
  const fitted: Fitted<T> = {};
  function fits(names: string[], within: Allowance): boolean {
    const claims = new Set(names);
    try {
      const result = within.attempt(() => seal(restrictTo(certificate, claims), claims));
      if (result instanceof Stopped) fitted.shortfall = `${result.reason} while its certificate was checked`;
      else fitted.sealed = result;
      return !(result instanceof Stopped);
    } catch (error) {
      if (error instanceof InternalError && onFault) {
        onFault(error);
        return false;
      }
      if (!(error instanceof InputError && error.limit)) throw error;
      fitted.shortfall = `its certificate is past --max-${error.limit}; try raising that limit`;
      return false;
    }
  }

  const bySize = smallestFirst(certificate);
  const order = [...new Set([...foremost.filter((name) => bySize.includes(name)), ...bySize])];
  if (fits(order, allowance.part(WHOLE_SHARE))) return fitted;

  let kept: string[] = [];
  let [next, stride, refused] = [0, 1, 0];
  while (next < order.length && refused < MOST_REFUSED && allowance.secondsLeft > 0) {
    const group = order.slice(next, next + stride);
    if (fits([...kept, ...group], allowance)) {
      kept = [...kept, ...group];
      next += group.length;
      stride *= GROWTH;
    } else if (group.length > 1) stride = Math.ceil(group.length / GROWTH);
    else [next, stride, refused] = [next + 1, 1, refused + 1];
  }
  return fitted;
}
