// Explores the machines of a model and spells out their states and claims, merging no values that the model can tell apart.
import type { MachineDocument } from '../../shared/documents.js';
import { Caller, type Setup } from './calls.js';
import { claimsOf, type Spelt } from './claims.js';
import type { Code, Design, Member } from './design.js';
import { machinesOf } from './document.js';
import { Exploration } from './explore.js';
import type { Graph } from './graph.js';
import type { Guard } from './guard.js';
import { Audit } from './likeness/audit.js';
import { Constants } from './likeness/constants.js';
import { Likeness } from './likeness/likeness.js';
import { Pool } from './likeness/pool.js';
import { dependsOnSetOrder } from './likeness/set-order.js';
import { Tester } from './likeness/tester.js';
import { Variants } from './likeness/variants.js';
import { type MoveTable, lower } from './lower.js';
import { isBlindToKeyOrder } from './purity/reach.js';
import { constantsOf, type Watch } from './purity/watch.js';
import { needsOwnClaim } from './reception.js';
import { Routes } from './routes.js';
import { requireRangesApply } from './slips.js';
import { wire, type Wiring } from './wires.js';

export interface SpeltOut {
  setup: Setup;
  routes: Routes;
  graphs: Graph[];
  wiring: Wiring;
  /** Whether a claim of the expansion's own must take the place of `no-unexpected-message`. */
  replaced: boolean;
  diagrams: Map<Member, MoveTable>;
  machines: MachineDocument[];
  claims: Spelt[];
  /** A function that has not been tried on all the values merged into its arguments. */
  unsure?: Code;
  /** A function whose answers depend on the order of a set. */
  ordersSet?: Code;
}

export function spellOut(design: Design, guard: Guard, watch: Watch): SpeltOut {
  const constants = new Constants(constantsOf(design, watch.reach));
  let likeness = new Likeness(constants, isBlindToKeyOrder(watch.reach));
  for (;;) {
    const result = attempt({ design, guard, watch, likeness });
    if (result) return result;
    likeness = likeness.keeping(likeness.told!);
  }
}

/** Gives nothing if the model tells apart values that the likeness merges. */
function attempt(setup: Setup): SpeltOut | undefined {
  const { design, guard, likeness } = setup;
  const caller = new Caller(setup);
  const routes = new Routes(design);
  const pool = new Pool(likeness);
  const graphs = guard.finish(new Exploration(design, caller, routes, likeness, pool).run());

  const variants = new Variants(likeness, pool);
  const audit = new Audit(graphs, caller, likeness, variants);
  guard.finish(audit.run());
  if (likeness.told) return undefined;
  const handlerOrdersSet = guard.finish(dependsOnSetOrder(graphs, caller, likeness));

  const wiring = wire(graphs, caller.useSender);
  const replaced = !design.except.has('no-unexpected-message') && needsOwnClaim(graphs, wiring);
  const diagrams = new Map(graphs.map((graph) => [graph.member, lower(graph, wiring, !replaced)]));
  const tester = new Tester(caller, likeness, variants);
  const machines = guard.finish(machinesOf(diagrams, tester));
  const claims = guard.finish(claimsOf(design, diagrams, tester, caller.assertions));
  if (likeness.told) return undefined;

  guard.run(() => {
    likeness.constants.requireUnchanged('hasChanged');
    caller.dropped.requireNone();
    requireRangesApply(design, graphs);
  });
  const ordersSet = handlerOrdersSet ?? tester.ordersSet;
  const unsure = audit.limit.unsure ?? tester.limit.unsure;
  return { setup, routes, graphs, wiring, replaced, diagrams, machines, claims, unsure, ordersSet };
}
