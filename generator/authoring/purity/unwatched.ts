// The objects and functions that a model can get hold of, but that are not the author's: fifocert's own and Node's.
import { slotsOf } from './snapshot.js';

const ofFifocert = new WeakSet<object>();
const ofNode = new WeakSet<object>();

export const isReference = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);

export const isOfNode = (thing: object): boolean => ofNode.has(thing);
export const isUnwatched = (thing: object): boolean => ofFifocert.has(thing) || ofNode.has(thing);

function mark(marked: WeakSet<object>, thing: object): void {
  for (const part of [thing, ...slotsOf(thing)].filter(isReference)) marked.add(part);
}

/** Marks an object of fifocert's, and what it holds, as nothing in which a model could hide a write. */
export function unwatched<T extends object>(thing: T): T {
  mark(ofFifocert, thing);
  return thing;
}

/** Marks the global functions, and those of Node's modules that have been loaded. */
export function unwatchNode(): void {
  for (const slot of slotsOf(globalThis)) if (typeof slot === 'function') ofNode.add(slot);
  const { isBuiltin } = process.getBuiltinModule('node:module');
  // Node does not document this list. Without it, a model that uses one of Node's modules only takes longer to clear.
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  const names = moduleLoadList.map((entry) => entry.replace(/^NativeModule /, 'node:'));
  for (const name of names.filter((name) => /^node:[a-z]/.test(name) && isBuiltin(name)))
    mark(ofNode, process.getBuiltinModule(name)!);
}
