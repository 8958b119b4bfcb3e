// What one machine does in one state. This is where the model's handlers and actions are called.
import type { Builder, Handler, Machine } from './builder.ts';
import { type Letter, Network } from './network.ts';
import { isInRange } from './ranges.ts';
import { type Call, FailedAssertion, Step, WAIT } from './step.ts';
import { Constants, contentKey, objectsIn, sortSets } from './values.ts';

/** A machine with a value for its state. States that no handler can tell apart are one object. */
export interface LocalState {
  index: number;
  machine: Machine;
  value: unknown;
}

/** A step that a handler or an action has returned, or the failure of an assertion. */
export interface Effect {
  next: LocalState;
  letters: Letter[];
  /** The assertion or the ranges that it breaks. */
  broken: string[];
}

/** The answer of a handler or an action. A message that neither waits nor has an effect is unexpected. */
export interface Reaction {
  effects: Effect[];
  waits: boolean;
  assertions: string[];
}

function stepsOf(answer: unknown): Step[] {
  return [answer].flat().filter((choice) => choice instanceof Step);
}

function valuesOf(answer: unknown): unknown[] {
  return stepsOf(answer).flatMap((step) => [step.state, ...step.sends.map((send) => send.value)]);
}

function changesNothing(state: LocalState, { next, letters, broken }: Effect): boolean {
  return letters.length === 0 && broken.length === 0 && contentKey(next.value) === contentKey(state.value);
}

/** Handlers are pure, so each answer is remembered. */
export class Behaviour {
  readonly initial: LocalState[];
  private readonly constants = new Constants();
  private readonly network: Network;
  private readonly states = new Map<string, LocalState>();
  private readonly actionReactions = new Map<LocalState, Reaction>();
  private readonly letterReactions = new Map<string, Reaction>();

  constructor(model: Builder) {
    this.network = new Network(model, this.constants);
    for (const { initial } of model.machines) {
      sortSets(initial);
      for (const object of objectsIn(initial)) this.constants.add(object);
    }
    this.initial = model.machines.map((machine) => this.localState(machine, machine.initial));
  }

  /** All that the machine may do by itself. */
  act(state: LocalState): Reaction {
    let reaction = this.actionReactions.get(state);
    if (!reaction) {
      const each = state.machine.group.actions.map((action) => this.run(action, state));
      const effects = each.flatMap((one) => one.effects).filter((effect) => !changesNothing(state, effect));
      reaction = { effects, waits: false, assertions: each.flatMap((one) => one.assertions) };
      this.actionReactions.set(state, reaction);
    }
    return reaction;
  }

  receive(state: LocalState, letter: Letter): Reaction {
    const key = `${state.index} ${letter.index}`;
    let reaction = this.letterReactions.get(key);
    if (!reaction) {
      const handler = state.machine.group.handlers.get(letter.name) ?? (() => undefined);
      reaction = this.run(handler, state, letter);
      this.letterReactions.set(key, reaction);
    }
    return reaction;
  }

  private run(handler: Handler, state: LocalState, letter?: Letter): Reaction {
    const call: Call = { machine: state.machine, sender: letter?.sender, assertions: [] };
    const ask = () => handler(state.value, new Step(call, state.value), letter?.value);
    try {
      const answer = ask();
      this.noteConstants(answer, ask(), [state.value, letter?.value]);
      const effects = stepsOf(answer).map((step) => this.effect(state.machine, step));
      return { effects, waits: answer === WAIT, assertions: call.assertions };
    } catch (thrown) {
      if (!(thrown instanceof FailedAssertion)) throw thrown;
      const failure = { next: state, letters: [], broken: [thrown.claim] };
      return { effects: [failure], waits: false, assertions: call.assertions };
    }
  }

  /** An object that two calls both return, and that neither was given, is a constant of the model. */
  private noteConstants(answer: unknown, secondAnswer: unknown, inputs: unknown[]): void {
    const given = new Set(inputs.flatMap(objectsIn));
    const returnedAgain = new Set(valuesOf(secondAnswer).flatMap(objectsIn));
    for (const object of valuesOf(answer).flatMap(objectsIn)) {
      if (returnedAgain.has(object) && !given.has(object)) this.constants.add(object);
    }
  }

  private effect(machine: Machine, step: Step): Effect {
    valuesOf(step).forEach(sortSets);
    return {
      next: this.localState(machine, step.state),
      letters: step.sends.map((send) => this.network.letter(machine, send)),
      broken: machine.group.ranges
        .filter((range) => !isInRange(machine.group, step.state, range))
        .map((range) => range.claim),
    };
  }

  private localState(machine: Machine, value: unknown): LocalState {
    const key = `${machine.index} ${this.constants.exactKey(value)}`;
    let state = this.states.get(key);
    if (!state) {
      state = { index: this.states.size, machine, value };
      this.states.set(key, state);
    }
    return state;
  }
}
