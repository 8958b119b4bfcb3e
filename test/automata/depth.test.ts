// Sets too deep for the stack end a search by an explicit limit, which each operation must meet before V8's own.
import { expect, test } from 'vitest';
import { isSubset, union } from '../../generator/automata/combine.ts';
import { prefixed } from '../../generator/automata/contents.ts';
import { fromExpression } from '../../generator/automata/from-expression.ts';
import { nodeWithLoops } from '../../generator/automata/intern.ts';
import { append, take } from '../../generator/automata/steps.ts';
import { END, Store } from '../../generator/automata/store.ts';
import { widener } from '../../generator/automata/widen.ts';
import { Exhausted, Meter } from '../../generator/support/budget.ts';
import type { Expression } from '../../shared/expression.ts';
import { range } from '../support/build.ts';

function operations(size: number) {
  const store = new Store(new Meter());
  const long = (last: number) => prefixed(store, 0, [...Array(size).fill(0), last], END);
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
    'union of long words': () => union(store, long(0), long(1)),
    'union of many loops': () => union(store, looping(0), looping(1)),
    'inclusion of many channels': () => isSubset(store, wide(0), wide(1)),
    'a send after a long word': () => append(store, long(0), 0, 0),
    'a receive behind many channels': () => take(store, wide(0), size, 0),
    'a receive behind many loops': () => take(store, looping(0), size, 0),
    'widening a long word': () => widen(long(0)),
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
