// Machines that no chain of channels connects cannot affect one another, so a goal is searched among its own.
import { watchedBy } from '../../invariant/target.js';
import { type Goal, isLive } from '../../semantics/goal.js';
import { type Projection, projectionOf } from '../../semantics/projection.js';
import { type MachineId, staysEmpty, type System, usersOf } from '../../semantics/system.js';
import { Meter } from '../../support/budget.js';
import { components } from '../../support/components.js';
import { WORK } from '../../support/costs.js';
import { groupBy } from '../../support/group-by.js';
import type { Findings } from '../findings.js';
import { contained, race, type Task } from '../schedule/scheduler.js';
import { type Job, type Strategy, whileOpen } from '../strategy.js';

/** A job, with a projection that has all the machines on which its goals depend. */
export interface Scope extends Job {
  projection: Projection;
}

/** The machines that a table needs at least, to say anything of a goal that is not a blocking one. */
export function coreOf(system: System, goal: Goal): Set<MachineId> {
  if (goal.channel === undefined) return new Set(watchedBy(goal, system));
  const channel = system.channels[goal.channel];
  return new Set(isLive(goal) && staysEmpty(channel) ? [] : usersOf(channel));
}

/** Hides the other machines, and pays for it. */
export function project({ system, budget, whole }: Findings, visible: Set<MachineId>): Projection {
  if (visible.size === system.machines.length) return whole;
  const states = [...visible].reduce((sum, machine) => sum + system.machines[machine].states.length, 0);
  new Meter(budget).spend(WORK.project(states, system.channels.length));
  return projectionOf(system, visible);
}

/** Runs a search once for each group of goals that depend on the same machines. */
export function eachScope(search: (scope: Scope, meter: Meter) => Task<undefined>): Strategy {
  return function* (job) {
    const { findings } = job;
    if (findings.plain)
      return yield* contained(findings.budget, (meter) => search({ ...job, projection: findings.whole }, meter));
    const parts = connectedComponents(findings.system);
    const partOf: number[] = [];
    parts.forEach((machines, part) => machines.forEach((machine) => (partOf[machine] = part)));
    function partsFor(goal: Goal): number[] {
      const core = coreOf(findings.system, goal);
      findings.budget.tick(core.size);
      return [...new Set([...core].map((machine) => partOf[machine]))].sort((a, b) => a - b);
    }
    const tasks = [...groupBy(job.goals, (goal) => partsFor(goal).join()).values()].map((goals) => {
      const task = contained(findings.budget, (meter) => {
        const visible = new Set(partsFor(goals[0]).flatMap((part) => parts[part]));
        return search({ ...job, goals, projection: project(findings, visible) }, meter);
      });
      return { weight: 1, task: whileOpen(findings, goals, task) };
    });
    return yield* race(findings.budget, tasks);
  };
}

/** The largest sets of machines that channels connect. */
function connectedComponents({ machines, channels }: System): MachineId[][] {
  const neighbours = machines.map((): MachineId[] => []);
  for (const [first, ...others] of channels.map(usersOf)) {
    for (const other of others) {
      neighbours[first].push(other);
      neighbours[other].push(first);
    }
  }
  return components(neighbours);
}
