// What the text of a function shows of its dealings with the code around it.
import type * as Acorn from 'acorn';
import { loadPackage } from '../../support/packages.js';
import { showsKeyOrder } from './key-order.js';
import { nameOf, treeOf, walk } from './syntax.js';

export interface Facts {
  /** The variables from outside whose values it uses. A statement such as `calls++` does not use one. */
  reads: Set<string>;
  /** The variables from outside that it assigns to. */
  writes: Set<string>;
  /** Whether it throws away the result of a call that may give a step. */
  discards: boolean;
  /** Whether it uses what cannot be watched: a private field, or the `this` that an arrow function has captured. */
  hides: boolean;
  /** Whether it may be able to tell the order of an object's keys. */
  listsKeys: boolean;
}

type Reference = { identifier: Acorn.Identifier; isRead(): boolean; isWrite(): boolean };
type Scopes = { analyze(tree: Acorn.Program, options: object): { globalScope: { through: Reference[] } } };

const HAS_OWN_THIS = /^(Function|Class)(Expression|Declaration)$/;
const STEP_METHODS = new Set(['set', 'become', 'send', 'broadcast', 'reply', 'ignore', 'wait']);
/** Methods that give no step, unless a function that is passed to them does. */
const OTHER_METHODS = new Set([
  'assert',
  ...[Array, Map, Set].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype)),
]);

/** Nothing if the text cannot be read, as that of a native function cannot. */
export function factsOf(text: string): Facts | undefined {
  const tree = treeOf(text);
  if (!tree) return undefined;

  const discarded: Acorn.Expression[] = [];
  let [hides, listsKeys] = [false, false];
  walk().fullAncestor(tree, (node, _, ancestors) => {
    if (node.type === 'ExpressionStatement') discarded.push(...resultsOf(node.expression));
    if (node.type === 'SequenceExpression') discarded.push(...node.expressions.slice(0, -1).flatMap(resultsOf));
    if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') hides = true;
    const isThis = node.type === 'ThisExpression' || node.type === 'Super';
    if (isThis && !ancestors.some(({ type }) => HAS_OWN_THIS.test(type))) hides = true;
    listsKeys ||= showsKeyOrder(ancestors);
  });

  const options = { ecmaVersion: 2022, ignoreEval: true, fallback: 'iteration' };
  const references = loadPackage<Scopes>('eslint-scope').analyze(tree, options).globalScope.through;
  const counted = new Set<unknown>(discarded.map(counterIn));
  const namesOf = (some: Reference[]): Set<string> => new Set(some.map(({ identifier }) => identifier.name));
  return {
    reads: namesOf(references.filter((reference) => reference.isRead() && !counted.has(reference.identifier))),
    writes: namesOf(references.filter((reference) => reference.isWrite())),
    discards: discarded.some(mayGiveStep),
    hides,
    listsKeys,
  };
}

/** The parts of an expression that can be its value. */
function resultsOf(node: Acorn.Expression): Acorn.Expression[] {
  if (node.type === 'LogicalExpression') return resultsOf(node.right);
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(resultsOf);
  if (node.type === 'SequenceExpression') return resultsOf(node.expressions.at(-1)!);
  if (node.type === 'ChainExpression') return [node.expression];
  if (node.type === 'UnaryExpression' && node.operator === 'void') return resultsOf(node.argument);
  return node.type === 'ArrayExpression' ? node.elements.flatMap(resultsOfItem) : [node];
}

const resultsOfItem = (item: Acorn.Expression | Acorn.SpreadElement | null): Acorn.Expression[] =>
  item ? resultsOf(item.type === 'SpreadElement' ? item.argument : item) : [];

/** The variable that an expression such as `calls++` or `total += n` updates. */
function counterIn(node: Acorn.Expression): Acorn.Node | undefined {
  if (node.type === 'UpdateExpression') return node.argument;
  return node.type === 'AssignmentExpression' && ['+=', '-='].includes(node.operator) ? node.left : undefined;
}

/** Whether a call is of a step's method or of a helper, or has such a call in its chain or in a function that it is given. */
function mayGiveStep(node: Acorn.Node): boolean {
  const call = node as Acorn.AnyNode;
  if (call.type === 'ArrowFunctionExpression')
    return call.expression && resultsOf(call.body as Acorn.Expression).some(mayGiveStep);
  if (call.type !== 'CallExpression') return false;
  const { callee, arguments: args } = call;
  const name = nameOf(callee);
  if (callee.type !== 'MemberExpression' || name === undefined) return true;
  const isSetOfMap = name === 'set' && args.length === 2;
  if (STEP_METHODS.has(name) && !isSetOfMap) return true;
  return !OTHER_METHODS.has(name) || [callee.object, ...args.filter(isFunction)].some(mayGiveStep);
}

const isFunction = ({ type }: Acorn.Node): boolean => type === 'ArrowFunctionExpression';
