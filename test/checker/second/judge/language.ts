// Sets of contents as explicit deterministic automata over words w1#w2#...#wk#, with the separators written out.

export const SEPARATOR = null;
type Letter = string | typeof SEPARATOR;

interface State {
  /** The number of separators that lead here. */
  place: number;
  accepts: boolean;
  edges: Map<Letter, number>;
}

/** Starts at index 0, from which every state can be reached. A letter without an edge is refused. */
export type Language = State[];

/** A complete deterministic automaton for the word of one place. `String` must tell its states apart. */
export interface WordTest<S = unknown> {
  start: S;
  next(state: S, message: string): S;
  accepts(state: S): boolean;
}

export const NOTHING: Language = [{ place: 0, accepts: false, edges: new Map() }];

/** Writes out an automaton whose states `String` tells apart. */
export function explore<S>(start: S, edges: (state: S) => [Letter, S][], accepts: (state: S) => boolean): Language {
  const numbers = new Map<string, number>();
  const found: [S, number][] = [];
  const numberOf = (state: S, place: number): number => {
    const key = String(state);
    if (!numbers.has(key)) numbers.set(key, found.push([state, place]) - 1);
    return numbers.get(key)!;
  };
  numberOf(start, 0);
  const language: Language = [];
  for (const [state, place] of found) {
    const numbered = new Map<Letter, number>();
    for (const [letter, to] of edges(state))
      numbered.set(letter, numberOf(to, letter === SEPARATOR ? place + 1 : place));
    language.push({ place, accepts: accepts(state), edges: numbered });
  }
  return language;
}

export const isEmpty = (set: Language): boolean => !set.some((state) => state.accepts);

/** The product with the complement of `other`, whose sink is -1. */
export function minus(set: Language, other: Language): Language {
  return explore(
    [0, 0],
    ([p, q]) => [...set[p].edges].map(([letter, to]) => [letter, [to, other[q]?.edges.get(letter) ?? -1]]),
    ([p, q]) => set[p].accepts && !other[q]?.accepts,
  );
}

export const within = (set: Language, other: Language): boolean => isEmpty(set) || isEmpty(minus(set, other));

export function holds(set: Language, words: string[][]): boolean {
  const letters = words.flatMap((word) => [...word, SEPARATOR]);
  const last = letters.reduce((state, letter) => set[state]?.edges.get(letter) ?? -1, 0);
  return set[last]?.accepts ?? false;
}

/** The contents whose word at `place` passes the test. */
export function where(set: Language, place: number, test: WordTest): Language {
  if (isEmpty(set)) return NOTHING;
  type Pair = [number, unknown];
  const edges = ([p, tested]: Pair): [Letter, Pair][] =>
    [...set[p].edges].flatMap(([letter, to]): [Letter, Pair][] => {
      if (set[p].place !== place) return [[letter, [to, test.start]]];
      if (letter !== SEPARATOR) return [[letter, [to, test.next(tested, letter)]]];
      return test.accepts(tested) ? [[letter, [to, test.start]]] : [];
    });
  return explore<Pair>([0, test.start], edges, ([p]) => set[p].accepts);
}

/** The contents that have `head` first at `place`, with it removed or, given `by`, replaced. */
export function replaceHead(set: Language, place: number, head: string, by?: string): Language {
  type Pair = [state: number, atHead: boolean];
  const edges = ([p, atHead]: Pair): [Letter, Pair][] => {
    if (!atHead)
      return [...set[p].edges].map(([letter, to]) => [letter, [to, set[p].place < place && set[to].place === place]]);
    const rest = set[p].edges.get(head);
    if (rest === undefined) return [];
    return by === undefined ? edges([rest, false]) : [[by, [rest, false]]];
  };
  return explore<Pair>([0, place === 0], edges, ([p]) => set[p].accepts);
}

/** The contents with `message` put last at `place`. */
export function append(set: Language, place: number, message: string): Language {
  // A pair has the state after the word so far and, if that word ends in the message, the state before it.
  type Pair = [after: number, before: number];
  const edges = ([p, before]: Pair): [Letter, Pair][] => {
    const own = [...(set[p]?.edges ?? [])];
    if ((set[p] ?? set[before]).place !== place) return own.map(([letter, to]) => [letter, [to, -1]]);
    const found = new Map<Letter, Pair>();
    for (const [letter, to] of own) if (letter !== SEPARATOR) found.set(letter, [to, -1]);
    if (p >= 0) found.set(message, [set[p].edges.get(message) ?? -1, p]);
    const closed = set[before]?.edges.get(SEPARATOR);
    if (closed !== undefined) found.set(SEPARATOR, [closed, -1]);
    return [...found];
  };
  return explore<Pair>([0, -1], edges, ([p]) => set[p]?.accepts ?? false);
}

/** Every letter that may be read at `place`. */
export function lettersAt(set: Language, place: number): Set<Letter> {
  return new Set(set.filter((state) => state.place === place).flatMap((state) => [...state.edges.keys()]));
}
