// The steps of a protocol as saturation fires them. A step starts at the upper of its two levels, and leaves an effect
// for the lower one.
import type { Folding, Place } from '../../../semantics/folding.js';
import { INTERNAL, type Machine, type Move, RECEIVE, SEND, type StateId } from '../../../semantics/system.js';
import type { Meter } from '../../../support/budget.js';
import { WORK } from '../../../support/costs.js';
import { withRoom } from '../../../support/int-table.js';
import { type Domain, IMPOSSIBLE } from './domain.js';

/** Leaves the lower levels as they are. */
export const NO_EFFECT = 0;
/** Changes no value, but closes every level again. */
export const CLOSE = 1;

/** Twice the message, plus one for a receive. */
const letterOf = ({ kind, message }: Move): number => 2 * message + Number(kind === RECEIVE);

/** Lists of pairs, one list for each state: those of state s are in `pairs` from `first[s]` up to `first[s + 1]`. */
export class Rows {
  readonly first: Int32Array;
  readonly pairs: Int32Array;

  constructor(lists: number[][]) {
    this.first = new Int32Array(lists.length + 1);
    lists.forEach((list, at) => (this.first[at + 1] = this.first[at] + list.length));
    this.pairs = new Int32Array(this.first[lists.length]);
    lists.forEach((list, at) => this.pairs.set(list, this.first[at]));
  }
}

export class Level {
  /** For a machine, pairs (effect, next value) of the steps that start here, and of those that start at a channel above. */
  own = new Rows([]);
  driven = new Rows([]);
  /** For a machine, the state of each value, and the value of each state. */
  states: StateId[] = [];
  values: number[] = [];
  /** For a channel, pairs (effect, letter) of the steps that start here. */
  readonly drives: number[] = [];
  /** By value and letter, the next value plus two, or zero if it has not been asked for. */
  private results: Int32Array = new Int32Array(0);

  constructor(
    private readonly meter: Meter,
    readonly domain: Domain | undefined,
    private readonly letters: number,
  ) {}

  knows(value: number, letter: number): boolean {
    const at = value * this.letters + letter;
    return at < this.results.length && this.results[at] !== 0;
  }

  /** A channel's value after a send or a receive. */
  after(value: number, letter: number): number {
    const at = value * this.letters + letter;
    if (this.knows(value, letter)) return this.results[at] - 2;
    const { domain } = this;
    const result = letter & 1 ? domain!.receive(value, letter >> 1) : domain!.send(value, letter >> 1);
    this.results = withRoom(this.results, at + 1, this.meter);
    this.results[at] = result + 2;
    return result;
  }
}

export interface Levels {
  levels: Level[];
  /** For each effect, the level that it changes and, if that is a channel's, by which letter. */
  effectLevel: Int32Array;
  effectLetter: Int32Array;
}

/** `domains` has one for the place of each channel. */
export function levelsOf(
  folding: Folding,
  domains: (Domain | undefined)[],
  isLoose: (move: Move) => boolean,
  meter: Meter,
): Levels {
  const { machines, channels, placeOf } = folding;
  const levels = channels.map(({ messages }, place) => new Level(meter, domains[place], 2 * messages.length));
  const [effectLevel, effectLetter] = [
    [-1, levels.length - 1],
    [IMPOSSIBLE, IMPOSSIBLE],
  ];
  const effects = levels.map(() => new Map<number, number>());

  /** All moves with one letter have one effect on a channel below them, and those of one machine on that machine. */
  function effectOf(move: Move, lower: Place): number {
    const letter = letterOf(move);
    const key = letter * levels.length + move.channel;
    if (!effects[lower].has(key)) {
      effects[lower].set(key, effectLevel.push(lower) - 1);
      effectLetter.push(letter);
      if (lower !== move.channel) levels[move.channel].drives.push(effects[lower].get(key)!, letter);
    }
    return effects[lower].get(key)!;
  }

  machines.forEach((machine, at) => {
    const place = placeOf[at];
    const level = levels[place];
    level.states = inOrderOfFlow(machine);
    level.values = machine.states.map(() => -1);
    level.states.forEach((state, value) => (level.values[state] = value));
    const own = level.states.map((): number[] => []);
    const driven = level.states.map((): number[] => []);
    level.states.forEach((state, from) => {
      meter.spend(WORK.compileMoves(machine.moves[state].length));
      for (const move of machine.moves[state]) {
        const { channel } = move;
        const kind = isLoose(move) ? INTERNAL : move.kind;
        const to = level.values[move.to];
        const lost = kind === SEND && channels[channel].lossy && !domains[channel]!.join;
        if (kind === INTERNAL || lost) own[from].push(NO_EFFECT, to);
        if (kind !== INTERNAL)
          (channel > place ? own : driven)[from].push(effectOf(move, Math.max(channel, place)), to);
      }
    });
    [level.own, level.driven] = [new Rows(own), new Rows(driven)];
  });
  return { levels, effectLevel: Int32Array.from(effectLevel), effectLetter: Int32Array.from(effectLetter) };
}

/** The states that the diagram leads to, each before its successors except round a cycle. Then few are fired twice. */
export function inOrderOfFlow({ initial, moves }: Machine): StateId[] {
  const finished: StateId[] = [];
  const cursor = moves.map(() => -1);
  for (const path = initial.slice(); path.length > 0;) {
    const state = path[path.length - 1];
    const move = moves[state].at(++cursor[state]);
    if (move && cursor[move.to] < 0) path.push(move.to);
    if (move) continue;
    path.pop();
    if (cursor[state] === moves[state].length) finished.push(state);
  }
  return finished.reverse();
}
