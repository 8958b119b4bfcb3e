// What `prove --stats` reports: which search settled each claim, and what each search cost. Nothing here affects what is found.
import type { Findings } from '../findings.js';
import type { Task } from './scheduler.js';

/** The second thread starts only once the protocol has proved hard. */
export type Thread = 'main' | 'second';

/** What one search has cost. */
export interface SearchCost {
  name: string;
  thread: Thread;
  /** Counted work, which is the same on every machine. */
  work: number;
  /** The time that its turns took, by the clock. */
  seconds: number;
  /** The most memory that it held at once, by its own count. */
  bytes: number;
}

export interface SearchStats {
  /** For each claim, the searches that refuted it or proved a part of it. */
  claims: { name: string; settledBy: string[] }[];
  /** The searches that got a turn. Those of the second thread are counted up to its last report. */
  searches: SearchCost[];
}

export const noCost = (name: string, thread: Thread): SearchCost => ({ name, thread, work: 0, seconds: 0, bytes: 0 });

/** Charges each turn of a task to `cost`, and signs what the task finds with its name. */
export function* measured(findings: Findings, cost: SearchCost, task: Task<undefined>): Task<undefined> {
  const { budget } = findings;
  let held = 0;
  try {
    for (; ; yield) {
      const started = process.uptime();
      const workBefore = budget.work - budget.idled;
      const heldByOthers = budget.bytes - held;
      budget.peakBytes = budget.bytes;
      findings.finder = cost.name;
      try {
        if (task.next().done) return undefined;
      } finally {
        cost.seconds += process.uptime() - started;
        cost.work += budget.work - budget.idled - workBefore;
        cost.bytes = Math.max(cost.bytes, budget.peakBytes - heldByOthers);
        held = budget.bytes - heldByOthers;
      }
    }
  } finally {
    task.return(undefined);
  }
}

/** A claim is credited to the first search that refuted it or, if none did, to the first that proved each of its goals. */
export function statsOf({ goals, list }: Findings, costs: SearchCost[]): SearchStats {
  const firstFinder = new Map<string | number, string | undefined>();
  for (const finding of list.toReversed()) {
    const settled = 'run' in finding ? [finding.run.claim] : finding.goals;
    for (const claimOrGoal of settled) firstFinder.set(claimOrGoal, finding.finder);
  }
  const finders = new Map(goals.map(({ claim }) => [claim, new Set<string>()]));
  for (const { claim, id } of goals) {
    const finder = firstFinder.get(claim) ?? firstFinder.get(id);
    if (finder) finders.get(claim)!.add(finder);
  }
  return {
    claims: [...finders].map(([name, names]) => ({ name, settledBy: [...names] })),
    searches: costs.filter(({ work }) => work > 0),
  };
}
