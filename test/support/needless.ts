// Judges by the plain search whether a run has a step that its violation does not need.
import type { Run, Step } from '../../shared/documents.ts';
import type { Global, Plain } from './plain.ts';

/** The steps of a run, with a send on a channel of capacity 0 and its receive as one. */
function joined(plain: Plain, steps: Step[]): Step[][] {
  const groups: Step[][] = [];
  for (let at = 0; at < steps.length; at += groups.at(-1)!.length) {
    const { send, on, lost } = steps[at];
    const meets = send !== undefined && !lost && plain.document.channels[plain.channel(on)].capacity === 0;
    groups.push(steps.slice(at, at + (meets ? 2 : 1)));
  }
  return groups;
}

/** The global state after a step, or the same one if the step is not possible. */
function afterIfPossible(plain: Plain, global: Global, group: Step[]): Global {
  const placeOf = (step: Step) => plain.document.machines.findIndex(({ name }) => name === step.machine);
  if (group.some((step) => global.states[placeOf(step)] !== step.from)) return global;
  const states = group.reduce((before, step) => before.with(placeOf(step), step.to), global.states);
  const [step] = group;
  if (group.length > 1 || step.lost || step.on === undefined) return { states, queues: global.queues };
  return plain.after(global, placeOf(step), step).find(({ queues }) => queues !== global.queues) ?? global;
}

/** The place of a step that can be left out, with the later ones that are then not possible, or -1. */
export function needlessStep(plain: Plain, { claim, part, start, steps }: Run): number {
  const { machines, channels } = plain.document;
  const first: Global = { states: machines.map(({ name }) => start[name]), queues: channels.map(() => []) };
  const target = part === undefined ? undefined : plain.targets(claim).get(part)!;
  function stillFails(end: Global): boolean {
    if (!target) return plain.violates(end, claim);
    const { complete, reached } = plain.search(200, [], [end]);
    return complete && !reached.some(target);
  }
  const groups = joined(plain, steps);
  const endWithout = (at: number) =>
    groups.toSpliced(at, 1).reduce((global, group) => afterIfPossible(plain, global, group), first);
  return groups.findIndex((_, at) => stillFails(endWithout(at)));
}

export const lengthOf = (plain: Plain, { steps }: Run) => joined(plain, steps).length;
