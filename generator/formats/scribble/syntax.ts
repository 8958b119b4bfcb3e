// A Scribble file as it is written.
import type { Lexer } from '../lexer.js';

type Placed = { offset: number };

/** `label(T, U)` or, without a payload, a bare name. As an argument of `do`, a bare name may also be a type. */
export type Message = Placed & { label: string; payload?: string[] };

export type Call = Placed & { kind: 'do'; name: string; args: Message[]; roles: string[] };

export type Statement =
  | (Placed & { kind: 'message'; message: Message; from: string; to: string })
  | (Placed & { kind: 'choice'; at: string; branches: Block[] })
  | (Placed & { kind: 'rec'; name: string; body: Block })
  | (Placed & { kind: 'continue'; name: string })
  | Call;

export type Block = Placed & { statements: Statement[] };

/** What a declared name or a parameter stands for: a whole message, or the type of a value in one. */
export type Sort = 'sig' | 'type';

export interface Header extends Placed {
  name: string;
  /** Whether it is only meant to be called. */
  aux: boolean;
  parameters: Map<string, Sort>;
  roles: Set<string>;
}

/** The first place in a protocol of each kind of thing that is read but has no part in the machines. */
export interface Ignored {
  /** An annotation, a refinement, or the variables of a loop. */
  data?: Placed;
  delegation?: Placed;
}

export interface Declaration extends Header {
  body: Block;
  /** Every `do` in the body. */
  calls: Call[];
  ignored: Ignored;
}

export interface Module {
  /** It is '' if the file declares none. */
  name: string;
  sorts: Map<string, Sort>;
  protocols: Map<string, Declaration>;
}

/** What the names in a protocol's body refer to, and where its readers note what they leave out. */
export interface Scope {
  lexer: Lexer;
  module: Module;
  header: Header;
  ignored: Ignored;
}

export const sortOf = (name: string, { parameters }: Header, { sorts }: Module): Sort | undefined =>
  parameters.get(name) ?? sorts.get(name);
