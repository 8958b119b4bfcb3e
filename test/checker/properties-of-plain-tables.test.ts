import { expect, test } from 'vitest';
import { range } from '../support/build.ts';
import { certificate, judge } from '../support/certificates.ts';
import { outlined } from '../support/outlines.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, type Random, randomProtocol, randomProtocol2 } from '../support/random.ts';
import { arbitraryCover, arbitraryTable, type Choices, outlineOf } from '../support/tables.ts';

const NEITHER = { hiding: false, priorities: false, synchronous: false };
const safetyClaims = (plain: Plain) => plain.claims().filter((claim) => plain.targets(claim).size === 0);

test.each([
  [1, (random: Random) => randomProtocol(random, true)],
  [2, randomProtocol2],
])('in version %i, the table of the reachable states excludes exactly what is not reached', async (_, draw) => {
  let compared = 0;
  await forSeeds(200, (random) => {
    const document = draw(random);
    const table = arbitraryTable(random, document, NEITHER);
    if (!table) return;
    const claims = safetyClaims(table.plain);
    const { holds, shortest } = table.plain.search(1000, claims);
    const outline = { ...outlineOf(table), covers: claims.map((claim) => ({ claim })) };
    const evidence = outlined({ ...document, channels: random.shuffled(document.channels) }, '', [outline]);
    for (const { name, verdict } of judge(document, evidence, ...claims)) {
      expect(verdict).toBe(shortest.has(name) ? 'rejected' : holds.get(name) ? 'proved' : 'refuted');
      compared++;
    }
  });
  expect(compared).toBeGreaterThan(700);
});

test.each<[string, Partial<Choices>, string[]]>([
  ['priorities', { priorities: true }, ['cases', 'closed', 'necessary']],
  ['hiding', { hiding: true }, ['exclusion']],
  ['priorities and hiding', { priorities: true, hiding: true }, ['cases', 'closed', 'necessary']],
  ['synchronous channels', { synchronous: true }, ['synchronous']],
  ['all rules at once', { priorities: true, hiding: true, synchronous: true }, ['synchronous']],
])('arbitrary choices of %s never exclude what can be reached', async (_, choices, guards) => {
  const stoppedBy = new Set<string>();
  let proved = 0;
  await forSeeds(250, (random) => {
    const document = random.chance(50) ? randomProtocol(random, random.chance(70)) : randomProtocol2(random);
    const plain = new Plain(document);
    const claims = safetyClaims(plain);
    const { shortest } = plain.search(300, claims);
    for (const attempt of range(4)) {
      const covers = () => claims.map((claim) => (attempt < 3 ? { claim } : arbitraryCover(random, document, claim)));
      const outlines = range(attempt < 3 ? 1 : 3)
        .flatMap(() => arbitraryTable(random, document, { ...NEITHER, ...choices }) ?? [])
        .map((table) => ({ ...outlineOf(table), covers: covers() }));
      for (const result of judge(document, outlined(document, '', outlines), ...claims)) {
        if (result.verdict === 'proved') proved++;
        if (!shortest.has(result.name)) continue;
        expect(['rejected', 'unknown']).toContain(result.verdict);
        if (result.verdict === 'rejected') stoppedBy.add(result.rejection.obligation);
      }
    }
  });
  // Otherwise the cases would be too easy, or too hard, to show anything.
  expect([...stoppedBy]).toEqual(expect.arrayContaining(guards));
  expect(proved).toBeGreaterThan(Object.keys(choices).length < 3 ? 100 : 0);
});

/** Nodes with loops and jumps, and a plain test of membership. */
function randomAutomata(random: Random, channels: string[]) {
  const names = channels.flatMap((channel) => [`${channel}0`, `${channel}1`]);
  const from = (position: number) => random.pick([...names.slice(2 * position), 'end']);
  const nodes = names.map((name, at): [string, string, Record<string, string>, string | null] => [
    name,
    channels[at >> 1],
    Object.fromEntries(random.subset(['a', 'b'], 75).map((message) => [message, from(at >> 1)])),
    random.chance(75) ? from((at >> 1) + 1) : null,
  ]);
  function holds(name: string | null | undefined, queues: string[][]): boolean {
    if (!name) return false;
    if (name === 'end') return queues.every((queue) => queue.length === 0);
    const [, channel, edges, next] = nodes[names.indexOf(name)];
    const at = channels.indexOf(channel);
    if (queues.slice(0, at).some((queue) => queue.length > 0)) return false;
    return queues[at].length === 0
      ? holds(next, queues)
      : holds(edges[queues[at][0]], queues.with(at, queues[at].slice(1)));
  }
  return { nodes, holds, any: () => from(0) };
}

test('a step between automata with loops is accepted exactly when no content escapes', async () => {
  const words = range(63).map((code) => [...(code + 1).toString(2).slice(1)].map((bit) => 'ab'[Number(bit)]));
  const verdicts = new Set<string>();
  await forSeeds(300, (random) => {
    const { nodes, holds, any } = randomAutomata(random, ['c', 'd']);
    const move = { [random.pick(['send', 'receive'])]: random.pick(['a', 'b']), on: random.pick(['c', 'd']), to: 't' };
    const states = { start: [{ to: 'start' }], s: [move], t: [] };
    const document = {
      format: 'fifocert-protocol',
      version: 1,
      channels: [{ name: 'c' }, { name: 'd' }],
      machines: [{ name: 'A', initial: 'start', states }],
      claims: ['deadlock-free'],
    } as never;
    const [source, target] = [any(), any()];
    const table = [
      ['start', 'end'],
      ['s', source],
      ['t', target],
    ] as never;
    const [result] = judge(
      document,
      certificate(document, [{ covers: [{ claim: 'deadlock-free', parts: [] }], table }], { nodes }),
    );
    const escapes = (queues: string[][]) =>
      holds(source, queues) &&
      new Plain(document).after({ states: ['s'], queues }, 0, move).some((next) => !holds(target, next.queues));
    const { obligation, content = {} } = result.verdict === 'rejected' ? result.rejection : expect.unreachable();
    verdicts.add(obligation);
    if (obligation === 'step') expect(escapes([content.c ?? [], content.d ?? []])).toBe(true);
    else expect(words.some((c) => words.some((d) => escapes([c, d])))).toBe(false);
  });
  expect(verdicts).toEqual(new Set(['step', 'coverage']));
});
