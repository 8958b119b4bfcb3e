import { Store } from '../../automata/store.js';
import type { Refutation } from '../../certificate/finding.js';
import type { Goal } from '../../model/goal.js';
import { nameSteps, pathOf } from '../../model/run.js';
import type { Meter } from '../../support/budget.js';
import { cut } from '../cut.js';
import type { Findings } from '../findings.js';
import { type Task, within } from '../scheduler.js';
import { Graph } from './graph.js';
import { hangAfter, Suspects } from './hangs.js';

/** The work for telling whether one shorter run ends in a hang too, besides a share for the size of the first proof. */
const TRIAL_WORK = 60_000;
const TRIAL_WORK_PER_NAME = 200;
/** The states near the start among which an earlier hang is looked for, and the work for that. */
const NEAR_STATES = 1000;
const NEAR_WORK = 200_000;

/** Puts in `best` a run that ends as soon as the hang is certain, and has no step that it does not need. */
export function* shortenHang(findings: Findings, goals: Goal[], best: Refutation, meter: Meter): Task<undefined> {
  const { whole, budget } = findings;
  const goal = goals.find(({ part }) => part === best.run.part)!;
  const work = TRIAL_WORK + TRIAL_WORK_PER_NAME * best.afterwards!.size;
  const tried = new Map<string, Refutation | false | undefined>();
  yield* cut(whole, pathOf(whole, best.run), meter, function* (path, end) {
    const key = JSON.stringify([end.states, end.content]);
    if (!tried.has(key)) tried.set(key, yield* within(budget, work, hangAfter(findings, goal, path)));
    const hang = tried.get(key);
    if (hang) Object.assign(best, hang, { run: { ...hang.run, steps: nameSteps(path.steps) } });
    return Boolean(hang);
  });
  if (best.run.steps.length === 0) return undefined;

  const store = new Store(meter);
  const graph = new Graph(whole, meter);
  yield* graph.explore(NEAR_STATES);
  const suspects = new Suspects(
    findings,
    graph,
    goals.map((each) => findings.violationsOf(each, store)),
  );
  return yield* suspects.examine(
    NEAR_STATES,
    NEAR_WORK,
    (_, { steps }) => nameSteps(steps).length < best.run.steps.length,
    (hang) => Object.assign(best, hang),
  );
}
