// What a model declares, before anything is explored.
import type { BuiltInClaim } from '../../shared/documents.js';
import type { ChannelOptions } from './api.js';
import type { Given } from './likeness/copies.js';
import type { Site } from './site.js';
import type { Value } from './values.js';

export type Setting = number | boolean | string;

/** A function of the author's, with the words by which errors and runs name it. */
export interface Code {
  title: string;
  site: Site;
  run: (...args: unknown[]) => unknown;
}

export interface Range {
  field: string;
  least: number;
  most: number;
  claim: string;
  site: Site;
}

/** A single machine or a family. */
export interface Kind {
  name: string;
  site: Site;
  members: Member[];
  handlers: Map<string, Code>;
  actions: Map<string, Code>;
  final?: Code;
  ranges: Range[];
}

/** One machine of the protocol. */
export interface Member {
  name: string;
  id: number;
  kind: Kind;
  /** The first state, which is settled when the body has run, and as it was handed over. */
  initial: Value;
  declared: Given;
}

/** Options for the channels to a kind: from another kind or, for a mailbox, from everyone. */
export interface Link {
  from?: Kind;
  to: Kind;
  only?: readonly string[];
  options: ChannelOptions;
  site: Site;
}

export interface StateClaim {
  name: string;
  form: 'always' | 'never' | 'reachable' | 'canAlwaysReach';
  /** For each argument of the test, the machines that it may stand for. */
  subjects: Subject[];
  test: Code;
}

/** What a value of the author's stands for. Only a machine or a whole family has `whole`. */
export interface Subject {
  name: string;
  members: Member[];
  isFamily: boolean;
  whole?: Kind;
}

export interface Design {
  title: string;
  parameters: Map<string, Setting>;
  /** The parameters that were given another value than their default. */
  overridden: { name: string; standard: Setting; site: Site }[];
  kinds: Kind[];
  subjects: Map<unknown, Subject>;
  network?: { options: ChannelOptions; site: Site };
  links: Link[];
  claims: StateClaim[];
  canFinish: boolean;
  except: Map<BuiltInClaim, string>;
}

export const membersOf = ({ kinds }: Design): Member[] => kinds.flatMap(({ members }) => members);

/** All the author's functions that are called after the body has run. */
export const codesOf = ({ kinds, claims }: Design): Code[] => [
  ...kinds.flatMap(({ actions, handlers, final }) => [
    ...actions.values(),
    ...handlers.values(),
    ...(final ? [final] : []),
  ]),
  ...claims.map(({ test }) => test),
];
