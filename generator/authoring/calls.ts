// Calls the author's handlers and tests, and refuses those that are not functions of their arguments.
import { requireSettled, typeOf } from './arguments.js';
import type { Code, Design, Member } from './design.js';
import { DroppedSteps } from './dropped-steps.js';
import type { Guard } from './guard.js';
import { asGiven } from './likeness/copies.js';
import type { Likeness } from './likeness/likeness.js';
import type { Watch } from './purity/watch.js';
import { type Failure, outOfRange } from './ranges.js';
import { FICKLE, refuse, type Site } from './site.js';
import { type Answer, type Call, StepBuilder, type Plan, STOPPED, WAITING } from './step.js';
import { showMessage, showState, type Value } from './values.js';

/** A message as a handler gets it. */
export interface Delivery {
  sender: Member;
  message: string;
  value: Value;
}

export interface Question {
  code: Code;
  member: Member;
  state: Value;
  delivery?: Delivery;
}

export interface Send {
  to: Member;
  message: string;
  value: Value;
  /** Equal for messages that are merged. */
  key: string;
}

/** A step that a handler offers, with the key of its state, or the claim that the handler breaks instead. */
export type Choice = { state: Value; key: string; sends: Send[] } | { failure: Failure };

/** A handler that `waits` has no choices. Replies with the same choices, in any order, have equal keys. */
export interface Reply {
  choices: Choice[];
  waits: boolean;
  key: string;
}

export type Test = (states: Value[]) => boolean;

export interface Setup {
  design: Design;
  guard: Guard;
  watch: Watch;
  likeness: Likeness;
}

/** Tells the letters of one sender apart. */
export const letterKey = ({ to, key }: Send): string => JSON.stringify(to.name) + key;

export class Caller {
  readonly assertions = new Map<string, Site>();
  /** The handlers that look at who sent their message. */
  readonly useSender = new Set<Code>();
  readonly dropped: DroppedSteps;

  constructor(private readonly setup: Setup) {
    this.dropped = new DroppedSteps(setup.watch);
  }

  /** Puts a question for the first time, and at once again. */
  ask(question: Question): Reply {
    const first = this.call(question, this.dropped.needsTraces(question.code));
    const second = this.call(question, false);
    this.noteConstants(first.plans, second.plans);
    const reply = this.replyOf(first);
    if (this.replyOf(second).key !== reply.key) refuse(FICKLE);
    if (!first.call.failed) this.dropped.note(question.code, first);
    return reply;
  }

  askOnce(question: Question): Reply {
    return this.replyOf(this.call(question, false));
  }

  /** For a question that has had a reply: to throw is one more way to answer differently. */
  attempt(question: Question): Reply | undefined {
    try {
      return this.askOnce(question);
    } catch {
      return undefined;
    }
  }

  /** A test that may be called until another function of the author's is. */
  testOf(code: Code): Test {
    let latest: Value[] = [];
    const describe = (): string => `${code.title}, for ${latest.map(showState).join(' and ')}`;
    this.setup.guard.running = { site: code.site, describe };
    return (states) => {
      latest = states;
      const answer = code.run(...states);
      if (typeof answer === 'boolean') return answer;
      requireSettled(answer);
      return refuse(`a test must give true or false, not ${typeOf(answer)}`);
    };
  }

  private call(question: Question, traces: boolean): Answer {
    const { code, member, state, delivery } = question;
    const { design, guard, watch, likeness } = this.setup;
    guard.running = { site: code.site, describe: () => describe(question) };
    const { assertions } = this;
    const call: Call = { design, member, sender: delivery?.sender, usedSender: false, built: [], traces, assertions };
    let answer: unknown;
    try {
      answer = code.run(state, new StepBuilder(call, { state, sends: [], built: [] }), delivery?.value);
    } catch (error) {
      if (error !== STOPPED) throw error;
    }
    requireSettled(answer);
    likeness.constants.requireUnchanged('poll');
    watch.poll();
    if (call.usedSender) this.useSender.add(code);
    const waits = answer === WAITING && !call.failed;
    return { call, waits, plans: waits || call.failed ? [] : plansOf(answer, call) };
  }

  private noteConstants(plans: Plan[], again: Plan[]): void {
    const valuesOf = ({ state, sends }: Plan): Value => [state, ...sends.map(({ given }) => given.value)];
    this.setup.likeness.constants.noteCommon(plans.map(valuesOf), again.map(valuesOf));
  }

  private replyOf({ call, plans, waits }: Answer): Reply {
    const { failed, member } = call;
    const choices: Choice[] = failed
      ? [{ failure: { ...failed, reason: `assertion ${failed.claim} fails` } }]
      : plans.map((plan) => this.choiceOf(plan, member));
    return { choices, waits, key: waits ? 'wait' : keyOfChoices(choices, (sends) => sends) };
  }

  private choiceOf({ state, sends }: Plan, { kind }: Member): Choice {
    const { likeness } = this.setup;
    const key = likeness.keyOf(state);
    const failure = outOfRange(kind, state);
    if (failure) return { failure };
    const sent = sends.map(({ to, message, given }): Send => {
      const value = asGiven(given);
      return { to, message, value, key: `${message.length}:${message}${likeness.keyOf(value, given.key)}` };
    });
    return { state, key, sends: sent };
  }
}

/** `arrange` may put the keys of a step's sends in another order. */
export function keyOfChoices(choices: Choice[], arrange: (sends: string[]) => string[]): string {
  const keys = choices.map((choice) =>
    'failure' in choice ? `!${choice.failure.claim}` : [choice.key, ...arrange(choice.sends.map(letterKey))].join('>'),
  );
  return keys.length === 1 ? keys[0] : [...new Set(keys)].sort().join('|');
}

function plansOf(answer: unknown, call: Call): Plan[] {
  const steps = [answer].flat().filter((step) => step !== undefined && step !== null && step !== false);
  return steps.map((step) => {
    if (step === WAITING) refuse('wait cannot be one of several choices');
    const plan = StepBuilder.planOf(step, call);
    return (
      plan ?? refuse(`a handler returns a step such as step.set(...), a list of steps or nothing, not ${typeOf(step)}`)
    );
  });
}

function describe({ code, member, state, delivery }: Question): string {
  const event = delivery
    ? `on ${showMessage(delivery.message, delivery.value)} from ${delivery.sender.name}`
    : code.title;
  return `${member.name}, ${event}, in state ${showState(state)}`;
}
