// The data that code has put among the globals. Nothing can make that afresh for another copy of a model.
import { isReference } from './unwatched.js';

/** The fields that code has given to one of the language's objects, whose own are not enumerable. No getter is run. */
export function addedTo(object: object): [name: string, value: unknown][] {
  return Object.keys(object).map((name) => [name, Object.getOwnPropertyDescriptor(object, name)!.value]);
}

/** Gives a function that names a global which has been set since, as `flag` or `Math.flag`. */
export function watchGlobals(): () => string | undefined {
  const standard = Object.entries(Object.getOwnPropertyDescriptors(globalThis))
    .filter(([, { enumerable, value }]) => !enumerable && isReference(value))
    .map(([name, { value }]) => ({ prefix: name === 'globalThis' ? '' : `${name}.`, holder: value as object }));
  const holders = [...standard, { prefix: 'process.env.', holder: process.env }];
  // Functions are left out, since Node adds some when they are first used.
  const fields = (): (readonly [string, unknown])[] =>
    holders
      .flatMap(({ prefix, holder }) => addedTo(holder).map(([name, value]) => [prefix + name, value] as const))
      .filter(([, value]) => typeof value !== 'function');
  const before = new Map(fields());
  return () => fields().find(([name, value]) => !Object.is(before.get(name), value))?.[0];
}
