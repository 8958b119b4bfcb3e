// The `step` that a handler or an action is given.
import { type Machine, machinesOf, type Who } from './builder.ts';

export interface Send {
  to: Machine;
  name: string;
  value: unknown;
}

/** One call of a handler or an action. Only a handler has a sender. */
export interface Call {
  machine: Machine;
  sender?: Machine;
  /** The assertions that have run, in order. */
  assertions: string[];
}

/** Ends a call at the line where an assertion fails, since the machine stops there. */
export class FailedAssertion {
  constructor(readonly claim: string) {}
}

export const WAIT = Symbol('wait');

export class Step {
  constructor(
    private readonly call: Call,
    readonly state: unknown,
    readonly sends: Send[] = [],
  ) {}

  get self(): number {
    return this.call.machine.id;
  }

  get sender(): number {
    return this.senderMachine().id;
  }

  isFrom(who: Who): boolean {
    return machinesOf(who).includes(this.senderMachine());
  }

  set(fields: object): Step {
    return this.become({ ...(this.state as object), ...fields });
  }

  become(state: unknown): Step {
    return new Step(this.call, state, this.sends);
  }

  send(receivers: Who | Who[], name: string, value?: unknown): Step {
    const sends = machinesOf(receivers).map((to) => ({ to, name, value }));
    return new Step(this.call, this.state, [...this.sends, ...sends]);
  }

  broadcast(family: Who, name: string, value?: unknown): Step {
    const others = machinesOf(family).filter((member) => member !== this.call.machine);
    return this.send(others, name, value);
  }

  reply(name: string, value?: unknown): Step {
    return this.send(this.senderMachine(), name, value);
  }

  assert(claim: string, condition: unknown): Step {
    this.call.assertions.push(claim);
    if (!condition) throw new FailedAssertion(claim);
    return this;
  }

  ignore(): Step {
    return this;
  }

  wait(): typeof WAIT {
    return WAIT;
  }

  private senderMachine(): Machine {
    if (!this.call.sender) throw new Error('An action has no sender.');
    return this.call.sender;
  }
}
