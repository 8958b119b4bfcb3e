// Capacities in each engine for safety, judged by the checker.
import { describe, expect, test } from 'vitest';
import { byCases } from '../../generator/search/safety/refinement/by-cases.ts';
import { backward } from '../../generator/search/safety/backward.ts';
import { explicit } from '../../generator/search/safety/explicit.ts';
import { widening } from '../../generator/search/safety/widening.ts';
import { randomWalk } from '../../generator/search/safety/random-walk.ts';
import { hiding } from '../../generator/search/safety/refinement/local-goals.ts';
import { eachClaim, synchronous } from '../../generator/search/strategy.ts';
import { protocol, range } from '../support/build.ts';
import { runAlone } from '../support/engines.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol2 } from '../support/random.ts';

const verdictsOf = async (...args: Parameters<typeof runAlone>) => (await runAlone(...args)).judge().verdicts;
const STUCK = { claims: ['never-stuck'], work: 3e5 };

/** Each side sends three messages before it reads any. */
function exchange(capacity: number) {
  const side = (input: string, output: string) =>
    range(6).map((at) => `s${at} ${at < 3 ? `${output}!` : `${input}?`}a s${(at + 1) % 6}`);
  return protocol({ A: side('d', 'c'), B: side('c', 'd') }, { capacity: { c: capacity, d: capacity } });
}

describe.each([
  ['explicit', explicit, undefined],
  ['explicit with priorities', explicit, 'drain'],
  ['widening', widening, undefined],
  ['widening with priorities', widening, 'symbolic'],
] as const)('%s', (_, engine, policy) => {
  test.each([
    [0, 'refuted'],
    [2, 'refuted'],
    [3, 'proved'],
    [100, 'proved'],
  ])('with capacity %i, an exchange of three is %s', async (capacity, verdict) => {
    expect(await verdictsOf(engine, exchange(capacity), { ...STUCK, policy, work: 3e6 })).toEqual([verdict]);
  });

  test('a send on a full lossy channel does not wait', async () => {
    const make = (lossy: string[]) => protocol({ A: ['s c!a s'] }, { capacity: { c: 1 }, lossy });
    expect(await verdictsOf(engine, make(['c']), { ...STUCK, policy })).toEqual(['proved']);
    expect(await verdictsOf(engine, make([]), { ...STUCK, policy })).toEqual(['refuted']);
  });
});

test('widening counts up to a large capacity only if a claim needs it', async () => {
  const claims = [
    { name: 'ordered', never: [{ channels: { c: '.* b a .*' } }] },
    { name: 'fits', bound: { c: 40 } },
    { name: 'short', bound: { c: 39 } },
  ];
  const document = protocol({ A: ['s c!a s', 's c!b t', 't c!b t'] }, { capacity: { c: 40 }, claims });
  const { verdicts, nodes } = (await runAlone(widening, document, { claims: ['ordered'] })).judge();
  expect([verdicts, nodes.length < 10]).toEqual([['proved'], true]);
  expect(await verdictsOf(widening, document, { claims: ['fits'], work: 3e7 })).toEqual(['proved']);
  expect(await verdictsOf(widening, document, { claims: ['short'], work: 3e7 })).toEqual(['refuted']);
});

test('random walks wait at a full channel', async () => {
  expect(await verdictsOf(randomWalk, exchange(2), STUCK)).toEqual(['refuted']);
  expect(await verdictsOf(randomWalk, exchange(3), STUCK)).toEqual(['unknown']);
});

test('no channel is made synchronous beside a capacity', async () => {
  const pair = { A: ['s c!a t', 't d?b s'], B: ['s c?a t', 't d!b s'] };
  const setting = { claims: ['deadlock-free'] };
  expect(await verdictsOf(synchronous(widening), protocol(pair), setting)).toEqual(['proved']);
  expect(await verdictsOf(synchronous(widening), protocol(pair, { capacity: { d: 1 } }), setting)).toEqual(['unknown']);
});

const BLOCKING = ['deadlock-free', 'never-stuck'];
const LOCAL = ['no-unspecified-reception', 'no-unexpected-message', 'pattern', 'short'];

test.each([
  ['the backward search', eachClaim(backward), [...BLOCKING, ...LOCAL], 40],
  ['hiding', hiding, LOCAL, 70],
  ['cases', byCases, BLOCKING, 3],
])('on random protocols, %s agrees with a plain search', async (_, engine, claims, least) => {
  let confirmed = 0;
  await forSeeds(25, async (random) => {
    const document = randomProtocol2(random, true);
    const { holds } = new Plain(document).search(200, claims);
    for (const claim of claims) {
      const [verdict] = await verdictsOf(engine, document, { claims: [claim], work: 1e5 });
      if (verdict === 'unknown' || (verdict !== 'rejected' && !holds.has(claim))) continue;
      expect(verdict).toBe(holds.get(claim) ? 'proved' : 'refuted');
      confirmed++;
    }
  });
  expect(confirmed).toBeGreaterThan(least);
});
