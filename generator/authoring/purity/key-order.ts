// Whether the text of a function shows that it cannot tell the order of an object's keys.
//
// A spread keeps that order without showing it. Only `for...in` and methods of `Object`, `Reflect` and `JSON` show it. So
// a function is blind if it uses those only in the forms below, whose results are the same in every order.
import type { AnyNode } from 'acorn';
import { containsAny, nameOf } from './syntax.js';

const LISTERS = new Set(['keys', 'values', 'entries']);
const HARMLESS = new Set(['assign', 'create', 'freeze', 'fromEntries', 'hasOwn', 'is']);
/** Methods of a list whose result has the order of the list, and those whose result has none. */
const ITEM_BY_ITEM = new Set(['map', 'filter']);
const OF_THE_WHOLE = new Set(['every', 'some']);
const EFFECTS = /^(Call|New|TaggedTemplate|Assignment|Update)Expression$/;

/** `path` leads from the root of the function to a node. Says whether that node may show the order of keys. */
export function showsKeyOrder(path: readonly AnyNode[]): boolean {
  const node = path.at(-1)!;
  if (node.type === 'ForInStatement' || nameOf(node) === 'constructor') return true;
  if (node.type !== 'Identifier' || !['Object', 'Reflect', 'JSON'].includes(node.name)) return false;
  const method = node.name === 'Object' ? nameOf(path.at(-2)!) : undefined;
  if (HARMLESS.has(method!)) return false;
  const isListing = LISTERS.has(method!) && calleeOf(path.at(-3)!) === path.at(-2);
  return !isListing || !forgetsOrder(path.slice(0, -2));
}

/** Whether the list at the end of a path is used in a way that its order cannot affect. */
function forgetsOrder(path: readonly AnyNode[]): boolean {
  const [outer, user] = path.slice(-3);
  const name = nameOf(user);
  if (name === 'length') return true;
  if (user.type === 'SpreadElement') return isExtremum(outer);
  if (!name || outer.type !== 'CallExpression' || outer.callee !== user || outer.arguments.length !== 1) return false;
  if (name === 'includes') return true;
  if (!hasNoEffect(outer.arguments[0])) return false;
  return OF_THE_WHOLE.has(name) || (ITEM_BY_ITEM.has(name) && forgetsOrder(path.slice(0, -2)));
}

/** Whether a callback gets only the item, and can leave no trace of the order in which it is called. */
function hasNoEffect(callback: AnyNode): boolean {
  if (callback.type === 'Identifier') return callback.name === 'Boolean';
  if (callback.type !== 'ArrowFunctionExpression' || callback.params.length > 1) return false;
  return !callback.params.some(({ type }) => type === 'RestElement') && !containsAny(callback, EFFECTS);
}

function isExtremum(node: AnyNode): boolean {
  const callee = calleeOf(node);
  const isOfMath =
    callee?.type === 'MemberExpression' && callee.object.type === 'Identifier' && callee.object.name === 'Math';
  return isOfMath && ['min', 'max'].includes(nameOf(callee)!);
}

const calleeOf = (node: AnyNode): AnyNode | undefined => (node.type === 'CallExpression' ? node.callee : undefined);
