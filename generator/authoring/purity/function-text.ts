// What the text of a function shows of its dealings with the code around it.
import type * as Acorn from 'acorn';
import type * as Walk from 'acorn-walk';
import { loadPackage } from '../../support/packages.js';

export interface Facts {
  /** The variables from outside whose values it uses. A statement such as `calls++` does not use one. */
  reads: Set<string>;
  /** The variables from outside that it assigns to. */
  writes: Set<string>;
  /** Whether it throws away the result of a call that may give a step. */
  discards: boolean;
  /** Whether it uses a private field, which nothing outside its class can watch. */
  hides: boolean;
}

type Reference = { identifier: Acorn.Identifier; isRead(): boolean; isWrite(): boolean };
type Scopes = { analyze(tree: Acorn.Program, options: object): { globalScope: { through: Reference[] } } };

/** Methods that are called for their effect, and never give a step that could be missed. */
const CALLED_FOR_EFFECT = new Set('assert push pop shift unshift splice sort reverse fill add delete clear'.split(' '));

/** Nothing if the text cannot be read, as that of a native function cannot. */
export function factsOf(text: string): Facts | undefined {
  const tree = parsed(`(${text})`) ?? parsed(`({${text}})`);
  if (!tree) return undefined;

  const discarded: Acorn.Expression[] = [];
  let hides = false;
  loadPackage<typeof Walk>('acorn-walk').full(tree, (node) => {
    if (node.type === 'ExpressionStatement') discarded.push(...resultsOf(node.expression));
    if (node.type === 'SequenceExpression') discarded.push(...node.expressions.slice(0, -1).flatMap(resultsOf));
    if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') hides = true;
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
  };
}

function parsed(text: string): Acorn.Program | undefined {
  const fragment = { allowSuperOutsideMethod: true, allowImportExportEverywhere: true, checkPrivateFields: false };
  try {
    return loadPackage<typeof Acorn>('acorn').parse(text, { ecmaVersion: 'latest', ranges: true, ...fragment });
  } catch {
    return undefined;
  }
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

function mayGiveStep(node: Acorn.Expression): boolean {
  if (node.type !== 'CallExpression') return false;
  const { callee } = node;
  if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier') return true;
  if (callee.property.name === 'assert' && callee.object.type === 'CallExpression') return mayGiveStep(callee.object);
  return !CALLED_FOR_EFFECT.has(callee.property.name);
}
