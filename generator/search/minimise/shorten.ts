// Makes the runs that refute claims short, once the search has ended.
import { Store } from '../../sets/store.js';
import type { Refutation } from '../../certificate/finding.js';
import { Priorities } from '../../invariant/priorities.js';
import { Violations } from '../../invariant/violations.js';
import type { Goal } from '../../semantics/goal.js';
import { pathOf, runOf } from '../../semantics/run.js';
import { initialStates } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { groupBy } from '../../support/group-by.js';
import { cut } from './cut.js';
import { StateSpace } from '../../semantics/state-space.js';
import type { Findings } from '../findings.js';
import { shortenHang } from './shorten-hang.js';
import { advance, contained, discard, race, type Task } from '../schedule/scheduler.js';
import { measured, noCost } from '../schedule/stats.js';
import { SHORTENING } from '../schedule/tuning.js';

/** Shortens the first run of each refuted claim. Three claims may each take `work`, and more share as much. */
export async function shortenRuns(
  findings: Findings,
  work: number,
  wanted: () => boolean,
  cost = noCost('shortening', 'main'),
): Promise<void> {
  const refutations = findings.list.filter((finding) => 'run' in finding);
  const share = work / Math.ceil(refutations.length / SHORTENING.claims);
  const cutting = Math.min(SHORTENING.cuttingFactor * share, SHORTENING.mostCutting);
  async function run(task: Task<unknown>, most: number): Promise<void> {
    const charged = measured(findings, cost, discard(task));
    await advance(charged, findings.budget, most, wanted);
    charged.return(undefined);
  }
  const suspects = groupBy(
    findings.goals.filter(({ id }) => !findings.proved.has(id)),
    ({ claim }) => claim,
  );
  for (const [claim, [first]] of groupBy(refutations, ({ run }) => run.claim)) {
    if (!wanted() || Date.now() > findings.budget.deadline) return;
    const goals = suspects.get(claim) ?? [];
    const trim = first.afterwards ? shortenHang : cutRun;
    const cutFirst = (): Promise<void> =>
      run(
        contained(findings.budget, (meter) => trim(findings, goals, first, meter)),
        cutting,
      );
    await cutFirst();
    const cutDown = first.run;
    if (!first.afterwards)
      await run(
        contained(findings.budget, () => shorten(findings, goals, first)),
        share,
      );
    if (first.run !== cutDown) await cutFirst();
    await new Promise(setImmediate);
  }
}

/** Puts in `best` a run without the steps that its violation does not need. */
function cutRun(findings: Findings, goals: Goal[], best: Refutation, meter: Meter): Task<unknown> {
  const { whole } = findings;
  const store = new Store(meter);
  const sought = goals.map((goal) => new Violations(goal, whole, store));
  // eslint-disable-next-line require-yield
  return cut(whole, pathOf(whole, best.run), meter, function* (path, end) {
    meter.spend(WORK.testState(sought.length));
    const violating = sought.some((violations) => violations.holdsIn(end));
    if (violating) best.run = runOf(whole, best.run.claim, path);
    return violating;
  });
}

/**
 * Looks for a shorter violating run, breadth first, and puts it in `best`. Priorities only reorder runs, so a
 * search of each goal under them also finds a shortest one.
 */
function shorten({ whole: projection, budget }: Findings, goals: Goal[], best: Refutation): Task<true | undefined> {
  // A handshake is one step, though a run names both of its moves.
  let shortest = pathOf(projection, best.run).steps.length;
  function* breadthFirst(group: Goal[], meter: Meter): Task<true> {
    const store = new Store(meter);
    const sought = group.map((goal) => new Violations(goal, projection, store));
    const priorities = sought.length === 1 && new Priorities(projection, sought, 'drain', meter);
    const everyone = [...projection.machines.keys()];
    const space = new StateSpace(projection, meter);
    let depth = 0;
    const visit = (state: number, fresh: boolean): void => {
      if (!fresh || depth >= shortest) return;
      meter.spend(WORK.testState(sought.length));
      const violating = sought.some((violations) => violations.holds(space.vector, space.head, space.word));
      if (violating) [best.run, shortest] = [runOf(projection, best.run.claim, space.pathTo(state)), depth];
    };
    for (const states of initialStates(projection)) {
      visit(space.addInitial(states), true);
      meter.spend(WORK.addInitialState(states.length));
      meter.tick(space.vector.length);
      if (meter.due()) yield;
    }
    for (let state = 0; state < space.size && ++depth < shortest;) {
      for (const end = space.size; state < end && depth < shortest; state++) {
        space.load(state);
        space.expand(state, priorities ? priorities.choose(space.vector, space.head).active : everyone, visit);
        if (meter.due()) yield;
      }
    }
    return true;
  }

  function* eachGoal(): Task<true> {
    const tasks = goals.map((goal) => ({
      weight: 1,
      task: discard(contained(budget, (meter) => breadthFirst([goal], meter))),
    }));
    yield* race(budget, tasks);
    return true;
  }

  const tasks = [{ weight: 1, task: eachGoal() as Task<true | undefined> }];
  if (goals.length > 1) tasks.push({ weight: 1, task: contained(budget, (meter) => breadthFirst(goals, meter)) });
  return race(budget, tasks);
}
