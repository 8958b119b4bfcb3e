// The states of one machine of a model, with what each of them does about each action and message.
import type { Delivery } from './calls.js';
import type { Code, Member } from './design.js';
import type { Failure } from './ranges.js';
import type { Route } from './routes.js';
import type { Value } from './values.js';

/** A message on its way from one machine to another. */
export interface Letter extends Delivery {
  route: Route;
  key: string;
  /** The first handler that sends it. */
  author: Code;
  /** The first value of this letter in which a set was built out of order. */
  unsorted?: Value;
}

export type Outcome = { next: State; sends: Letter[] } | { failure: Failure };

/** What a state does about an action or a letter. A letter with no outcome that does not wait is unexpected. */
export interface Reaction {
  code?: Code;
  letter?: Letter;
  outcomes: Outcome[];
  waits: boolean;
  key: string;
}

export interface State {
  value: Value;
  key: string;
  /** The first value of this state in which a set was built out of order. */
  unsorted?: Value;
  /** One for each action, and then one for each letter of the inbox. */
  reactions: Reaction[];
}

/** A machine with its states, the first of which is the initial one. */
export interface Graph {
  member: Member;
  states: Map<string, State>;
  inbox: Letter[];
  /** The letters that it sends, by their `letterKey`. */
  sent: Map<string, Letter>;
}
