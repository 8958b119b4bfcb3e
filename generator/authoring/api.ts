// What the author of a model sees. In every type, M maps messages to their values and S is the state of a machine.
// `keyof M & string` has no alias, so that a compile error lists the messages.

/** What `model` returns. */
export interface Definition {
  readonly format: 'fifocert-model';
  readonly version: 1;
  readonly title: string;
  readonly describe: (m: never) => void;
}

/** The value of a message, as the last argument of a send. */
type Carried<Value> = [Value] extends [void] ? [] : [value: Value];

type Nothing = false | null | undefined | void;

/** One step, several to choose from, or none. */
export type Answer<Choice> = Choice | Nothing | readonly (Choice | Nothing)[];

declare const types: unique symbol;

/** A single machine, or one member of a family. It takes the messages named by `Takes`. */
export interface Address<S = unknown, Takes = string> {
  readonly name: string;
  /** Its number in its family, from 0. A single machine has 0. */
  readonly id: number;
  readonly [types]: { state: S; takes: Takes };
}

/** What a machine does next. Each method gives a new step and leaves this one as it is, so return the last. */
export interface Step<M, S> {
  /** The `id` of the machine that takes the step. */
  readonly self: number;
  /** Changes some fields of the state. */
  set(fields: S extends object ? Partial<S> : never): this;
  /** Replaces the whole state. */
  become(state: S): this;
  /** Sends a message to a machine, or to each of a list in turn. */
  send<Takes extends keyof M & string, N extends Takes>(
    to: Address<unknown, Takes> | readonly Address<unknown, Takes>[],
    message: N,
    ...value: Carried<M[N]>
  ): this;
  /** Sends a message to each member of a family in turn, except to the sender itself. */
  broadcast<Takes extends keyof M & string, N extends Takes>(
    to: { readonly members: readonly Address<unknown, Takes>[] },
    message: N,
    ...value: Carried<M[N]>
  ): this;
  /** Claims, under this name, that the condition holds whenever this line runs. A machine stops where it does not. */
  assert(claim: string, condition: boolean): this;
}

/** A step that starts by taking a message. */
export interface Receipt<M, S> extends Step<M, S> {
  /** The `id` of the machine that sent the message. */
  readonly sender: number;
  /** Whether the message came from this machine, or from a member of this family. */
  isFrom(who: Subject): boolean;
  /** Sends a message to the sender. */
  reply<N extends keyof M & string>(message: N, ...value: Carried<M[N]>): this;
  /** Takes the message and does nothing. */
  ignore(): this;
  /** Leaves the message in its channel, where it holds up those behind it, until the state has changed. */
  wait(): Waiting;
}

/** What `wait` returns. */
export interface Waiting {
  readonly waiting: true;
}

type Measurable = number | readonly unknown[] | ReadonlySet<unknown>;
type Measured<S> = S extends object
  ? { [Field in keyof S & string]: Extract<S[Field], Measurable> extends never ? never : Field }[keyof S & string]
  : never;

/** The behaviour of a machine, or of every member of a family. */
export interface Role<M, S, Takes extends keyof M & string = keyof M & string> {
  readonly name: string;
  /** Handles a message. In a state for which the handler gives nothing, the message is unexpected. */
  on<N extends Takes>(
    message: N,
    handler: (state: Readonly<S>, step: Receipt<M, S>, value: Readonly<M[N]>) => Answer<Step<M, S>> | Waiting,
  ): void;
  /** Something that the machine may do by itself, at any time, in each state for which the handler gives a step. */
  action(name: string, handler: (state: Readonly<S>, step: Step<M, S>) => Answer<Step<M, S>>): void;
  /** The states in which the machine may rest for good; without a test, all of them. Until this is said, none. */
  final(test?: (state: Readonly<S>) => boolean): void;
  /** Claims that a number, or the size of a list or a set, stays within these ends. A machine stops where it does not. */
  range(field: Measured<S>, least: number, most: number): void;
}

/** One machine. */
export interface Machine<M, S, Takes extends keyof M & string = keyof M & string>
  extends Role<M, S, Takes>, Address<S, Takes> {}

/** Machines that behave alike, numbered from 0. */
export interface Family<M, S, Takes extends keyof M & string = keyof M & string> extends Role<M, S, Takes> {
  readonly members: readonly Address<S, Takes>[];
  readonly at: (id: number) => Address<S, Takes>;
}

/** How a channel departs from being reliable, FIFO and unbounded. */
export interface ChannelOptions {
  /** Any message may be lost. */
  lossy?: boolean;
  /** A send waits while the channel holds this many messages. With 0, it waits until the receiver takes the message. */
  capacity?: number;
  /** Any message may arrive any number of times. */
  duplicating?: boolean;
  /** Messages may arrive in any order. Such a channel cannot have a capacity. */
  unordered?: boolean;
}

type Subject<S = unknown> = Address<S, unknown> | { readonly members: readonly Address<S, unknown>[] };
type StateOf<Who> = Who extends Subject<infer S> ? Readonly<S> : never;
type StatesOf<Who> = Who extends readonly unknown[] ? { [At in keyof Who]: StateOf<Who[At]> } : [StateOf<Who>];

/** A claim about one machine or a list of them. A family stands for any member, and no member counts twice. */
type Claim = <const Who extends Subject | readonly Subject[]>(
  name: string,
  who: Who,
  test: (...states: StatesOf<Who>) => boolean,
) => void;

type Whole = { readonly name: string; readonly final: unknown };

/** Declares the parts of a protocol. */
export interface Builder<M> {
  /** A value that `--set name=value` can change. A number is a whole one, and at least 0. */
  parameter(name: string, standard: number): number;
  parameter(name: string, standard: boolean): boolean;
  parameter<const Choice extends string>(name: string, choices: readonly [standard: Choice, ...Choice[]]): Choice;

  /** A machine and its first state. With `Takes`, it is a compile error to `send` it any other message. */
  machine<S, Takes extends keyof M & string = keyof M & string>(name: string, initial: S): Machine<M, S, Takes>;
  /** Machines called `name0`, `name1` and so on, and the first state of each. */
  family<S, Takes extends keyof M & string = keyof M & string>(
    name: string,
    size: number,
    initial: S | ((id: number) => S),
  ): Family<M, S, Takes>;

  /** Options for every channel. Each machine has a channel of its own to each machine that it sends to. */
  network(options: ChannelOptions): void;
  /** Options for the channels from some machines to others. With `only`, those messages get separate channels. */
  channel(from: Whole, to: Whole, options: ChannelOptions & { only?: readonly (keyof M & string)[] }): void;
  /** Gives a machine, or each member of a family, one channel that all its senders share. */
  mailbox(owner: Whole, options?: ChannelOptions): void;

  /** Claims that the test holds at all times, for every choice of members. */
  readonly always: Claim;
  /** Claims that the test holds at no time, for any choice of members. */
  readonly never: Claim;
  /** Claims that some run makes the test hold, for some choice of members. */
  readonly reachable: Claim;
  /** Claims that, whatever has happened, some run still makes the test hold, for some choice of members. */
  readonly canAlwaysReach: Claim;
  /** Claims that, whatever has happened, some run still leaves every machine final and every channel empty. */
  canFinish(): void;
  /** Gives up a default claim. The reason is kept in the protocol's description. */
  except(claim: DefaultClaim, reason: string): void;
}

type DefaultClaim =
  | 'deadlock-free'
  | 'never-stuck'
  | 'no-unspecified-reception'
  | 'no-unexpected-message'
  | 'progress'
  | 'eventual-reception';
