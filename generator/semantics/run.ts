import type { Run, Step } from '../../shared/documents.js';
import type { Projection, Transition } from './projection.js';
import { applyInPlace, type Configuration, initialWith, isEnabled } from './step.js';
import {
  type ChannelId,
  type Content,
  EMPTY,
  type MessageId,
  type Move,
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
export class Simulation implements Configuration {
  readonly states: StateId[];
  readonly content: Content;

  constructor(
    private readonly system: System,
    start: StateId[],
  ) {
    const { states, content } = initialWith(system, start);
    this.states = states;
    this.content = content;
  }

  readonly head = (channel: ChannelId): MessageId =>
    this.content[channel].length > 0 ? this.content[channel][0] : EMPTY;
  readonly word = (channel: ChannelId): MessageId[] => this.content[channel];

  allows(step: Transition): boolean {
    return isEnabled(this.system, this, step);
  }

  apply(step: Transition): void {
    applyInPlace(this, step);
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

/** The same path in the whole protocol, with the hidden machines at their start. Its moves must be sure ones. */
export function inWhole({ whole, machineHere }: Projection, { start, steps }: Path): Path {
  return {
    start: machineHere.map((here, machine) => (here < 0 ? whole.machines[machine].initial[0] : start[here])),
    steps: steps.map(({ move, lost, partner }) => ({
      move: move.origin ?? move,
      lost,
      partner: partner?.origin ?? partner,
    })),
  };
}

/** The path that a run of the whole protocol names. */
export function pathOf({ machines, channels }: System, run: Pick<Run, 'start' | 'steps'>): Path {
  const byName = new Map(machines.map((machine, at) => [machine.name, at]));
  const start = machines.map(({ name, states }) => states.indexOf(run.start[name]));
  const states = start.slice();
  const moves = run.steps.map((step): Move => {
    const machine = byName.get(step.machine)!;
    const same = (other: Move): boolean =>
      (['send', 'receive', 'on', 'to'] as const).every((key) => other.step[key] === step[key]);
    const move = machines[machine].moves[states[machine]].find(same)!;
    states[machine] = move.to;
    return move;
  });
  const steps: Transition[] = [];
  for (let at = 0; at < moves.length; at++) {
    const [move, lost] = [moves[at], run.steps[at].lost === true];
    const joined = move.kind === SEND && !lost && channels[move.channel].capacity === 0;
    steps.push({ move, lost, partner: joined ? moves[++at] : undefined });
  }
  return { start, steps };
}

/** The last global state of a path. */
export function endOf(system: System, { start, steps }: Path): Simulation {
  const simulation = new Simulation(system, start);
  for (const step of steps) simulation.apply(step);
  return simulation;
}
