// A Scribble file as it is written.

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

export interface Declaration extends Header {
  body: Block;
  /** Every `do` in the body. */
  calls: Call[];
}

export interface Module {
  /** It is '' if the file declares none. */
  name: string;
  sorts: Map<string, Sort>;
  protocols: Map<string, Declaration>;
}

export const sortOf = (name: string, { parameters }: Header, { sorts }: Module): Sort | undefined =>
  parameters.get(name) ?? sorts.get(name);
