// What a step is: where a protocol starts, which steps a global state allows, and where each of them leads.
import { effectOf, type Projection, type Transition, transitionsOf } from './projection.js';
import { type Content, initialStates, RECEIVE, SEND, type StateId, type System } from './system.js';

/** A global state in numbers: the state of each machine, and the content of each channel. */
export interface Configuration {
  readonly states: StateId[];
  readonly content: Content;
}

/** Every configuration in which a protocol can start. They come lazily, since there can be very many. */
export function* initial(system: System): Generator<Configuration> {
  for (const states of initialStates(system)) yield initialWith(system, states);
}

/** The configuration in which a protocol starts, once a state is chosen for each machine. */
export function initialWith({ channels }: System, states: StateId[]): Configuration {
  return { states: states.slice(), content: channels.map((channel) => channel.initial.slice()) };
}

/** The steps that a configuration allows, by machine and then by move. The loss of a message follows its send. */
export function enabled(projection: Projection, configuration: Configuration): Transition[] {
  const offered = transitionsOf(projection, configuration.states, projection.machines.keys());
  return offered.filter((step) => isEnabled(projection, configuration, step));
}

/** A step needs its machines in the right states. A send also needs room, and a receive its message at the head. */
export function isEnabled({ channels }: System, { states, content }: Configuration, step: Transition): boolean {
  const { move, partner } = step;
  if (states[move.machine] !== move.from) return false;
  if (partner && states[partner.machine] !== partner.from) return false;
  const effect = effectOf(step);
  if (effect === SEND) return content[move.channel].length < channels[move.channel].capacity;
  if (effect === RECEIVE) return content[move.channel].length > 0 && content[move.channel][0] === move.message;
  return true;
}

/** The configuration after an enabled step. The one before it is left as it is. */
export function apply({ states, content }: Configuration, step: Transition): Configuration {
  const next = { states: states.slice(), content: content.map((word) => word.slice()) };
  applyInPlace(next, step);
  return next;
}

/** Takes an enabled step by changing the configuration, which spares a long run a copy for each step. */
export function applyInPlace({ states, content }: Configuration, step: Transition): void {
  const { move, partner } = step;
  states[move.machine] = move.to;
  if (partner) states[partner.machine] = partner.to;
  const effect = effectOf(step);
  if (effect === SEND) content[move.channel].push(move.message);
  if (effect === RECEIVE) content[move.channel].shift();
}

/** A text that two configurations of one protocol share exactly when they are equal. */
export function keyOf({ states, content }: Configuration): string {
  return `${states.join()} ${content.join(' ')}`;
}
