// The object that `import * as` gives, through which Babel's code reads named imports too. Its getters hold nothing but
// the exports of a module, so the search for hidden writes gets from it to those and no further.
import { isSettled, type Module, type Namespace, withStars } from './module.js';

type Field = [name: string, descriptor: PropertyDescriptor];

/** What the language puts on a function or an array. */
const INTRINSIC = new Set(['length', 'name', 'prototype', 'arguments', 'caller']);

export function namespaceOf(module: Module): Namespace {
  if (module.namespace) return module.namespace;
  const namespace = sorted(module.isEsModule ? bindingsOf(module) : snapshotOf(module.own.exports));
  if (isSettled(module)) module.namespace = namespace;
  return namespace;
}

/** What `tsc` gives an import in CommonJS. Its fields follow those of the exports. */
export function interopOf(exports: unknown): Namespace {
  const object = Object(exports) as Namespace;
  if (object.__esModule) return object;
  const fields = fieldsOf(object).map(([name, { enumerable }]): Field => [name, { ...live(object, name), enumerable }]);
  return objectOf([...fields, ['default', { value: exports, enumerable: true }]]);
}

const sorted = (fields: Field[]): Namespace => objectOf(fields.sort(([a], [b]) => Number(a > b) - Number(a < b)));

/** Of two fields of one name, the later holds. */
function objectOf(fields: Field[]): Namespace {
  const object = Object.create(null) as Namespace;
  for (const [name, descriptor] of fields) Object.defineProperty(object, name, { ...descriptor, configurable: true });
  return object;
}

const live = (exports: Namespace, name: string): PropertyDescriptor => ({ get: () => exports[name], enumerable: true });

function bindingsOf(module: Module): Field[] {
  const names = new Set(withStars(module).flatMap((one) => Object.keys(exportsOf(one))));
  const fields = [...names].flatMap((name): Field[] => {
    const owners = ownersOf(module, name);
    return owners.length === 0 || isAmbiguous(owners, name) ? [] : [[name, live(exportsOf(owners[0]), name)]];
  });
  // Compiled CommonJS tells by this mark that it has required an ES module.
  return [...fields, ['__esModule', { value: true, enumerable: false }]];
}

const exportsOf = (module: Module): Namespace =>
  module.isEsModule ? (Object(module.own.exports) as Namespace) : namespaceOf(module);

/** The modules from which a module has a name: itself, or else those that give it through `export *`. */
export function ownersOf(module: Module, name: string, seen = new Set<Module>()): Module[] {
  if (seen.has(module)) return [];
  seen.add(module);
  if (Object.hasOwn(exportsOf(module), name) && !module.hollow.has(name)) return [module];
  return name === 'default' ? [] : module.stars.flatMap((star) => ownersOf(star, name, seen));
}

/** Node leaves out a name that two `export *` give, unless both pass on the same thing. */
function isAmbiguous(owners: Module[], name: string): boolean {
  const finished = owners.filter((owner) => owner.finished);
  return finished.length > 1 && new Set(finished.map((owner) => exportsOf(owner)[name])).size > 1;
}

/** The default export of anything but an ES module is its `module.exports`. The named ones are its fields as they are now. */
function snapshotOf(exports: unknown): Field[] {
  const object = Object(exports) as Namespace;
  const fields = fieldsOf(object).map(([name, descriptor]): Field => {
    const enumerable = descriptor.enumerable || typeof object !== 'function';
    return [name, { ...frozen(object, name, descriptor), enumerable }];
  });
  return [...fields, ['default', { value: exports, enumerable: true }]];
}

function fieldsOf(object: object): Field[] {
  const fields = Object.entries(Object.getOwnPropertyDescriptors(object));
  return fields.filter(([name, { enumerable }]) => enumerable || !INTRINSIC.has(name));
}

/** A getter that calls something may load more or warn, so it is not run before it is asked. */
function frozen(object: Namespace, name: string, { get }: { get?: unknown }): PropertyDescriptor {
  const callsSomething = typeof get === 'function' && /\)[^]*\(/.test(get.toString());
  if (callsSomething) return live(object, name);
  try {
    return { value: object[name] };
  } catch {
    return live(object, name);
  }
}
