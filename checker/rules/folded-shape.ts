// The part of `folded` which makes each word a global state: it has exactly one letter at the place
// of each visible machine.
import { type Automata, LAST_POSITION, type Node, NONE } from '../../shared/certificate.js';
import { show } from '../../shared/errors.js';
import { reject } from '../core/rejection.js';

/** A path that has read the place of a machine, or come past it, has read one letter there. */
export function checkOneLetterEach({ nodes, positions }: Automata): void {
  const places = [...positions.keys()];
  // For each position, the first later one that is a machine's.
  const nextMachine: number[] = [];
  let later = LAST_POSITION;
  for (let position = places.length - 1; position >= 0; position--) {
    nextMachine[position] = later;
    if (isOfMachine(places[position])) later = position;
  }

  for (const [name, { position, edges, next }] of nodes) {
    if (position === LAST_POSITION) continue;
    const afterLetter = [...edges.values()];
    const successors = next === NONE ? afterLetter : [...afterLetter, next];
    const skipsMachine = successors.some((node) => node.position > nextMachine[position]);
    const allowsNoLetter = next !== NONE;
    const allowsSeveral = afterLetter.some((node) => node.position === position);
    if (skipsMachine || (isOfMachine(places[position]) && (allowsNoLetter || allowsSeveral))) {
      rejectShape(name);
    }
  }
}

/** A set that the proof names starts no later than at the place of the first machine. */
export function checkStartsInTime(name: string, set: Node, firstMachine: number): void {
  if (set.position > firstMachine) rejectShape(name);
}

export const isOfMachine = (place: string): boolean => place.startsWith('machine ');

function rejectShape(name: string): never {
  reject('folded', `node ${show(name)} does not give each machine exactly one letter`);
}
