// Where Babel would give TypeScript another meaning than `tsc` does, this mends the code or refuses it.
import { isInType, nameOf, type Node, type Path, type Plugin } from './babel.js';
import { type CompilerOptions, definesFields } from './tsconfig.js';

export type Objector = (reason: string, line: number) => void;

export function likeTsc(options: CompilerOptions, object: Objector): Plugin {
  const refuseAt = ({ node }: Path, reason: string): void => object(reason, node.loc!.start.line);
  function pre({ path: program }: { path: Path }): void {
    const blocks: Path[] = [];
    program.traverse({
      TSModuleDeclaration: (path) => void blocks.push(path),
      Decorator(path): void {
        if (options.experimentalDecorators) return;
        refuseAt(path, 'a model can use decorators only in TypeScript with experimentalDecorators');
      },
      ClassProperty(path): void {
        const { value, decorators } = path.node;
        if (!value && !decorators && !definesFields(options)) path.remove();
      },
      ThisExpression(path): void {
        if (!definesFields(options) && readsParameterEarly(path))
          refuseAt(path, 'this field uses a parameter property; set it in the constructor');
      },
    });
    for (const block of blocks) {
      for (const use of usesOfOtherBlocks(block, blocks)) {
        const name = nameOf(use.node);
        refuseAt(use, `${name} is declared in another block of the same name; write ${nameOf(block.node.id!)}.${name}`);
      }
    }
  }
  return () => ({ pre, visitor: {} });
}

/** Whether this `this` is in the first value of a field, and reads a field that a parameter of the constructor declares. */
function readsParameterEarly(self: Path): boolean {
  const field = self.findParent((path) => path.isFunction() || path.node.type === 'ClassProperty');
  const property = self.findParent(({ node }) => node.type === 'MemberExpression')?.node.property;
  if (field?.node.type !== 'ClassProperty' || !property) return false;
  const parameters: string[] = [];
  field.parentPath.traverse({
    TSParameterProperty: ({ node: { parameter } }) => void parameters.push(nameOf(parameter!.left ?? parameter!)),
  });
  return parameters.includes(nameOf(property));
}

/** The blocks of a namespace see each other's members under `tsc`, and not under Babel. */
function usesOfOtherBlocks(block: Path, blocks: Path[]): Path[] {
  const others = blocks.filter((other) => fullName(other) === fullName(block));
  const own = membersOf(block.node);
  const foreign = others.flatMap(({ node }) => membersOf(node)).filter((name) => !own.includes(name));
  const uses: Path[] = [];
  block.traverse({
    ReferencedIdentifier(path): void {
      const name = nameOf(path.node);
      const isLocal = path.scope.getBinding(name)?.path.isDescendant(block);
      if (foreign.includes(name) && !isLocal && !isInType(path)) uses.push(path);
    },
  });
  return uses;
}

function fullName(block: Path): string {
  const around = block.getAncestry().filter(({ node }) => node.type === 'TSModuleDeclaration');
  return around.map(({ node }) => nameOf(node.id!)).join(' in ');
}

/** The values that a block exports. The body of `namespace A.B` is the namespace `B`. */
function membersOf({ body }: Node): string[] {
  const { id, body: statements = [] } = (body ?? {}) as Node;
  if (id) return [nameOf(id)];
  return (statements as Node[])
    .flatMap(({ declaration }) => declaration?.declarations ?? declaration ?? [])
    .filter(({ type }) => type !== 'TSInterfaceDeclaration' && type !== 'TSTypeAliasDeclaration')
    .flatMap(({ id: pattern }) => (pattern ? namesIn(pattern) : []));
}

/** The variables that a name or a destructuring pattern declares. */
function namesIn(pattern: Node): string[] {
  if (pattern.type === 'Identifier') return [nameOf(pattern)];
  const { properties = [], elements = [], value, left, argument } = pattern;
  const parts = [...properties, ...elements, value as Node | undefined, left, argument];
  return parts.flatMap((part) => (part ? namesIn(part) : []));
}
