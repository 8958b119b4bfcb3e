// Each operation against the set of all short contents of two channels.
import { expect, test } from 'vitest';
import { difference, intersection, isSubset, union } from '../../generator/sets/combine.ts';
import { contains, possibleHeads, restrictHeads, restrictWords, sample } from '../../generator/sets/contents.ts';
import { fromExpression } from '../../generator/sets/from-expression.ts';
import { matches } from '../../generator/sets/matches.ts';
import { append, take } from '../../generator/sets/steps.ts';
import { NONE, Store } from '../../generator/sets/store.ts';
import { widener } from '../../generator/sets/widen.ts';
import { Meter } from '../../generator/support/budget.ts';
import { Simplifier } from '../../generator/tables/simplify.ts';
import { setOf } from '../../generator/tables/table.ts';
import { parseExpression } from '../../shared/expression.ts';
import { range } from '../support/build.ts';
import { forSeeds, type Random, randomExpression } from '../support/random.ts';

const CHANNEL = { messages: ['a', 'b'], sent: 2 };
const SYSTEM = { channels: [CHANNEL, CHANNEL] } as never;
const WORDS = range(31).map((code) => [...(code + 1).toString(2).slice(1)].map(Number));
const CONTENTS = WORDS.flatMap((first) => WORDS.map((second) => [first, second]));
const parse = (text: string) => parseExpression(text, new Set(CHANNEL.messages), 1000, expect.unreachable);
const matcher = (text: string) => {
  const pattern = new RegExp(`^(${text.replaceAll(' ', '')})$`);
  return (word: number[]) => pattern.test(word.map((message) => 'ab'[message]).join(''));
};

function randomSet(random: Random, store: Store) {
  const products = range(random.below(4)).map(() => range(2).map(() => randomExpression(random, CHANNEL.messages, 3)));
  const tests = products.map((product) => product.map(matcher));
  const set = setOf(
    store,
    SYSTEM,
    products.map((product) => new Map(product.map(parse).entries())),
  );
  return {
    set,
    has: (content: number[][]) => tests.some((product) => product.every((matches, at) => matches(content[at]))),
  };
}

function property(
  name: string,
  body: (tools: {
    random: Random;
    store: Store;
    a: ReturnType<typeof randomSet>;
    b: ReturnType<typeof randomSet>;
    equal: (set: number, has: (content: number[][]) => boolean) => void;
  }) => void,
) {
  test(name, () => {
    const store = new Store(new Meter());
    const equal = (set: number, has: (content: number[][]) => boolean) =>
      expect(CONTENTS.find((content) => contains(store, set, content) !== has(content))).toBeUndefined();
    return forSeeds(100, (random) =>
      body({ random, store, a: randomSet(random, store), b: randomSet(random, store), equal }),
    );
  });
}

property('union, intersection and difference', ({ store, a, b, equal }) => {
  equal(union(store, a.set, b.set), (content) => a.has(content) || b.has(content));
  equal(intersection(store, a.set, b.set), (content) => a.has(content) && b.has(content));
  equal(difference(store, a.set, b.set), (content) => a.has(content) && !b.has(content));
});

property('equal sets are the same node', ({ store, a, b }) => {
  expect(union(store, difference(store, a.set, b.set), intersection(store, b.set, a.set))).toBe(a.set);
});

property('inclusion, with a content that shows when it fails', ({ store, a, b }) => {
  const rest = difference(store, a.set, b.set);
  expect(isSubset(store, a.set, b.set)).toBe(rest === NONE);
  if (rest !== NONE) expect([a, b].map(({ has }) => has(sample(store, rest, 2)))).toEqual([true, false]);
});

property('sending and receiving', ({ random, store, a, equal }) => {
  const [channel, message] = [random.below(2), random.below(2)];
  equal(
    append(store, a.set, channel, message),
    (content) => content[channel].at(-1) === message && a.has(content.with(channel, content[channel].slice(0, -1))),
  );
  equal(take(store, a.set, channel, message), (content) =>
    a.has(content.with(channel, [message, ...content[channel]])),
  );
});

property('heads and words of one channel', ({ random, store, a, equal }) => {
  const [channel, heads, text] = [
    random.below(2),
    random.subset([-1, 0, 1]),
    randomExpression(random, CHANNEL.messages),
  ];
  const matches = matcher(text);
  equal(
    restrictHeads(store, a.set, channel, heads),
    (content) => a.has(content) && heads.includes(content[channel][0] ?? -1),
  );
  equal(
    restrictWords(store, a.set, channel, fromExpression(store, parse(text), channel, CHANNEL)),
    (content) => a.has(content) && matches(content[channel]),
  );
  if (a.set === NONE) return;
  expect(possibleHeads(store, a.set, 2)[channel]).toEqual(
    [-1, 0, 1].filter((head) => restrictHeads(store, a.set, channel, [head]) !== NONE),
  );
});

test('matching one word', () =>
  forSeeds(200, (random) => {
    const text = randomExpression(random, CHANNEL.messages, 4);
    expect(
      WORDS.map((word) =>
        matches(
          parse(text),
          word.map((message) => 'ab'[message]),
        ),
      ),
    ).toEqual(WORDS.map(matcher(text)));
  }));

property('widening only adds', ({ random, store, a }) => {
  const precision = range(2).map(() => ({ slack: random.below(3), subwords: random.below(3), depth: random.below(3) }));
  expect(isSubset(store, a.set, widener(store, precision)(a.set))).toBe(true);
});

property('a simplified expression denotes the same set', ({ store, a, b }) => {
  for (const set of [a.set, difference(store, a.set, b.set)])
    expect(setOf(store, SYSTEM, new Simplifier(store, SYSTEM).products(set))).toBe(set);
});
