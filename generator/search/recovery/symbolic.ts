// Live goals over unbounded channels: ranks for a widened table, which is made more precise where it has none.
import { type ContentSet, Store } from '../../sets/store.js';
import { roughen, widener } from '../../sets/widen.js';
import type { Stage, Table } from '../../invariant/invariant.js';
import { Priorities } from '../../invariant/priorities.js';
import { Violations } from '../../invariant/violations.js';
import type { Goal } from '../../semantics/goal.js';
import { isSure, type Projection } from '../../semantics/projection.js';
import { inWhole } from '../../semantics/run.js';
import { type MachineId, type StateId, usersOf } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { Approximation, firstPrecision, refinePrecision, type Spurious } from '../safety/approximation.js';
import type { Findings } from '../findings.js';
import { contained, discard, race, rewarded, type Task } from '../schedule/scheduler.js';
import { type Job, whileOpen } from '../strategy.js';
import { descend, type Effort } from './descent.js';
import type { Obstacle } from './ranking-function.js';
import { refuteAt } from './hangs.js';
import { coreOf, eachScope, project, type Scope } from './scopes.js';
import { SYMBOLIC_RANKS } from '../schedule/tuning.js';

/** One table for all the goals. */
export const widenedRanks = eachScope((scope, meter) => discard(refine(scope, meter)));

/** One table that knows only which messages each channel can hold. For lossy channels and mailboxes that is often enough. */
export const roughRanks = eachScope(function* ({ findings, projection, goals }, meter) {
  const store = new Store(meter);
  const approximation = new Approximation(projection, store, (set: ContentSet) => roughen(store, set));
  yield* approximation.grow();
  yield* rankEach(findings, { projection, store, entries: approximation.entries }, goals, SYMBOLIC_RANKS.effortAt(0));
  return undefined;
});

/** A table for each goal, which hides as many machines as it can and lets only those move that the target waits for. */
export function localRanks({ findings, goals }: Job): Task<undefined> {
  function* prove(goal: Goal): Task<true | undefined> {
    for (const visible = coreOf(findings.system, goal); ;) {
      const projection = project(findings, visible);
      const policy = visible.size > 1 ? 'symbolic' : undefined;
      const scope: Scope = { findings, projection, goals: [goal], policy };
      const obstacle = yield* contained(findings.budget, (meter) => refine(scope, meter));
      if (!obstacle) return findings.proved.has(goal.id) || undefined;
      const awaited = awaitedAt(projection, obstacle.states);
      for (const machine of awaited.slice(0, Math.ceil(visible.size / 2))) visible.add(machine);
    }
  }
  const tasks = goals.map((goal) => ({
    weight: 1,
    task: whileOpen(findings, [goal], discard(rewarded(findings.budget, prove(goal)))),
  }));
  return race(findings.budget, tasks);
}

/** The hidden machines that visible ones may have to wait for: in these states first, then in any. */
function awaitedAt(projection: Projection, states: StateId[]): MachineId[] {
  const { machines, machineHere, whole } = projection;
  const present = machines.flatMap(({ moves }, machine) => moves[states[machine]]);
  const unsure = [...present, ...machines.flatMap(({ moves }) => moves.flat())].filter(
    (move) => !isSure(projection, move),
  );
  const channels = new Set(unsure.map(({ origin }) => origin!.channel));
  const users = new Set([...channels].flatMap((channel) => usersOf(whole.channels[channel])));
  return [...users].filter((machine) => machineHere[machine] < 0);
}

/**
 * Settles the goals or gives up. If the visible machines may have to wait for hidden ones, it soon gives an obstacle
 * instead, since those are the likelier cause. A policy needs a single goal.
 */
function* refine({ findings, projection, goals, policy }: Scope, meter: Meter): Task<Obstacle | undefined> {
  const store = new Store(meter);
  const priorities = policy && new Priorities(projection, [new Violations(goals[0], projection, store)], policy, meter);
  const awaitsHidden = projection.machines.some(({ moves }) => moves.flat().some((move) => !isSure(projection, move)));
  let precision = firstPrecision(projection);
  let approximation: Approximation | undefined;
  for (let level = 0; level <= SYMBOLIC_RANKS.lastLevel;) {
    if (!approximation) {
      approximation = new Approximation(projection, store, widener(store, precision), priorities);
      yield* approximation.grow();
    }
    const effort = SYMBOLIC_RANKS.effortAt(Math.floor(level));
    const table = { projection, store, entries: approximation.entries, priorities };
    const obstacles = yield* rankEach(findings, table, goals, effort);
    let spurious: Spurious | undefined;
    for (const [goal, obstacle] of obstacles) {
      const origin = approximation.explain(obstacle.states, obstacle.content)!;
      if ('content' in origin) spurious ??= origin;
      else if (awaitsHidden) return obstacle;
      else yield* refuteAt(findings, goal, inWhole(projection, origin), SYMBOLIC_RANKS.hangWork * effort.states);
    }
    if (!goals.some(findings.isOpen)) return undefined;
    level += spurious ? SYMBOLIC_RANKS.refining : 1;
    if (!spurious) continue;
    if (awaitsHidden && level >= 1) return obstacles[0][1];
    approximation.release();
    [approximation, precision] = [undefined, refinePrecision(store, precision, spurious)];
  }
  return undefined;
}

/** Records one proof for the open goals that the table has ranks for, and gives what stands in the way of the others. */
function* rankEach(findings: Findings, table: Table, goals: Goal[], effort: Effort): Task<[Goal, Obstacle][]> {
  const stages: Stage[] = [];
  const obstacles: [Goal, Obstacle][] = [];
  for (const goal of goals) {
    // One obstacle for each claim is enough to go on with.
    if (!findings.isOpen(goal) || obstacles.some(([other]) => other.claim === goal.claim)) continue;
    const result = yield* descend(table, goal, effort);
    if ('pieces' in result) stages.push(result);
    else obstacles.push([goal, result]);
  }
  if (stages.length > 0) findings.prove({ ...table, stages, goals: stages.flatMap((stage) => stage.goals) });
  return obstacles;
}
