// The parts of Babel's interface that are used. jiti brings Babel, but not its types.

export interface Node {
  type: string;
  loc?: { start: { line: number } };
  name?: string;
  value?: unknown;
  id?: Node;
  source?: { value: string };
  specifiers?: Node[];
  imported?: Node;
  exported?: Node;
  local?: Node;
  declaration?: Node;
  declarations?: Node[];
  body?: Node | Node[];
  decorators?: Node[];
  properties?: Node[];
  elements?: (Node | null)[];
  argument?: Node;
  property?: Node;
  parameter?: Node;
  left?: Node;
}

export interface Path {
  node: Node;
  parent: Node;
  parentPath: Path;
  scope: { getBinding(name: string): { path: Path; referencePaths: Path[] } | undefined };
  findParent(test: (path: Path) => boolean): Path | null;
  getAncestry(): Path[];
  isDescendant(path: Path): boolean;
  isTSType(): boolean;
  isFunction(): boolean;
  traverse(visitor: Visitor): void;
  replaceWith(node: Node): void;
  remove(): void;
}

export type Visitor = Record<string, (path: Path) => void>;

/** `pre` sees the file as it was written. The visitor sees a statement after its types have been stripped. */
export type Plugin = () => { pre?: (file: { path: Path }) => void; visitor: Visitor };

/** A name may be written as an identifier or as a string. */
export const nameOf = (node: Node): string => node.name ?? String(node.value);

export const isInType = (path: Path): boolean =>
  path.findParent((parent) => parent.isTSType() || parent.node.type === 'TSInterfaceDeclaration') !== null;
