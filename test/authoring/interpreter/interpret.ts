// A direct interpreter of models: a second opinion on their expansion, which no certificate covers.
//
// It is written from docs/reference/models.md and docs/reference/protocols.md, and must share no code with generator/authoring/, since a
// common mistake would cancel out. Where the two disagree, the manual decides. It takes a model to be well formed, and
// reports none of the errors that the manual lists.
import { Behaviour } from './behaviour.ts';
import { Builder, type Parameters } from './builder.ts';
import { type Claim, claimsOf } from './claims.ts';
import { decide, type Verdict } from './decide.ts';
import { type Bounds, explore, type Graph } from './explore.ts';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- one body is run against two unrelated builders
export type Body = (m: any) => void;

export interface Interpretation {
  graph: Graph;
  claims: (Claim & { verdict: Verdict })[];
}

export const BOUNDS: Bounds = { queueLength: 6, states: 4000 };

export function interpret(body: Body, parameters: Parameters = {}, bounds = BOUNDS): Interpretation {
  const model = new Builder(parameters);
  body(model);
  const behaviour = new Behaviour(model);
  const graph = explore(behaviour, bounds);
  const claims = claimsOf(model, behaviour, graph);
  return { graph, claims: claims.map((claim) => ({ ...claim, verdict: decide(graph, claim.property) })) };
}
