// The obstacles to a target, in words.
import type { Authored } from '../../formats/authored.js';
import type { Remark } from '../../diagnosis/explain.js';
import type { EndState } from '../../diagnosis/end-state.js';
import { fewOf, listed } from '../../support/listed.js';
import { type IdleHandler, type Obstacles, valuesAhead } from '../../diagnosis/authored/obstacles.js';
import { fullPlace } from './story.js';

export function tellObstacles(authored: Authored, claim: string, { endState, idle }: Obstacles): Remark[] {
  return [
    ['obstacles', fewOf(idle.map(describeIdle))],
    ['at best', fewOf(describeTested(authored, endState, claim))],
  ];
}

function describeIdle({ handler, ignores }: IdleHandler): string {
  const { owner, message, title } = handler;
  if (message === undefined) return `${owner} can never do ${title} ${fullPlace(handler)}`;
  const fate = ignores ? `ignores every ${message} that it gets` : `never gets to handle ${message}`;
  return `${owner} ${fate} ${fullPlace(handler)}`;
}

/** The values of the fields that the claim's test mentions or, if it mentions none, of all. */
function describeTested(authored: Authored, endState: EndState, claim: string): string[] {
  const { machines = [], words = [] } = authored.testOf(claim) ?? {};
  return machines.flatMap((machine) => {
    const fields = [...valuesAhead(endState, authored, machine)];
    const mentioned = fields.filter(([field]) => words.includes(field.replace(/[.[].*/s, '')));
    return (mentioned.length > 0 ? mentioned : fields).map(
      ([field, values]) => `${machine}: ${field} is only ever ${listed([...values], ' or ')}`,
    );
  });
}
