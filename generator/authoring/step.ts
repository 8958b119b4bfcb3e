// The steps that handlers build.
import { unknownName } from '../../shared/errors.js';
import { claimName, nameOf, subjectOf, typeOf } from './arguments.js';
import type { Design, Member } from './design.js';
import { type Given, given } from './likeness/copies.js';
import { callerOf, refuse, type Site, traceBelow } from './site.js';
import { isFields, type Fields, keyOf, showState, type Value } from './values.js';

type Method = 'set' | 'become' | 'send' | 'broadcast' | 'reply' | 'ignore' | 'wait';

/** A call of a method of a step. `text` shows it in messages, and `trace` is empty unless the handler is traced. */
export type Operation = { method: Method; text: string; trace: string };

/** One call of a handler, and what it did besides answering. */
export interface Call {
  design: Design;
  member: Member;
  /** Missing in an action. */
  sender?: Member;
  usedSender: boolean;
  /** The operations of all the steps that the handler has built. */
  built: Operation[];
  traces: boolean;
  /** Where each assertion of the model was first met. */
  assertions: Map<string, Site>;
  failed?: { claim: string; site: Site };
}

/** What a step amounts to, and the operations that built it. */
export interface Plan {
  state: Value;
  sends: readonly { to: Member; message: string; given: Given }[];
  built: readonly Operation[];
}

/** What a handler has returned, as it is. */
export type Answer = { call: Call; plans: Plan[]; waits: boolean };

export const WAITING = Object.freeze({ waiting: true });

/** Ends a handler whose assertion has failed. */
export const STOPPED = new Error('an assertion has failed');

export class StepBuilder {
  readonly #call: Call;
  readonly #plan: Plan;

  constructor(call: Call, plan: Plan) {
    this.#call = call;
    this.#plan = plan;
  }

  /** The plan of a step that was built during this call. */
  static planOf(step: unknown, call: Call): Plan | undefined {
    return step instanceof StepBuilder && step.#call === call ? step.#plan : undefined;
  }

  get self(): number {
    return this.#call.member.id;
  }

  get sender(): number {
    return this.#sender('sender').id;
  }

  isFrom(who: unknown): boolean {
    return subjectOf(this.#call.design, who).members.includes(this.#sender('isFrom'));
  }

  set(fields: unknown): StepBuilder {
    const { state } = this.#plan;
    if (!isFields(state)) refuse(`set changes fields, and the state ${showState(state)} has none; use become`);
    if (!isFields(fields)) refuse(`set needs an object with the fields to change, not ${typeOf(fields)}`);
    const names = Object.keys(fields);
    for (const field of names.filter((name) => !Object.hasOwn(state, name))) {
      const unknown = unknownName('field', field, Object.keys(state));
      refuse(`${unknown} (set changes only the fields that the state has; become replaces it)`);
    }
    keyOf(fields, 'state');
    return this.#then('set', `{ ${names.join(', ')} }`, this.#withFields(state, fields));
  }

  become(state: Value): StepBuilder {
    if (state === undefined) refuse('become needs a state');
    keyOf(state, 'state');
    return this.#then('become', '...', state);
  }

  send(to: unknown, message: unknown, value: Value): StepBuilder {
    const members = [to].flat().map((one) => {
      const { name, members, isFamily } = subjectOf(this.#call.design, one);
      return isFamily ? refuse(`${name} is a family: send to ${name}.at(id), or broadcast`) : members[0];
    });
    return this.#sending('send', members, message, value);
  }

  broadcast(to: unknown, message: unknown, value: Value): StepBuilder {
    const others = subjectOf(this.#call.design, to).members.filter((member) => member !== this.#call.member);
    return this.#sending('broadcast', others, message, value);
  }

  reply(message: unknown, value: Value): StepBuilder {
    return this.#sending('reply', [this.#sender('reply')], message, value);
  }

  ignore(): StepBuilder {
    this.#requireUntouched('ignore');
    if (this.#call.traces) this.#note('ignore', '');
    return this;
  }

  wait(): typeof WAITING {
    this.#requireUntouched('wait');
    if (this.#call.traces) this.#note('wait', '');
    return WAITING;
  }

  assert(name: unknown, condition: unknown): StepBuilder {
    const call = this.#call;
    const claim = claimName(name);
    if (typeof condition !== 'boolean') refuse(`assertion ${claim} needs true or false, not ${typeOf(condition)}`);
    if (condition && call.assertions.has(claim)) return this;
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame of the stack
    const site = callerOf(this.assert);
    if (!call.assertions.has(claim)) call.assertions.set(claim, site);
    if (condition) return this;
    call.failed ??= { claim, site };
    throw STOPPED;
  }

  #sender(method: string): Member {
    this.#call.usedSender = true;
    return this.#call.sender ?? refuse(`${method} needs a message, and an action has none`);
  }

  #requireUntouched(method: string): void {
    if (!this.#call.sender) refuse(`${method} needs a message; an action that cannot happen returns nothing`);
    const [earlier] = this.#plan.built;
    if (earlier) refuse(`${method} does nothing else, so it cannot follow ${earlier.text}`);
  }

  #sending(method: Method, members: Member[], name: unknown, value: Value): StepBuilder {
    const message = nameOf('a message', name);
    const sent = given(value, message);
    const sends = members.map((to) => ({ to, message, given: sent }));
    return this.#then(method, `'${message}'`, this.#plan.state, sends);
  }

  /** A getter of the state goes on computing its field, where a spread would fix the value that it has now. */
  #withFields(state: Fields, fields: Fields): Fields {
    const next = { ...state, ...fields };
    for (const field of Object.keys(state)) {
      const get = getterOf(state, field);
      if (!get || Object.hasOwn(fields, field)) continue;
      // Getters that handlers make look alike whatever they have captured, so their states could be merged wrongly.
      if (get !== getterOf(this.#call.member.initial, field) && /\bthis\b/.test(String(get)))
        refuse(
          `set cannot keep the getter ${field}, which is not from the first state; use become, or a function of the state`,
        );
      Object.defineProperty(next, field, { get });
    }
    return next;
  }

  #then(method: Method, argument: string, state: Value, sends: Plan['sends'] = []): StepBuilder {
    const plan = this.#plan;
    return new StepBuilder(this.#call, {
      state,
      sends: [...plan.sends, ...sends],
      built: [...plan.built, this.#note(method, argument)],
    });
  }

  #note(method: Method, argument: string): Operation {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame of the stack
    const trace = this.#call.traces ? traceBelow(this[method]) : '';
    const operation = { method, text: `${method}(${argument})`, trace };
    this.#call.built.push(operation);
    return operation;
  }
}

function getterOf(state: Value, field: string): (() => unknown) | undefined {
  const descriptor: { get?: () => unknown } | undefined = Object.getOwnPropertyDescriptor(Object(state), field);
  return descriptor?.get;
}
