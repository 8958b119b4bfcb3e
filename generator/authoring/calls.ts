// Calls the author's handlers and tests, and refuses those that are not functions of their arguments.
import { requireSettled, typeOf } from './arguments.js';
import type { Code, Design, Member } from './design.js';
import type { Guard } from './guard.js';
import { refuse, type Site } from './site.js';
import { type Call, Draft, type Plan, STOPPED, WAITING } from './step.js';
import { keyOf, showMessage, showState, type Value } from './values.js';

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

/** A handler's choices, none of which it has if it `waits` or has `failed`. Equal replies have equal keys. */
export interface Reply {
  plans: (Plan & { key: string })[];
  waits: boolean;
  failed?: Call['failed'];
  key: string;
}

const FICKLE = 'this answers differently when asked again; use only the arguments, and return a list for a choice';

export class Caller {
  readonly assertions = new Map<string, Site>();
  /** The handlers that look at who sent their message. */
  readonly useSender = new Set<Code>();
  private readonly uses = new Map<Code, { asked: Set<string>; returned: Set<string> }>();

  constructor(
    private readonly design: Design,
    private readonly guard: Guard,
  ) {}

  ask(question: Question): Reply {
    const reply = this.call(question);
    this.confirm(question, reply.key);
    return reply;
  }

  confirm(question: Question, key: string): void {
    if (this.call(question).key !== key) refuse(FICKLE);
  }

  test(code: Code, states: Value[]): boolean {
    this.guard.running = {
      site: code.site,
      describe: () => `${code.title}, for ${states.map(showState).join(' and ')}`,
    };
    const answer = code.run(...states);
    requireSettled(answer);
    if (typeof answer !== 'boolean') refuse(`a test must give true or false, not ${typeOf(answer)}`);
    if (code.run(...states) !== answer) refuse(FICKLE);
    return answer;
  }

  /** Steps do not change, so a call whose result is thrown away would vanish from the protocol. */
  requireStepsReturned(): void {
    for (const [{ title, site }, { asked, returned }] of this.uses) {
      const dropped = [...asked].find((call) => !returned.has(call));
      if (dropped === undefined) continue;
      const advice = 'each call gives a new step, so chain them and return the last: return step.set(...).send(...)';
      refuse(`${title} never returns the step that ${dropped} gives; ${advice}`, site);
    }
  }

  private call(question: Question): Reply {
    const { code, member, state, delivery } = question;
    const { design, assertions } = this;
    this.guard.running = { site: code.site, describe: () => describe(question) };
    if (!this.uses.has(code)) this.uses.set(code, { asked: new Set(), returned: new Set() });
    const { asked, returned } = this.uses.get(code)!;
    const call: Call = { design, member, sender: delivery?.sender, usedSender: false, asked: new Set(), assertions };
    let answer: unknown;
    try {
      answer = code.run(state, new Draft(call, { state, sends: [], asked: [] }), delivery?.value);
    } catch (error) {
      if (error !== STOPPED) throw error;
    }
    requireSettled(answer);
    if (call.usedSender) this.useSender.add(code);
    const { failed } = call;
    if (failed) return { plans: [], waits: false, failed, key: `!${failed.claim}` };

    const plans = answer === WAITING ? [] : plansOf(answer, call);
    for (const made of call.asked) asked.add(made);
    for (const plan of plans) for (const made of plan.asked) returned.add(made);
    const key = plans.map((plan) => plan.key + plan.sends.map((send) => `>${send.to.name} ${send.key}`).join());
    return { plans, waits: answer === WAITING, key: answer === WAITING ? 'wait' : key.join('|') };
  }
}

function plansOf(answer: unknown, call: Call): Reply['plans'] {
  const choices = [answer].flat().filter((choice) => choice !== undefined && choice !== null && choice !== false);
  return choices.map((choice) => {
    if (choice === WAITING) refuse('wait cannot be one of several choices');
    const plan = Draft.planOf(choice, call);
    if (!plan)
      refuse(`a handler returns a step such as step.set(...), a list of steps or nothing, not ${typeOf(choice)}`);
    return { ...plan, key: keyOf(plan.state, 'state') };
  });
}

function describe({ code, member, state, delivery }: Question): string {
  const event = delivery
    ? `on ${showMessage(delivery.message, delivery.value)} from ${delivery.sender.name}`
    : code.title;
  return `${member.name}, ${event}, in state ${showState(state)}`;
}
