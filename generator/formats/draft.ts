import type { MachineDocument, Move, ProtocolDocument } from '../../shared/documents.js';
import type { Labels } from './labels.js';
import type { Remark } from './lexer.js';

export interface ReadOptions {
  /** Which protocol to read from a Scribble file that has several. */
  protocol?: string;
}

/** What a reader is told besides the text. The name of the file settles the dialect of Scribble. */
export type ReadContext = ReadOptions & { file?: string };

/** What a reader makes of a text. */
export interface Reading {
  document: ProtocolDocument;
  /** The offset in the text of each move, unless the text is JSON. */
  offsets?: Map<Move, number>;
  remarks?: Remark[];
  labels?: Labels;
}

/** A machine that an importer is filling in. States exist from their first mention. */
export class MachineDraft {
  readonly states = new Map<string, Move[]>();
  initial: string[] = [];
  description?: string;

  constructor(
    readonly name: string,
    private readonly offsets: Map<Move, number>,
  ) {}

  state(name: string): Move[] {
    if (!this.states.has(name)) this.states.set(name, []);
    return this.states.get(name)!;
  }

  add(from: string, move: Move, offset: number): void {
    this.state(from).push(move);
    this.state(move.to);
    this.offsets.set(move, offset);
  }

  finish(): MachineDocument {
    for (const state of this.initial) this.state(state);
    const initial = this.initial.length === 1 ? this.initial[0] : this.initial;
    const { name, description } = this;
    return { name, ...(description && { description }), initial, states: Object.fromEntries(this.states) };
  }
}

export function documentOf(channels: ProtocolDocument['channels'], machines: MachineDraft[]): ProtocolDocument {
  return { format: 'fifocert-protocol', version: 1, channels, machines: machines.map((machine) => machine.finish()) };
}
