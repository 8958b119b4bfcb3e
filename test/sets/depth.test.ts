// Sets too deep for the stack end a search by an explicit limit, which each operation must meet before V8's own.
import { expect, test } from 'vitest';
import { difference, intersection, isSubset, union } from '../../generator/sets/combine.ts';
import { prefixed, restrictLength } from '../../generator/sets/contents.ts';
import { fromExpression } from '../../generator/sets/from-expression.ts';
import { nodeWithLoops } from '../../generator/sets/intern.ts';
import { append, take } from '../../generator/sets/steps.ts';
import { END, Store } from '../../generator/sets/store.ts';
import { widener } from '../../generator/sets/widen.ts';
import { Exhausted, Meter } from '../../generator/support/budget.ts';
import type { Expression } from '../../shared/expression.ts';
import { range } from '../support/build.ts';

function operations(size: number) {
  const store = new Store(new Meter());
  const wide = (last: number) =>
    range(size).reduceRight((rest, channel) => prefixed(store, channel, [0], rest), prefixed(store, size, [last], END));
  const looping = (last: number) =>
    range(size).reduceRight(
      (rest, channel) => nodeWithLoops(store, channel, [[0, undefined]], rest),
      prefixed(store, size, [last], END),
    );
  const widen = widener(store, Array(size + 1).fill({ slack: Infinity, subwords: 1, depth: 0 }));
  const nested = range(size).reduce<Expression>((item) => ({ kind: 'choice', items: [item] }), { kind: 'any' });
  const run = {
    'union of many channels': () => union(store, wide(0), wide(1)),
    'union of many loops': () => union(store, looping(0), looping(1)),
    'inclusion of many channels': () => isSubset(store, wide(0), wide(1)),
    'a receive behind many channels': () => take(store, wide(0), size, 0),
    'a receive behind many loops': () => take(store, looping(0), size, 0),
    'widening many channels': () => widen(wide(0)),
    'widening many loops': () => widen(looping(0)),
    'a nested expression': () => fromExpression(store, nested, 0, { messages: ['a'], sent: 1 }),
  };
  return { budget: store.meter.budget, run };
}

const [fitting, tooDeep] = [operations(1000), operations(5000)];

test.each(Object.keys(fitting.run) as (keyof typeof fitting.run)[])('%s', (name) => {
  fitting.run[name]();
  expect(tooDeep.run[name]).toThrow(Exhausted);
  expect([fitting.budget.stack, tooDeep.budget.stack]).toEqual([0, 0]);
});

test('the length of a word is no limit', () => {
  const store = new Store(new Meter());
  const word = Array(20_000).fill(0);
  const long = (ending: number[], rest = END) => prefixed(store, 0, [...word, ...ending], rest);
  const both = union(store, long([0]), long([1]));
  expect([difference(store, both, long([0])), intersection(store, both, long([0]))]).toEqual([long([1]), long([0])]);
  expect(append(store, long([]), 0, 1)).toBe(long([1]));
  expect(take(store, long([], prefixed(store, 1, [0], END)), 1, 0)).toBe(long([]));
  expect(widener(store, [{ slack: Infinity, subwords: 1, depth: 0 }])(both)).toBe(both);

  const any = nodeWithLoops(store, 0, [[0, undefined]], END);
  const [full, roomy] = [true, false].map((atLeast) => restrictLength(store, any, 0, word.length, atLeast));
  expect([full, union(store, full, roomy)]).toEqual([long([], any), any]);
});
