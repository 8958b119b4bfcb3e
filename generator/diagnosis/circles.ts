import { show } from '../../shared/errors.js';
import { numbered } from '../semantics/system.js';
import { components } from '../support/components.js';
import type { EndState } from './end-state.js';
import { shortestCycle } from './shortest-cycle.js';

const MOST_NAMED = 8;

/** One circle from each group of machines that wait for each other. The keys are the machines that wait. */
export function describeCircles(endState: EndState, waitsFor: Map<string, Set<string>>): string[] {
  const names = [...waitsFor.keys()];
  const numbers = numbered(names);
  const successors = [...waitsFor.values()].map((others) => [...others].flatMap((name) => numbers.get(name) ?? []));
  const groups = components(successors).filter(({ length }) => length > 1);
  return groups.map((group) => {
    const circle = shortestCycle(group, successors).map((at) => names[at]);
    // A machine that still has moves to make is not waiting yet.
    return describeCircle(circle.map(show), circle.every((name) => endState.isFrozen(name)) ? 'waits for' : 'needs');
  });
}

function describeCircle(circle: string[], verb: string): string {
  const [first, ...others] = circle;
  const chain = (names: string[]): string => `${first} ${verb} ${names.join(`, which ${verb} `)}`;
  if (circle.length <= MOST_NAMED) return `a circle of waits: ${chain([...others, first])}`;
  const end = `${others.at(-1)}, which ${verb} ${first}`;
  return `a circle of ${circle.length} waits: ${chain(others.slice(0, 2))}, and so on to ${end}`;
}
