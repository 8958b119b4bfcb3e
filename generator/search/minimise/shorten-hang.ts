// Makes a run to a hang short. Each shorter run needs its own proof that it ends in a hang.
import { Store } from '../../sets/store.js';
import type { Refutation } from '../../certificate/finding.js';
import type { Goal } from '../../semantics/goal.js';
import { nameSteps, type Path, pathOf } from '../../semantics/run.js';
import type { Meter } from '../../support/budget.js';
import { cut } from './cut.js';
import type { Findings } from '../findings.js';
import { type Task, within } from '../schedule/scheduler.js';
import { Graph } from '../recovery/graph.js';
import { hangAfter, HangCandidates } from '../recovery/hangs.js';
import { HANG_SHORTENING } from '../schedule/tuning.js';

/** Puts in `best` a run that ends as soon as the hang is certain, and has no step that it does not need. */
export function* shortenHang(findings: Findings, goals: Goal[], best: Refutation, meter: Meter): Task<undefined> {
  const { whole, budget } = findings;
  const work = HANG_SHORTENING.trialWork + HANG_SHORTENING.trialWorkPerName * best.afterwards!.size;

  function cutBest(): Task<Path> {
    const goal = goals.find(({ part }) => part === best.run.part)!;
    const byEnd = new Map<string, Refutation | false | undefined>();
    return cut(whole, pathOf(whole, best.run), meter, function* (path, end) {
      const key = JSON.stringify([end.states, end.content]);
      const gain = Math.min(HANG_SHORTENING.mostGain, best.run.steps.length / (path.steps.length + 1));
      if (!byEnd.has(key))
        byEnd.set(key, yield* within(budget, Math.max(1, gain) * work, hangAfter(findings, goal, path)));
      const hang = byEnd.get(key);
      if (hang) Object.assign(best, hang, { run: { ...hang.run, steps: nameSteps(path.steps) } });
      return Boolean(hang);
    });
  }

  /** One machine's hang often follows from another's, which was certain sooner. */
  function* hangBefore({ start, steps }: Path): Task<Refutation | undefined> {
    for (const goal of steps.length > 0 ? goals : []) {
      if (goal.part === best.run.part) continue;
      const hang = yield* within(budget, work, hangAfter(findings, goal, { start, steps: steps.slice(0, -1) }));
      if (hang) return hang;
    }
    return undefined;
  }

  for (let earlier: Refutation | undefined = best; earlier;) {
    Object.assign(best, earlier);
    earlier = yield* within(budget, HANG_SHORTENING.earlierWork, hangBefore(yield* cutBest()));
  }
  const near = yield* hangNearStart(findings, goals, best.run.steps.length, meter);
  if (!near) return undefined;
  Object.assign(best, near);
  yield* cutBest();
  return undefined;
}

/** A hang after fewer moves than this, by whatever run. */
function* hangNearStart(findings: Findings, goals: Goal[], moves: number, meter: Meter): Task<Refutation | undefined> {
  if (moves === 0) return undefined;
  const store = new Store(meter);
  const graph = new Graph(findings.whole, meter);
  yield* graph.explore(HANG_SHORTENING.nearStates);
  const targets = goals.map((goal) => findings.violationsOf(goal, store));
  let shortest: Refutation | undefined;
  yield* new HangCandidates(findings, graph, targets).examine({
    states: HANG_SHORTENING.nearStates,
    work: HANG_SHORTENING.earlierWork,
    wanted: (_, { steps }) => nameSteps(steps).length < (shortest?.run.steps.length ?? moves),
    found: (hang) => (shortest = hang),
  });
  return shortest;
}
