import { expect, test } from 'vitest';
import { parse } from '../../generator/index.ts';
import { range } from '../support/build.ts';
import { forSeeds, type Random } from '../support/random.ts';

const read = (type: string) => parse(`A: ${type}\nB: end\nC: end`);

test.each([
  ['{B!b; end,\nrec x. B!a; x}', 2, 'rec x repeats only its own branch'],
  ['rec x. B!a;\n{x, B!b; end}', 2, 'the branch x offers the actions of its rec'],
  ['{B!m; C!x; end,\nC!m; B!x; end}', 2, 'B!m and C!m lead to separate states'],
  ['{B!m; C!x; end, B!m; end}', 1, 'B!m and B!m lead'],
  ['{B!aB; C!x; end, B!a<b>; end}', 1, 'B!aB and B!a<b> lead'],
  ['{B!a; B!b; C!x; end, B!ab; end}', 1, 'B!b and B!ab lead'],
  ['{B!a; end, end}', 1, 'this branch "end" has no effect'],
])('%j gets a warning', (type, line, message) =>
  expect(read(type).warnings).toEqual([{ line, message: expect.stringContaining(message) }]),
);

test.each([
  'rec x. {B!a; x, B!b; end}',
  '{rec x. B!a; x}',
  '{rec x. B!a; end, B!b; end}',
  'rec x. {B!m; x, C!m; x}',
  '{B!m; C!x; end, C!m; C!x; end}',
])('%j gets none', (type) => expect(read(type).warnings).toEqual([]));

type Edge = { from: string; label: string; to: string };

/** A random type, and a way to list the edges that KMC gives it from a state. */
interface Written {
  text: string;
  variable?: string;
  edges: (state: string, bound: Record<string, string>) => Edge[];
}

function write(random: Random, variables: string[], depth: number): Written {
  const kind = depth === 0 ? 'leaf' : random.pick(['action', 'action', 'action', 'choice', 'rec', 'leaf']);
  if (kind === 'leaf') {
    const text = random.pick(['end', ...variables]);
    return { text, variable: text === 'end' ? undefined : text, edges: () => [] };
  }
  if (kind === 'choice') {
    const branches = range(1 + random.below(3)).map(() => write(random, variables, depth - 1));
    const text = `{${branches.map((branch) => branch.text).join(', ')}}`;
    return { text, edges: (state, bound) => branches.flatMap(({ edges }) => edges(state, bound)) };
  }
  if (kind === 'rec') {
    const name = `x${depth}`;
    const { text, variable, edges } = write(random, [...variables, name], depth - 1);
    return {
      text: `rec ${name}. ${text}`,
      variable,
      edges: (state, bound) => edges(state, { ...bound, [name]: state }),
    };
  }
  const [peer, message] = [random.pick(['B', 'C']), random.pick(['a', 'b', 'ab', 'c'])];
  const then = write(random, variables, depth - 1);
  return {
    text: `${peer}!${message}; ${then.text}`,
    edges: (from, bound) => {
      const to = then.variable ? bound[then.variable] : from + message;
      return [{ from, label: `A>${peer}${message}`, to }, ...then.edges(to, bound)];
    },
  };
}

/** Equal for two states if they are bisimilar up to a depth. */
function behaviour(edges: Edge[], state: string, depth: number): string {
  const leaving = depth === 0 ? [] : edges.filter(({ from }) => from === state);
  return [...new Set(leaving.map(({ label, to }) => `${label}(${behaviour(edges, to, depth - 1)})`))].sort().join();
}

test("a type that gets no warning behaves as KMC's machine for it does", async () => {
  const outcomes = new Set<boolean>();
  await forSeeds(600, (random) => {
    const { text, edges } = write(random, [], 5);
    if (/(x\d)\. (rec x\d\. )*\1/.test(text)) return;
    const { warnings, protocol } = read(text);
    const warned = warnings!.some(({ message }) => message.includes('differs'));
    outcomes.add(warned);
    if (warned) return;
    const { initial, states } = protocol.machines.get('A')!;
    const ours = [...states.values()].flat().map(({ from, on, send, to }) => ({ from, label: on! + send!, to }));
    expect(behaviour(ours, initial[0], 5), text).toBe(behaviour(edges('', {}), '', 5));
  });
  expect(outcomes).toEqual(new Set([true, false]));
});
