import { own, type Words } from './documents.ts';
import { END, pointsAfter, type Expression } from './expression.ts';
import { demand } from './faults.ts';
import type { WordTest } from './language.ts';

export function accepting(words: Words): WordTest<number> {
  return {
    start: 0,
    next: (state, message) => own(words[state]?.[1], message) ?? -1,
    accepts: (state) => words[state]?.[0] ?? false,
  };
}

/** The test which shows that the automaton's words match: a greatest fixed point, from above. */
export function checkWords(words: Words, expression: Expression): void {
  const points = new Map([[0, [...new Set(expression.first)]]]);
  for (const state of points.keys()) {
    demand(words[state], 'exit: a missing state of words');
    for (const to of Object.values(words[state][1]))
      if (!points.has(to)) points.set(to, [END, ...expression.reads.keys()]);
  }
  const size = (): number => [...points.values()].flat().length;
  for (let before = Infinity; size() < before;) {
    before = size();
    for (const state of points.keys()) {
      for (const [message, to] of Object.entries(words[state][1])) {
        const next = pointsAfter(expression, points.get(state)!, message);
        points.set(
          to,
          points.get(to)!.filter((point) => next.includes(point)),
        );
      }
    }
  }
  for (const [state, left] of points) demand(!words[state][0] || left.includes(END), 'exit: words that may not match');
}
