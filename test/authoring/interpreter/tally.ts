// Counts what a series of comparisons has covered, which shows whether their agreement means anything.
import { type Comparison, disagrees } from './compare.ts';
import type { RandomModel } from './random/source.ts';

/** What is wrong in a comparison, in words. It is empty if all is well. */
export function faultsOf(model: RandomModel, { refusal, claims }: Comparison): string[] {
  if (refusal !== undefined && !model.mayBeRefused) return [`the product refuses a valid model: ${refusal}`];
  return claims
    .filter(disagrees)
    .map(({ name, product, interpreter }) => `${name}: ${product} for the product, ${interpreter} for the interpreter`);
}

function increment(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

export class Tally {
  readonly totals = {
    models: 0,
    'models explored in full': 0,
    'models cut off at a bound': 0,
    'models cut off only where an assertion or a range fails': 0,
    'claims compared exactly': 0,
    'claims compared one way, and confirmed by a run': 0,
    'claims compared one way, and not contradicted': 0,
    'claims unknown to the product': 0,
    refusals: 0,
    disagreements: 0,
  };
  /** For each feature, the number of compared models that have it, and of those that were explored in full. */
  readonly features = new Map<string, number>();
  readonly featuresExploredInFull = new Map<string, number>();
  /** For each kind of claim and verdict, how often both sides gave it. */
  readonly verdicts = new Map<string, number>();

  add(model: RandomModel, comparison: Comparison): void {
    const { totals } = this;
    totals.models += 1;
    totals.disagreements += faultsOf(model, comparison).length;
    if (comparison.refusal !== undefined) {
      totals.refusals += 1;
      return;
    }

    const inFull = !comparison.metBound && !comparison.metFailure;
    if (inFull) totals['models explored in full'] += 1;
    else if (comparison.metBound) totals['models cut off at a bound'] += 1;
    else totals['models cut off only where an assertion or a range fails'] += 1;

    for (const feature of [...model.features, ...comparison.traffic]) {
      increment(this.features, feature);
      if (inFull) increment(this.featuresExploredInFull, feature);
    }

    for (const { kind, product, interpreter } of comparison.claims) {
      if (product === 'unknown') totals['claims unknown to the product'] += 1;
      else if (inFull) totals['claims compared exactly'] += 1;
      else if (interpreter === 'unknown') totals['claims compared one way, and not contradicted'] += 1;
      else if (interpreter === product) totals['claims compared one way, and confirmed by a run'] += 1;
      if (product === interpreter && product !== 'unknown') increment(this.verdicts, `${kind} ${product}`);
    }
  }
}
