// Two default claims speak of a machine's diagram and not of its runs: `no-unspecified-reception` of the channels that a
// state listens to, and `progress` of the paths that lead through a receive. This file answers those two questions.
// The search of the global states does not use it.
import type { Behaviour, Effect, LocalState } from './behaviour.ts';
import type { Letter, Queue } from './network.ts';

/** Every state of a machine and every letter that one sends, be it in a situation that never arises. */
function conceivable(behaviour: Behaviour): { states: LocalState[]; letters: Letter[] } {
  const states = new Set(behaviour.initial);
  const letters = new Set<Letter>();
  let known = 0;
  while (known < states.size + letters.size) {
    known = states.size + letters.size;
    for (const state of states) {
      const mail = [...letters].filter((letter) => letter.queue.reader === state.machine);
      const reactions = [behaviour.act(state), ...mail.map((letter) => behaviour.receive(state, letter))];
      for (const effect of reactions.flatMap((reaction) => reaction.effects)) {
        if (effect.broken.length > 0) continue;
        states.add(effect.next);
        for (const letter of effect.letters) letters.add(letter);
      }
    }
  }
  return { states: [...states], letters: [...letters] };
}

/** Whether the state leaves some letters of a queue waiting, and not others. */
function waitsPartly(behaviour: Behaviour, state: LocalState, letters: Letter[]): boolean {
  // A queue of capacity 0 is always empty, so nothing waits in it.
  const mail = letters.filter(({ queue }) => queue.reader === state.machine && queue.capacity > 0);
  const waiting = mail.filter((letter) => behaviour.receive(state, letter).waits);
  const others = mail.filter((letter) => !waiting.includes(letter));
  return waiting.some((letter) => others.some((other) => other.queue === letter.queue));
}

export class Listening {
  private readonly letters: Letter[];
  /** Whether a state that expects no message on a queue receives `(nothing)` there. */
  private readonly hearsUnexpected: boolean;
  private readonly queuesByState = new Map<LocalState, Queue[]>();

  constructor(private readonly behaviour: Behaviour) {
    const { states, letters } = conceivable(behaviour);
    this.letters = letters;
    // In a model that gets `no-unhandled-message`, a state listens only where it can take something.
    this.hearsUnexpected = !states.some((state) => waitsPartly(behaviour, state, letters));
  }

  /** The queues on which the state has a receive. */
  queues(state: LocalState): Queue[] {
    let queues = this.queuesByState.get(state);
    if (!queues) {
      const heard = this.mailFor(state).filter((letter) => this.listensFor(state, letter));
      queues = [...new Set(heard.map((letter) => letter.queue))];
      this.queuesByState.set(state, queues);
    }
    return queues;
  }

  /** Whether the machine's own actions, with all their sends, can take it to a state that has a receive. */
  leadsToReceive(start: LocalState): boolean {
    // A machine that has failed drops its mail, and so receives it.
    const failsAndReceives = (effect: Effect) => effect.broken.length > 0 && this.mailFor(start).length > 0;
    const states = new Set([start]);
    for (const state of states) {
      const { effects } = this.behaviour.act(state);
      if (this.queues(state).length > 0 || effects.some(failsAndReceives)) return true;
      for (const { next, broken } of effects) {
        if (broken.length === 0) states.add(next);
      }
    }
    return false;
  }

  private mailFor(state: LocalState): Letter[] {
    return this.letters.filter((letter) => letter.queue.reader === state.machine);
  }

  private listensFor(state: LocalState, letter: Letter): boolean {
    const { effects, waits } = this.behaviour.receive(state, letter);
    const isUnexpected = !waits && letter.queue.capacity > 0;
    return effects.length > 0 || (isUnexpected && this.hearsUnexpected);
  }
}
