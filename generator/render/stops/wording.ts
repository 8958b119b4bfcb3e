import { show } from '../../../shared/errors.js';
import type { Remark } from '../../diagnosis/explain.js';
import type { Consequence } from '../../diagnosis/stops/consequence.js';

/** One sentence for beside the verdict. */
export function describeConsequence({ failure, broken, shown }: Consequence): string {
  const follows = shown ? 'follows' : 'may follow';
  return `this ${follows} from the failure of ${show(broken)}, which stops ${show(failure.machine)}; mend that first`;
}

/** The remarks on a run, with the stop as their cause. `isTold` says whether they have followed the run as far as that. */
export function blamingStop(remarks: Remark[], { failure, further, broken }: Consequence, isTold: boolean): Remark[] {
  const stops = further.length === 0 || isTold ? 'has stopped, since' : 'stops further on, where';
  const cause = `${show(failure.machine)} ${stops} ${show(broken)} fails`;
  return remarks.map(([label, lines]) => [label, label === 'cause' ? [cause] : lines]);
}
