import type { Run, Step } from '../../shared/documents.js';
import { effectOf, type Transition } from './projection.js';
import {
  type ChannelId,
  type Content,
  EMPTY,
  type MessageId,
  RECEIVE,
  SEND,
  type StateId,
  type System,
} from './system.js';

/** A run of a projection. */
export interface Path {
  start: StateId[];
  steps: Transition[];
}

/** One global state that steps change in place. */
export class Simulation {
  readonly states: StateId[];
  readonly content: Content;

  constructor(system: System, start: StateId[]) {
    this.states = start.slice();
    this.content = system.channels.map(() => []);
  }

  readonly head = (channel: ChannelId): MessageId =>
    this.content[channel].length > 0 ? this.content[channel][0] : EMPTY;
  readonly word = (channel: ChannelId): MessageId[] => this.content[channel];

  allows(step: Transition): boolean {
    return effectOf(step) !== RECEIVE || this.head(step.move.channel) === step.move.message;
  }

  apply(step: Transition): void {
    const { move, partner } = step;
    this.states[move.machine] = move.to;
    if (partner) this.states[partner.machine] = partner.to;
    if (effectOf(step) === SEND) this.content[move.channel].push(move.message);
    if (effectOf(step) === RECEIVE) this.content[move.channel].shift();
  }
}

export function nameSteps(steps: Transition[]): Step[] {
  return steps.flatMap(({ move, lost, partner }) => {
    if (partner) return [move.step, partner.step];
    return lost ? { ...move.step, lost } : move.step;
  });
}

export function nameStates({ machines }: System, states: StateId[]): Record<string, string> {
  return Object.fromEntries(machines.map((machine, at) => [machine.name, machine.states[states[at]]]));
}

/** Leaves out the channels that are empty. */
export function nameContent({ channels }: System, content: Content): Record<string, string[]> {
  const words = channels.map(
    ({ name, messages }, at) => [name, content[at].map((message) => messages[message])] as const,
  );
  return Object.fromEntries(words.filter(([, word]) => word.length > 0));
}

/** Names a path of the whole protocol. */
export function runOf(system: System, claim: string, { start, steps }: Path): Run {
  return { claim, start: nameStates(system, start), steps: nameSteps(steps) };
}
