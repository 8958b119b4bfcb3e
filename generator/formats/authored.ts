// What ties an expanded protocol to the TypeScript model that it came from.
import type { Step } from '../../shared/documents.js';
import type { Settings } from './origin.js';

/** The message, never sent, that a state receives to show that it expects nothing on a channel. */
export const NOTHING = '(nothing)';

/** The claim that takes the place of `no-unexpected-message` where that cannot tell waiting messages from others. */
export const UNHANDLED = 'no-unhandled-message';

/** How the name of a state ends if the machine has sends left to make. */
export const BETWEEN_SENDS = /, (sending|repeating) .*/;

/** How the name of a state starts if the machine has broken an assertion or a range. */
export const FAILED = 'failed ';

/** How the name starts of the state that stands in for those of a claim that has none. No move leads to it. */
export const NOWHERE = '(no such state)';

export type SourceLine = { file: string; line: number };

/** The handler of a `message`, or an action. `owner` is its machine or family. */
export interface Handler extends SourceLine {
  owner: string;
  title: string;
  message?: string;
  /** Whether it is written to do nothing but ignore its message. */
  onlyIgnores: boolean;
}

/** A move in the author's terms. */
export interface Account {
  /** The handler or action that the move starts. A later send of the same step has none. */
  handler?: Handler;
  /** The message that is sent or taken, with its value, and whom it is for. */
  message?: string;
  addressee?: string;
  /** The fields that change. */
  changes: string[];
  /** Why the machine stops. */
  failure?: SourceLine & { reason: string };
  /** Whether the move belongs to a channel that repeats a message. */
  repeats?: boolean;
}

/** What only a run of the model can tell. It is for showing, never for checking. */
export interface Authored {
  accountOf(move: Step): Account | undefined;
  handlers: Handler[];
  /** The one of `handlers` that a move starts, if it starts a step. */
  handlerOf(move: Step): Handler | undefined;
  /** The machines that a claim of the model's own is about, and the words in the text of its test. */
  testOf(claim: string): { machines: string[]; words: string[] } | undefined;
  /** The data of a state, down to each item of an array, as `term=1` and `log[0]=a`. A failed machine has none. */
  fieldsOf(machine: string, state: string): string[];
  /** Where each claim of the model's own is made. */
  claims: Map<string, SourceLine>;
  /** The text that makes such a claim, if the model came from a file. */
  sourceOf(claim: string): string | undefined;
  /** The claims of ranges and assertions. A machine stops where one fails, so every verdict needs them. */
  stops: string[];
  /** The machines that declare no final states, with where they are declared. */
  neverFinal: Map<string, SourceLine>;
  hasOneWriter(channel: string): boolean;
  /** Why the reader of a channel does not take a message, when the machines are in these states. */
  refusalOf(states: Record<string, string>, channel: string, message: string): Refusal | undefined;
  parameters: Settings;
  /** Why default claims are missing. */
  notes: string[];
  warnings: (SourceLine & { message: string })[];
}

/** A message that is not taken either `waits` on purpose or is unexpected. */
export type Refusal = SourceLine & { waits: boolean; reason: string };
