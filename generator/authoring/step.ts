// The steps that handlers build.
import { unknownName } from '../../shared/errors.js';
import { claimName, nameOf, subjectOf, typeOf } from './arguments.js';
import type { Design, Member } from './design.js';
import { callerOf, refuse, type Site } from './site.js';
import { frozen, isFields, keyOf, showState, type Value } from './values.js';

export interface Send {
  to: Member;
  message: string;
  value: Value;
  /** Equal for equal messages. */
  key: string;
}

/** One call of a handler, and what it did besides answering. */
export interface Call {
  design: Design;
  member: Member;
  /** Missing in an action. */
  sender?: Member;
  usedSender: boolean;
  /** What the handler asked for, in any step that it built. */
  asked: Set<string>;
  /** Where each assertion of the model was first met. */
  assertions: Map<string, Site>;
  failed?: { claim: string; site: Site };
}

/** What a step amounts to. `asked` are the calls that built it. */
export interface Plan {
  state: Value;
  sends: readonly Send[];
  asked: readonly string[];
}

export const WAITING = Object.freeze({ waiting: true });

/** Ends a handler whose assertion has failed. */
export const STOPPED = new Error('an assertion has failed');

export class Draft {
  readonly #call: Call;
  readonly #plan: Plan;

  constructor(call: Call, plan: Plan) {
    this.#call = call;
    this.#plan = plan;
  }

  /** The plan of a step that was built during this call. */
  static planOf(step: unknown, call: Call): Plan | undefined {
    return step instanceof Draft && step.#call === call ? step.#plan : undefined;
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

  set(fields: unknown): Draft {
    const { state } = this.#plan;
    if (!isFields(state)) refuse(`set changes fields, and the state ${showState(state)} has none; use become`);
    if (!isFields(fields)) refuse(`set needs an object with the fields to change, not ${typeOf(fields)}`);
    const names = Object.keys(fields);
    for (const field of names.filter((name) => !Object.hasOwn(state, name))) {
      const unknown = unknownName('field', field, Object.keys(state));
      refuse(`${unknown} (set changes only the fields that the state has; become replaces it)`);
    }
    keyOf(fields, 'state');
    return this.#then(`set({ ${names.join(', ')} })`, { ...state, ...fields });
  }

  become(state: Value): Draft {
    if (state === undefined) refuse('become needs a state');
    keyOf(state, 'state');
    return this.#then('become(...)', state);
  }

  send(to: unknown, message: unknown, value: Value): Draft {
    const members = [to].flat().map((one) => {
      const { name, members, isFamily } = subjectOf(this.#call.design, one);
      return isFamily ? refuse(`${name} is a family: send to ${name}.at(id), or broadcast`) : members[0];
    });
    return this.#sending('send', members, message, value);
  }

  broadcast(to: unknown, message: unknown, value: Value): Draft {
    const others = subjectOf(this.#call.design, to).members.filter((member) => member !== this.#call.member);
    return this.#sending('broadcast', others, message, value);
  }

  reply(message: unknown, value: Value): Draft {
    return this.#sending('reply', [this.#sender('reply')], message, value);
  }

  ignore(): Draft {
    this.#requireUntouched('ignore');
    return this;
  }

  wait(): typeof WAITING {
    this.#requireUntouched('wait');
    return WAITING;
  }

  assert(name: unknown, condition: unknown): Draft {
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
    if (this.#plan.asked.length > 0) refuse(`${method} does nothing else, so it cannot follow ${this.#plan.asked[0]}`);
  }

  #sending(method: string, members: Member[], name: unknown, value: Value): Draft {
    const message = nameOf('a message', name);
    const key = `${message.length}:${message}${keyOf(value, message)}`;
    const copy = frozen(value);
    const sends = members.map((to) => ({ to, message, value: copy, key }));
    return this.#then(`${method}('${message}')`, this.#plan.state, sends);
  }

  #then(asked: string, state: Value, sends: Send[] = []): Draft {
    const plan = this.#plan;
    this.#call.asked.add(asked);
    return new Draft(this.#call, { state, sends: [...plan.sends, ...sends], asked: [...plan.asked, asked] });
  }
}
