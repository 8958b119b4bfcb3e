// Everything that some functions can get at besides their arguments.
import { Closures } from './closures.js';
import { type Facts, factsOf } from './function-text.js';
import { addedTo } from './globals.js';
import { slotsOf } from './snapshot.js';
import { isOfNode, isReference, isUnwatched, unwatchNode } from './unwatched.js';

export interface Reach {
  /** The objects, functions among them. */
  objects: Set<object>;
  functions: Map<object, Facts>;
  /** Whether there may be more, or something whose changes do not show. */
  partial: boolean;
  /** Whether a function of the language or of Node is held under another name, so that no text shows its calls. */
  borrows: boolean;
}

/** Through these names, code gets at what its text does not show. The last is Babel's for a `require` of the author's. */
const BACK_DOORS = new Set(['eval', 'Function', 'globalThis', 'global', 'process', 'require', '_require']);

/** The kinds of object that keep all that can change in their fields and entries. */
const TRANSPARENT = /^\[object (Object|Module|Array|Map|Set|\w*Function|RegExp|Error|\w+\d+\w*Array)\]$/;

const isNative = (code: object): boolean => /\{ \[native code\] \}$/.test(Function.prototype.toString.call(code));

export function reachOf(roots: object[]): Reach {
  unwatchNode();
  const reach: Reach = { objects: new Set(roots), functions: new Map(), partial: false, borrows: false };
  const { isProxy } = process.getBuiltinModule('node:util').types;
  const globals = new Map(addedTo(globalThis));
  const known = new Map<string, Facts | undefined>();

  function add(value: unknown): void {
    if (!isReference(value) || isUnwatched(value)) return;
    if (isProxy(value)) reach.partial = true;
    else if (!isBuiltIn(value)) reach.objects.add(value);
  }

  function addHeld(value: unknown): void {
    const isForeign = isReference(value) && (isOfNode(value) || (typeof value === 'function' && isNative(value)));
    if (isForeign || value === JSON || value === Reflect) reach.borrows = true;
    add(value);
  }

  function follow(code: object, closures: Closures): void {
    const { scopes, bound } = closures.of(code);
    if (isNative(code)) return bound.forEach(add);
    const text = Function.prototype.toString.call(code);
    if (!known.has(text)) known.set(text, factsOf(text));
    const facts = known.get(text);
    if (!facts || facts.hides) reach.partial = true;
    if (!facts) return;
    reach.functions.set(code, facts);
    for (const name of facts.reads) {
      const scope = scopes.find((variables) => Object.hasOwn(variables, name));
      if (BACK_DOORS.has(name)) reach.partial = true;
      else if (scope) addHeld(scope[name]);
      else add(globals.get(name));
    }
    if (facts.reads.has('globalThis') || facts.reads.has('global')) {
      for (const [name, value] of globals) if (text.includes(name) && value !== globalThis) add(value);
    }
  }

  const closures = new Closures();
  try {
    for (const object of reach.objects) {
      if (!TRANSPARENT.test(Object.prototype.toString.call(object))) reach.partial = true;
      slotsOf(object).forEach(addHeld);
      add(Object.getPrototypeOf(object));
      if (typeof object === 'function') follow(object, closures);
    }
  } finally {
    closures.close();
  }
  return reach;
}

/** Whether something is a native function other than a bound one, or the prototype of a class that is not the author's. */
function isBuiltIn(thing: object): boolean {
  if (typeof thing === 'function') return isNative(thing) && !thing.name.startsWith('bound ');
  const descriptor = Object.getOwnPropertyDescriptor(thing, 'constructor');
  const maker: unknown = descriptor?.enumerable ? undefined : descriptor?.value;
  return isReference(maker) && (typeof maker !== 'function' || isNative(maker) || isUnwatched(maker));
}

/** Whether no function in reach can tell the order of an object's keys. */
export function isBlindToKeyOrder({ functions, partial, borrows }: Reach): boolean {
  return !partial && !borrows && ![...functions.values()].some(({ listsKeys }) => listsKeys);
}

/** Whether a function can see a variable of this name that is declared outside it. */
export function isVisibleFrom(code: object, name: string): boolean {
  const closures = new Closures();
  try {
    return closures.of(code).scopes.some((variables) => Object.hasOwn(variables, name));
  } finally {
    closures.close();
  }
}
