// Reads the text of a function into a tree, with acorn.
import type * as Acorn from 'acorn';
import type * as Walk from 'acorn-walk';
import { loadPackage } from '../../support/packages.js';

export const walk = (): typeof Walk => loadPackage('acorn-walk');

/** Nothing if the text is neither that of a function nor that of a method. */
export const treeOf = (text: string): Acorn.Program | undefined => parsed(`(${text})`) ?? parsed(`({${text}})`);

function parsed(text: string): Acorn.Program | undefined {
  const fragment = { allowSuperOutsideMethod: true, allowImportExportEverywhere: true, checkPrivateFields: false };
  try {
    return loadPackage<typeof Acorn>('acorn').parse(text, { ecmaVersion: 'latest', ranges: true, ...fragment });
  } catch {
    return undefined;
  }
}

/** The `name` of an expression such as `object.name`. */
export function nameOf(node: Acorn.AnyNode): string | undefined {
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  return node.property.type === 'Identifier' ? node.property.name : undefined;
}

export function containsAny(node: Acorn.Node, types: RegExp): boolean {
  return walk().findNodeAt(node, undefined, undefined, (type) => types.test(type)) !== undefined;
}
