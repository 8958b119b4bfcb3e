// Finds what a module imports. Babel turns imports into calls of `require`, which must give an import something else than
// it gives a `require` of the author's. So each import's specifier is replaced by a key.
import { isInType, nameOf, type Node, type Path, type Plugin } from './babel.js';

/** An `import` or an `export ... from`. */
export interface Request {
  specifier: string;
  names: AskedName[];
  /** Whether it is an `export *` of an ES module, whose names the runtime passes on. */
  isStar: boolean;
}

export interface AskedName {
  name: string;
  /** The names under which it is exported again, if it has no other use. In TypeScript it may then be a type. */
  passedAs?: string[];
}

export interface Findings {
  /** By the text that stands for each in a call of `require`. */
  requests: Map<string, Request>;
  /** Whether the file has `import` or `export` statements. */
  hasStatements: boolean;
  /** Whether `tsc` makes CommonJS of it all the same. */
  isCommonJs: boolean;
}

/** The imports that are plainly of types are gone before this sees them. */
export function requestFinder(findings: Findings): Plugin {
  const { requests } = findings;
  function mark(path: Path): void {
    findings.hasStatements = true;
    const { type, source, specifiers = [], loc } = path.node;
    if (!source || requests.has(source.value)) return;
    const key = `import ${requests.size} of ${source.value}`;
    const names = specifiers.flatMap((specifier) => askedName(specifier, path));
    const isStar = type === 'ExportAllDeclaration' && !findings.isCommonJs;
    requests.set(key, { specifier: source.value, names, isStar });
    source.value = key;
    if (isStar) path.replaceWith({ type: 'ImportDeclaration', specifiers: [], source, loc });
  }
  return () => ({
    pre({ path }): void {
      if ((path.node.body as Node[]).some(({ type }) => type === 'TSExportAssignment')) findings.isCommonJs = true;
    },
    visitor: { ImportDeclaration: mark, ExportDeclaration: mark },
  });
}

function askedName({ type, imported, local, exported }: Node, statement: Path): AskedName[] {
  if (type === 'ExportSpecifier') return [{ name: nameOf(local!), passedAs: [nameOf(exported!)] }];
  if (type !== 'ImportSpecifier' && type !== 'ImportDefaultSpecifier') return [];
  const name = imported ? nameOf(imported) : 'default';
  const references = statement.scope.getBinding(nameOf(local!))?.referencePaths ?? [];
  const uses = references.filter((reference) => !isInType(reference));
  const passedAs = uses.flatMap(exportedName);
  return [passedAs.length > 0 && passedAs.length === uses.length ? { name, passedAs } : { name }];
}

function exportedName({ parent }: Path): string[] {
  if (parent.type === 'ExportSpecifier') return [nameOf(parent.exported!)];
  return parent.type === 'ExportDefaultDeclaration' ? ['default'] : [];
}
