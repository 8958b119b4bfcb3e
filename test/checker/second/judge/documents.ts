// The two formats, as the schemas give them.

export type Names = string | string[];

export interface Action {
  send?: string;
  receive?: string;
  on?: string;
}

export interface MoveDocument extends Action {
  to: string;
}

export interface ChannelDocument {
  name: string;
  lossy?: boolean;
  capacity?: number;
  messages?: string[];
  from?: Names;
  to?: Names;
}

export interface MachineDocument {
  name: string;
  initial: Names;
  final?: string[];
  states: Record<string, MoveDocument[]>;
}

export interface AlternativeDocument {
  states?: Record<string, Names>;
  channels?: Record<string, string>;
}

export interface NamedClaimDocument {
  name: string;
  never?: AlternativeDocument[];
  reachable?: AlternativeDocument[];
  canAlwaysReach?: AlternativeDocument[];
  notStable?: Record<string, Names>;
  cannotArrive?: { message?: string; on: string; at: Record<string, Names> };
  halfDuplex?: string[];
  bound?: Record<string, number>;
}

export interface ProtocolDocument {
  format: 'fifocert-protocol';
  version: 1 | 2;
  channels: ChannelDocument[];
  machines: MachineDocument[];
  claims?: (string | NamedClaimDocument)[];
  except?: string[];
}

export type Node = [name: string, place: string, edges: Record<string, string>, next: string | null];
export type Tree = string[] | { test: string; empty?: Tree; head?: Record<string, Tree> };
export type EntryDocument = [states: string[], node: string, tree?: Tree];
export type Link = [machines: string[], node: string | null];
export type Words = [accepts: boolean, edges: Record<string, number>][];
export type Piece = [node: string] | [node: string, offset: number, step: number, landing: number];

export interface TableDocument {
  machines: string[];
  synchronous?: string[];
  table: EntryDocument[];
  folded?: { order: string[]; nodes: Node[]; blocked?: Link[] };
}

export interface Cover {
  claim: string;
  parts?: string[];
  when?: { machine: string; states: string[] };
  stage?: number;
  words?: Record<string, Words>[];
}

export interface Choice extends Action {
  machine: string;
  lost?: true;
  nth?: number;
  partner?: { machine: string; nth?: number };
}

export interface Stage {
  after?: number;
  weights?: Record<string, Record<string, number>>;
  rows: [entry: number, pieces: Piece[]][];
}

export interface Proof extends TableDocument {
  covers: Cover[];
  steps?: Choice[];
  stages?: Stage[];
}

export interface RunStep extends MoveDocument {
  machine: string;
  from: string;
  lost?: true;
}

export interface Run {
  claim: string;
  start: Record<string, string>;
  steps: RunStep[];
  part?: string;
  afterwards?: TableDocument;
}

export interface Certificate {
  format: 'fifocert-certificate';
  version: 1 | 2;
  channels: string[];
  runs: Run[];
  proofs: Proof[];
  nodes: Node[];
}

export const listOf = (names: Names): string[] => (typeof names === 'string' ? [names] : names);

/** A key such as `constructor` is a name like any other. */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
