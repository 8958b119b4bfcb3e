// Live goals, by enumeration. If the states run out, every one of them leads to a bottom component of the graph.
import { entriesFrom } from '../../invariant/from-states.js';
import { Store } from '../../sets/store.js';
import type { Refutation } from '../../certificate/finding.js';
import { Priorities } from '../../invariant/priorities.js';
import { Violations } from '../../invariant/violations.js';
import type { MachineId } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import type { Findings } from '../findings.js';
import type { Task } from '../schedule/scheduler.js';
import { Graph } from './graph.js';
import { hangAfter, HangCandidates } from './hangs.js';
import { eachScope, type Scope } from './scopes.js';
import { isStable, toursOf } from './tours.js';
import { FINITE_RANKS } from '../schedule/tuning.js';

/** Proves the goals by ranks if the graph is finite, and refutes those for which it finds a hang on the way. */
export const finiteRanks = eachScope(enumerate);

function* enumerate({ findings, projection, goals, policy }: Scope, meter: Meter): Task<undefined> {
  const { isOpen } = findings;
  const store = new Store(meter);
  const graph = new Graph(projection, meter, policy && new Priorities(projection, [], policy, meter));
  const targets = goals.map((goal) => new Violations(goal, projection, store));
  const candidates = new HangCandidates(findings, graph, targets);
  const open = (): Violations[] => targets.filter(({ goal }) => isOpen(goal));

  let most = FINITE_RANKS.firstLook;
  for (let round = 0; open().length > 0; round++) {
    yield* graph.explore(most);
    const bottoms = graph.bottoms();
    const ignored: Ignored[] = [];
    for (const bottom of bottoms) {
      for (const target of yield* missedIn(graph, bottom, open(), meter)) {
        if (!isOpen(target.goal)) continue;
        // Few at first, since each multiplies the interleavings.
        const places = ignoredIn(graph, bottom, target, 2 ** (round >> 1));
        for (const place of places) ignored.push(place);
        if (places.length > 0) continue;
        const hang = yield* hangAfter(findings, target.goal, graph.pathTo(bottom[0]));
        // This is a hang, so only a lack of memory can leave it without a proof.
        if (!hang) return undefined;
        findings.record(hang);
      }
    }
    if (ignored.length > 0) yield* activate(graph, ignored, meter);
    else if (graph.complete) return yield* proveByTours(findings, graph, bottoms, open(), store);
    if (graph.successors.length < most) continue;
    const found = (hang: Refutation): void => findings.record(hang);
    yield* candidates.examine({
      states: FINITE_RANKS.settledPart * most,
      work: FINITE_RANKS.candidateWork * most,
      wanted: isOpen,
      found,
    });
    most *= FINITE_RANKS.growth;
  }
  return undefined;
}

/** The graph must be complete, with every target in each of its bottom components. */
function* proveByTours(
  findings: Findings,
  graph: Graph,
  bottoms: number[][],
  targets: Violations[],
  store: Store,
): Task<undefined> {
  if (targets.length === 0) return undefined;
  const { projection, priorities, space } = graph;
  const stages = yield* toursOf(graph, bottoms, targets, store);
  const goals = targets.map(({ goal }) => goal);
  findings.prove({ projection, store, entries: entriesFrom(space, store), goals, priorities, stages });
  return undefined;
}

/** The targets that no state of a component is in for as long as its active machines stand still. */
function* missedIn(graph: Graph, component: number[], targets: Violations[], meter: Meter): Task<Violations[]> {
  for (const state of component) {
    if (targets.length === 0) break;
    graph.load(state);
    const active = new Set(graph.active());
    targets = targets.filter((target) => !isStable(graph, target, active));
    if (meter.due()) yield;
  }
  return targets;
}

/** Machines to make active in a state. */
interface Ignored {
  state: number;
  holders: MachineId[];
}

/**
 * Priorities may ignore for ever the machines that a target needs. Gives some states of a component in which they are not
 * active. If there is none, the target cannot be reached from there.
 */
function ignoredIn(graph: Graph, component: number[], violations: Violations, most: number): Ignored[] {
  const found: Ignored[] = [];
  for (const state of graph.priorities ? component : []) {
    graph.load(state);
    const inside = graph.isIn(violations);
    const holders = violations.target!.holders(graph.space.head, inside);
    if (inside) return [{ state, holders }];
    const active = found.length < most ? graph.active() : holders;
    if (holders.some((machine) => !active.includes(machine))) found.push({ state, holders });
  }
  return found;
}

/** Machines are activated in a composite state, whatever the channels hold, so all its global states get new steps. */
function* activate(graph: Graph, ignored: Ignored[], meter: Meter): Task {
  const keys = new Set<string>();
  for (const { state, holders } of ignored) {
    graph.load(state);
    graph.priorities!.activate(graph.space.vector, holders);
    keys.add(graph.space.states().join());
  }
  for (let state = 0; state < graph.successors.length; state++) {
    graph.load(state);
    meter.spend(WORK.findEntry(graph.projection.machines.length));
    if (keys.has(graph.space.states().join())) graph.expand(state);
    if (meter.due()) yield;
  }
}
