// Live goals over unbounded channels: ranks for a widened table, which is made more precise where it has none.
import { type ContentSet, Store } from '../../automata/store.js';
import { roughen, widener } from '../../automata/widen.js';
import type { Invariant, Stage } from '../../invariant/invariant.js';
import { Priorities } from '../../invariant/priorities.js';
import { Violations } from '../../invariant/violations.js';
import type { Goal } from '../../model/goal.js';
import { hidesMachines, isSure, type Projection, projectionOf } from '../../model/projection.js';
import { type MachineId, type StateId, usersOf } from '../../model/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { Approximation, firstPrecision, sharpen, type Spurious } from '../engines/approximation.js';
import type { Findings } from '../findings.js';
import { contained, discard, race, rewarded, type Task, within } from '../scheduler.js';
import { type Job, whileOpen } from '../strategy.js';
import { descend, type Effort, type Obstacle } from './descent.js';
import { coreOf, hangAfter } from './hangs.js';

const effortAt = (level: number): Effort => ({ states: 1000 * 4 ** level, length: 2 + level, raises: 4 * (level + 1) });
const LAST_LEVEL = 6;
/** Sharpening alone may go on for ever, so each round of it counts for this part of a level. */
const SHARPENING = 1 / 4;
/** The work for telling whether an obstacle is a hang, for each state that was searched from it. */
const HANG_WORK = 200;

/** One table for all the goals. */
export function widenedRanks({ findings, goals }: Job): Task<undefined> {
  return discard(contained(findings.budget, (meter) => refine(findings, findings.whole, goals, false, meter)));
}

/** One table that knows only which messages each channel can hold. On lossy channels that is often enough. */
export function roughRanks({ findings, goals }: Job): Task<undefined> {
  return contained(findings.budget, function* (meter): Task<undefined> {
    const store = new Store(meter);
    const approximation = new Approximation(findings.whole, store, (set: ContentSet) => roughen(store, set));
    yield* approximation.grow();
    const targets = goals.map((goal) => findings.violationsOf(goal, store));
    yield* rankEach(
      findings,
      { projection: findings.whole, store, entries: approximation.entries },
      targets,
      effortAt(0),
    );
  });
}

/** A table for each goal, which hides as many machines as it can and lets only those move that the target waits for. */
export function localRanks({ findings, goals }: Job): Task<undefined> {
  function* prove(goal: Goal): Task<true | undefined> {
    const { system, budget } = findings;
    for (const visible = coreOf(system, goal); ;) {
      const projection = projectionOf(system, visible);
      const obstacle = yield* contained(budget, (meter) => refine(findings, projection, [goal], true, meter));
      if (!obstacle) return findings.proved.has(goal.id) || undefined;
      const awaited = awaitedAt(projection, obstacle.states).filter((machine) => !visible.has(machine));
      const wanted = awaited.length > 0 ? awaited.slice(0, Math.ceil(visible.size / 2)) : system.machines.keys();
      for (const machine of wanted) visible.add(machine);
    }
  }
  const strands = goals.map((goal) => ({
    weight: 1,
    task: whileOpen(findings, [goal], discard(rewarded(findings.budget, prove(goal)))),
  }));
  return race(findings.budget, strands);
}

/** The users of the forgotten channels on which visible machines may have to wait: in these states first, then in any. */
function awaitedAt(projection: Projection, states: StateId[]): MachineId[] {
  const { machines, whole } = projection;
  const moves = [
    ...machines.flatMap((each, at) => each.moves[states[at]]),
    ...machines.flatMap((each) => each.moves.flat()),
  ];
  const unsure = moves.filter((move) => !isSure(projection, { move, lost: false, partner: undefined }));
  return [
    ...new Set(
      [...new Set(unsure.map(({ origin }) => origin!.channel))].flatMap((channel) => usersOf(whole.channels[channel])),
    ),
  ];
}

/** Settles the goals or gives up. If machines are hidden, it gives the first obstacle that widening did not make up. */
function* refine(
  findings: Findings,
  projection: Projection,
  goals: Goal[],
  prioritised: boolean,
  meter: Meter,
): Task<Obstacle | undefined> {
  const store = new Store(meter);
  meter.spend(
    WORK.project(
      projection.machines.reduce((sum, { states }) => sum + states.length, 0),
      projection.whole.channels.length,
    ),
  );
  const targets = goals.map((goal) => new Violations(goal, projection, store));
  const priorities =
    prioritised && projection.machines.length > 1 ? new Priorities(projection, targets, 'symbolic', meter) : undefined;
  let precision = firstPrecision(projection);
  let approximation: Approximation | undefined;
  for (let level = 0; level <= LAST_LEVEL;) {
    if (!approximation)
      yield* (approximation = new Approximation(projection, store, widener(store, precision), priorities)).grow();
    const effort = effortAt(Math.floor(level));
    const obstacles = yield* rankEach(
      findings,
      { projection, store, entries: approximation.entries, priorities },
      targets,
      effort,
    );
    let spurious: Spurious | undefined;
    for (const [goal, obstacle] of obstacles) {
      const origin = approximation.explain(obstacle.states, obstacle.content)!;
      if ('content' in origin) spurious ??= origin;
      else if (hidesMachines(projection)) return obstacle;
      else if (findings.isOpen(goal)) {
        const hang = yield* within(findings.budget, HANG_WORK * effort.states, hangAfter(findings, goal, origin));
        if (hang) findings.record(hang);
      }
    }
    if (!goals.some(findings.isOpen)) return undefined;
    level += spurious ? SHARPENING : 1;
    if (!spurious) continue;
    if (hidesMachines(projection) && level >= 1) return obstacles[0][1];
    approximation.release();
    [approximation, precision] = [undefined, sharpen(store, precision, spurious)];
  }
  return undefined;
}

/** Records one proof for the open goals that the table has ranks for, and gives what stands in the way of the others. */
function* rankEach(
  findings: Findings,
  table: Omit<Invariant, 'goals'>,
  targets: Violations[],
  effort: Effort,
): Task<[Goal, Obstacle][]> {
  const stages: Stage[] = [];
  const obstacles: [Goal, Obstacle][] = [];
  for (const { goal, target } of targets) {
    // One obstacle for each claim is enough to go on with.
    if (!findings.isOpen(goal) || obstacles.some(([other]) => other.claim === goal.claim)) continue;
    const result = yield* descend(table, target!, effort);
    if ('pieces' in result) stages.push(result);
    else obstacles.push([goal, result]);
  }
  if (stages.length > 0) findings.prove({ ...table, stages, goals: stages.flatMap((stage) => stage.goals) });
  return obstacles;
}
