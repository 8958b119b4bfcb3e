// The two JSON formats as they are written. The schemas define them; these types mirror the schemas.

export const BUILT_IN_CLAIMS = ['deadlock-free', 'never-stuck', 'no-unspecified-reception'] as const;
export type BuiltInClaim = (typeof BUILT_IN_CLAIMS)[number];

type Named = { name: string; description?: string };

/** Machines, channels and claims. */
export interface ProtocolDocument extends Partial<Named> {
  $schema?: string;
  format: 'fifocert-protocol';
  version: 1;
  channels: (Named & { lossy?: boolean; messages?: string[] })[];
  machines: MachineDocument[];
  claims?: (BuiltInClaim | PatternDocument)[];
}

export type MachineDocument = Named & { initial: string | string[]; final?: string[]; states: Record<string, Move[]> };

/** A send, a receive or, with neither, an internal move. */
export type Move = { send?: string; receive?: string; on?: string; to: string; description?: string };

/** For some machines, the states they are in. */
export type States = Record<string, string | string[]>;

/** A named claim in exactly one of five forms. */
export interface PatternDocument extends Named {
  never?: { states?: States; channels?: Record<string, string> }[];
  notStable?: States;
  cannotArrive?: { message?: string; on: string; at: States };
  halfDuplex?: [string, string];
  bound?: Record<string, number>;
}

/** Runs that refute claims and proofs that cover them. */
export interface CertificateDocument {
  $schema?: string;
  format: 'fifocert-certificate';
  version: 1;
  channels: string[];
  runs: Run[];
  proofs: Proof[];
  nodes: [name: string, channel: string, edges: Record<string, string>, next: string | null][];
}

export type Run = { claim: string; start: Record<string, string>; steps: Step[] };

/** One move of one machine in a run. */
export type Step = Omit<Move, 'description'> & { machine: string; from: string; lost?: true };

/** Machines that are not listed are hidden. On a `synchronous` channel a send and its receive are one step. */
export type Proof = { covers: Cover[]; machines: string[]; synchronous?: string[]; table: Entry[] };
export type Entry = [states: string[], node: string, priorities?: Tree];

/** Which violations of a claim a proof excludes: those of some parts, while a machine is in some states. */
export type Cover = { claim: string; parts?: string[]; when?: { machine: string; states: string[] } };

/** The active machines, or a test of the head of a channel. */
export type Tree = string[] | { test: string; empty?: Tree; head?: Record<string, Tree> };
