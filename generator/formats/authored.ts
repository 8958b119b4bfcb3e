// What ties an expanded protocol to the TypeScript model that it came from.
import type { Step } from '../../shared/documents.js';
import type { Settings } from './origin.js';

export type Place = { file: string; line: number };

/** A move in the author's terms. */
export interface Account {
  /** The handler or action that the move starts. A later send of the same step has none. */
  handler?: Place & { title: string };
  /** Who sent the message that the move takes, or is to get the one that it sends. */
  peer?: string;
  /** The fields that change. */
  changes: string[];
  /** Why the machine stops. */
  failure?: Place & { reason: string };
  /** Whether the move belongs to a channel that repeats a message. */
  repeats?: boolean;
}

/** What only a run of the model can tell. It is for showing, never for checking. */
export interface Authored {
  accountOf(move: Step): Account | undefined;
  /** Where each claim of the model's own is made. */
  claims: Map<string, Place>;
  /** The claims of ranges and assertions that some state breaks. A machine stops there, so every verdict needs them. */
  stops: string[];
  /** Why a state does not take a message. */
  refusalOf(machine: string, state: string, channel: string, message: string): Refusal | undefined;
  parameters: Settings;
  /** Why default claims are missing. */
  notes: string[];
  warnings: (Place & { message: string })[];
}

/** A message that is not taken either `waits` on purpose or is unexpected. */
export type Refusal = Place & { waits: boolean; reason: string };
