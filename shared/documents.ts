// The two JSON formats as they are written. The schemas define them, and these types mirror those.
import WORDING from '../schemas/wording.json' with { type: 'json' };

/** The claims of a version 1 protocol that lists none. */
export const CLASSIC_CLAIMS = ['deadlock-free', 'never-stuck', 'no-unspecified-reception'] as const;
/** The claims that a version 2 protocol has, unless it gives them up. */
export const DEFAULT_CLAIMS = [
  ...CLASSIC_CLAIMS,
  'no-unexpected-message',
  'progress',
  'eventual-reception',
] as const;
export const BUILT_IN_CLAIMS = [...DEFAULT_CLAIMS, 'can-finish'] as const;
export type BuiltInClaim = (typeof BUILT_IN_CLAIMS)[number];

/** What it means that a claim of each kind holds. */
export const MEANINGS = new Map(Object.entries(WORDING.meanings));

type Names = string | string[];
type Named = { name: string; description?: string };
type Header<Format> = { $schema?: string; format: Format; version: 1 | 2 };

/** Machines, channels and claims. */
export interface ProtocolDocument extends Header<'fifocert-protocol'>, Partial<Named> {
  channels: (Named & {
    lossy?: boolean;
    messages?: string[];
    capacity?: number;
    from?: Names;
    to?: Names;
  })[];
  machines: MachineDocument[];
  claims?: (BuiltInClaim | PatternDocument)[];
  except?: BuiltInClaim[];
}

export type MachineDocument = Named & {
  initial: Names;
  final?: string[];
  states: Record<string, Move[]>;
};

/** A send, a receive or, with neither, an internal move. */
export type Move = {
  send?: string;
  receive?: string;
  on?: string;
  to: string;
  description?: string;
};

/** For some machines, the states they are in. */
export type States = Record<string, Names>;

type Alternatives = { states?: States; channels?: Record<string, string> }[];

/** A named claim in exactly one of its forms. */
export interface PatternDocument extends Named {
  never?: Alternatives;
  canAlwaysReach?: Alternatives;
  reachable?: Alternatives;
  notStable?: States;
  cannotArrive?: { message?: string; on: string; at: States };
  halfDuplex?: [string, string];
  bound?: Record<string, number>;
}

/** Runs that refute claims and proofs that cover them. */
export type CertificateDocument = Header<'fifocert-certificate'> & Evidence & { nodes: NodeRow[] };
export type Evidence = { channels: string[]; runs: Run[]; proofs: Proof[] };

export type NodeRow = [
  name: string,
  place: string,
  edges: Record<string, string>,
  next: string | null,
];

/** A run against a "can always" claim names a part, and has a table of what can follow it. */
export type Run = {
  claim: string;
  start: Record<string, string>;
  steps: Step[];
  part?: string;
  afterwards?: Rows;
};

/** One move of one machine in a run. */
export type Step = Omit<Move, 'description'> & { machine: string; from: string; lost?: true };

/**
 * A table. The machines that it does not list are hidden. On a `synchronous` channel, a send and
 * its receive are one step.
 */
export type Rows = { machines: string[]; synchronous?: string[]; folded?: Folded; table: Entry[] };
export type Proof = Rows & { covers: Cover[]; steps?: Choice[]; stages?: Stage[] };
export type Entry = [states: string[], node: string, priorities?: Tree];

/**
 * Some parts of a claim. Their violations are excluded, perhaps only `when` a machine is in some
 * states. Or their targets are reached at the exits of a `stage`.
 */
export type Cover = {
  claim: string;
  parts?: string[];
  when?: When;
  stage?: number;
  words?: Record<string, Words>[];
};
export type When = { machine: string; states: string[] };

/** A deterministic automaton over one channel. It starts in state 0. */
export type Words = [accepts: boolean, edges: Record<string, number>][];

/** Nodes that read machines as well as channels, and sets in which ever more machines are idle. */
export type Folded = {
  order: string[];
  nodes: NodeRow[];
  blocked?: [machines: string[], node: string | null][];
};

/**
 * Ranks that lead from the table, or from the exits of the stage `after`, to this stage's exits.
 */
export type Stage = { after?: number; weights?: Weights; rows: [entry: number, Piece[]][] };
export type Weights = Record<string, Record<string, number>>;
export type Piece = [exit: string] | [node: string, offset: number, step: number, landing: number];

/** A machine's `nth` such move in its state. On a channel of capacity 0, `partner` receives. */
export type Choice = Omit<Step, 'from' | 'to'> & {
  nth?: number;
  partner?: { machine: string; nth?: number };
};

/** The active machines, or a test of the head of a channel. */
export type Tree = string[] | { test: string; empty?: Tree; head?: Record<string, Tree> };
