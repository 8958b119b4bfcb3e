// Asks the product and the interpreter about one model. The product is used only through its public entries.
import { model } from '../../../generator/authoring/entry.ts';
import { expand, InputError, prove } from '../../../generator/index.ts';
import { failOnFault } from '../../support/engines.ts';
import type { Parameters } from './builder.ts';
import { DEFAULT_CLAIMS, failureClaim } from './claims.ts';
import { decide } from './decide.ts';
import type { Bounds } from './explore.ts';
import { type Body, BOUNDS, interpret } from './interpret.ts';
import { trafficOf } from './traffic.ts';

/** How hard each side tries. Neither looks at the time, so the verdicts are the same on every machine. */
export interface Effort {
  budget: number;
  bounds: Bounds;
}

const THOROUGH: Effort = { budget: 2_000_000, bounds: BOUNDS };
export const QUICK: Effort = { budget: 200_000, bounds: { queueLength: 4, states: 1000 } };

export interface ComparedClaim {
  name: string;
  kind: string;
  /** Each side's verdict, or `absent` if the model has no such claim for that side. */
  product: string;
  interpreter: string;
}

export interface Comparison {
  /** Why the product refuses the model, if it does. No claim is compared then. */
  refusal?: string;
  metBound: boolean;
  metFailure: boolean;
  traffic: Set<string>;
  claims: ComparedClaim[];
}

export function disagrees({ product, interpreter }: ComparedClaim): boolean {
  if (product === 'absent' || interpreter === 'absent') return true;
  return product !== 'unknown' && interpreter !== 'unknown' && product !== interpreter;
}

async function productVerdicts(body: Body, set: Parameters, budget: number): Promise<Map<string, string>> {
  const { claims } = await prove(expand(model('A model', body), { set }), {
    threads: false,
    budget,
    onWarning: failOnFault,
  });
  // The two names stand for one claim: that no message is unexpected, though some may wait.
  const plainName = (name: string) => (name === 'no-unhandled-message' ? 'no-unexpected-message' : name);
  return new Map(claims.map(({ name, verdict }) => [plainName(name), verdict]));
}

export async function compare(body: Body, parameters: Parameters = {}, effort = THOROUGH): Promise<Comparison> {
  const { graph, claims } = interpret(body, parameters, effort.bounds);
  const { metBound, metFailure } = graph;
  const comparison: Comparison = { metBound, metFailure, traffic: trafficOf(graph), claims: [] };
  let verdicts: Map<string, string>;
  try {
    verdicts = await productVerdicts(body, parameters, effort.budget);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...comparison, refusal: error.reason };
  }

  for (const { name, kind, verdict } of claims) {
    comparison.claims.push({ name, kind, product: verdicts.get(name) ?? 'absent', interpreter: verdict });
    verdicts.delete(name);
  }
  // The product may also know of assertions that run only in situations which the interpreter did not meet.
  for (const [name, product] of verdicts) {
    if ([...DEFAULT_CLAIMS, 'can-finish'].includes(name)) {
      comparison.claims.push({ name, kind: name, product, interpreter: 'absent' });
    } else {
      const { kind, property } = failureClaim(name, 'assert');
      comparison.claims.push({ name, kind, product, interpreter: decide(graph, property) });
    }
  }
  return comparison;
}
