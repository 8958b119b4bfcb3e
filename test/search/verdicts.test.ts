import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS, load, type ProtocolDocument, prove } from '../../generator/index.ts';
import { protocol, range } from '../support/build.ts';
import { inGallery, readJson } from '../support/cli.ts';
import { failOnFault } from '../support/engines.ts';
import { FAMILIES, tagSystem } from '../support/families.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol } from '../support/random.ts';

const verdicts = ({ claims }: { claims: { verdict: string }[] }) => claims.map(({ verdict }) => verdict);
/** Counted work ends these searches, so that no result depends on the speed of the machine. */
const UNTIMED = { timeout: 1e6, onWarning: failOnFault };

test.each([
  ['auto', 300],
  ['relations', 80],
  ['sets', 80],
] as const)('with rule %s, random protocols agree with a plain search', async (rule, runs) => {
  let agreed = 0;
  await forSeeds(runs, async (random) => {
    const document = randomProtocol(random);
    const { complete, shortest } = new Plain(document).search(300);
    for (const claim of (await prove(document, { rule, budget: 1e6, ...UNTIMED })).claims) {
      if (shortest.has(claim.name)) expect(claim.verdict).not.toBe('proved');
      else if (complete) expect(claim.verdict).not.toBe('refuted');
      if (claim.verdict === 'refuted' && shortest.has(claim.name))
        expect(claim.trace).toHaveLength(shortest.get(claim.name)!);
      if (claim.verdict !== 'unknown') agreed++;
    }
  });
  expect(agreed).toBeGreaterThan(runs * (rule === 'sets' ? 1.5 : 4.8));
});

test.each(Object.entries(FAMILIES))('the smallest of the family %s', async (_, { make, sizes, refuted = [] }) => {
  const { claims } = await prove(make(sizes[0]), UNTIMED);
  expect(verdicts({ claims })).toEqual(claims.map(({ name }) => (refuted.includes(name) ? 'refuted' : 'proved')));
});

test.each([
  ['philosophers', 32],
  ['two-phase-commit', 24],
  ['single-commit', 16],
  ['lock-server', 14],
  ['pipeline', 64],
])('%s at %i needs no product of the machines', async (name, n) => {
  const result = await prove(FAMILIES[name].make(n), { budget: 5e7, ...UNTIMED });
  expect(new Set(verdicts(result))).toEqual(new Set(['proved']));
  expect(result.certificate.proofs.flatMap(({ table }) => table).length).toBeLessThan(60 * n * n);
});

describe('rules', () => {
  test.each(['alternating-bit', 'alternating-bit-duplex', 'flow-control'])(
    '%s is deadlock-free by Thm 8.5',
    async (name) => {
      const result = await prove(await load(inGallery(name)), {
        rule: 'sets',
        claims: ['deadlock-free', 'never-stuck'],
        ...UNTIMED,
      });
      expect(result.claims).toMatchObject([
        { verdict: 'proved' },
        { verdict: 'unknown', note: expect.stringContaining('--rule auto') },
      ]);
      expect(result.certificate.channels).toEqual(['alpha']);
      expect(result.certificate.proofs[0].synchronous).toContain('beta');
    },
  );

  test.each(['flow-control', 'mqtt-qos2', 'tcp'])('%s is proved by Thm 9.4 alone', async (name) => {
    const { document } = await load(inGallery(name));
    const result = await prove(document, { rule: 'relations', budget: 2e7, ...UNTIMED });
    expect(new Set(verdicts(result))).toEqual(new Set(['proved']));
    for (const { machines, synchronous, table } of result.certificate.proofs) {
      expect([machines.length, synchronous, table.some(([, , tree]) => tree)]).toEqual([
        document.machines.length,
        undefined,
        false,
      ]);
    }
  });
});

test('a bug behind a long count is found', async () => {
  const counter = range(300).flatMap((at) => [`n${at} c?a n${at + 1}`, `n${at} c?b n${at}`]);
  const deep = protocol(
    { A: ['s c!a s', 's c!b s'], B: counter },
    { claims: [{ name: 'p', never: [{ states: { B: 'n300' } }] }] },
  );
  expect((await prove(deep, UNTIMED)).claims).toMatchObject([{ verdict: 'refuted', trace: { length: 600 } }]);
});

describe('tag systems (Lemma 7.3)', () => {
  test('one that dies out deadlocks', async () => {
    expect(verdicts(await prove(tagSystem({ a: 'b', b: 'a' }, 'aabb'), UNTIMED))).toEqual(['refuted']);
  });

  test('one that grows for ever is proved', async () => {
    expect(verdicts(await prove(tagSystem({ a: 'aba', b: 'bbab' }, 'aab'), { budget: 2e7, ...UNTIMED }))).toEqual([
      'proved',
    ]);
  });
});

describe('giving up', () => {
  /** Its first claim holds because two unbounded counters stay equal, which no recognizable relation can say. */
  const hard: ProtocolDocument = readJson(`${import.meta.dirname}/../fixtures/hard.json`);

  test('keeps what was decided, and says how far it got', async () => {
    const { claims } = await prove(hard, { budget: 2e6, ...UNTIMED });
    expect(verdicts({ claims })).toEqual(['unknown', 'proved']);
    expect(claims[0].note).toMatch(/budget ran out; no violation in \d+ global states \(not certified\); try/);
  });

  test.each([
    [1, '1 of 2 parts proved (open: alternative 2);'],
    [5, '1 of 6 parts proved (open: alternative 2, alternative 3, alternative 4, and 2 more);'],
  ])('names the first of %i parts that are open', async (open, text) => {
    const easy = { states: { counter: 'fill' }, channels: { x: 'stop' } };
    const never = [easy, ...range(open).map(() => ({ states: { counter: 'uneven' } }))];
    const { claims } = await prove({ ...hard, claims: [{ name: 'even', never }] }, { budget: 2e6, ...UNTIMED });
    expect(claims[0].note).toContain(text);
  });

  test('says up to which length of the channels there is no violation', async () => {
    const { claims } = await prove(hard, { budget: 1.5e7, ...UNTIMED });
    expect(claims[0].note).toMatch(/no violation while no channel holds more than \d+ messages \(not certified\)/);
  });

  test("a proof past the checker's limits costs only its own claim", async () => {
    const { claims } = await prove(FAMILIES['all-to-all'].make(8), {
      limits: { ...DEFAULT_LIMITS, bytes: 5000 },
      ...UNTIMED,
    });
    expect(verdicts({ claims })).toEqual(['unknown', 'unknown', 'proved']);
    expect(claims[0].note).toContain('--max-bytes');
  });

  test('follows an AbortSignal, and reports progress until then', async () => {
    const controller = new AbortController();
    const seen: number[] = [];
    const onProgress = ({ settled }: { settled: number }) => seen.push(settled) === 2 && controller.abort();
    const { claims } = await prove(hard, { signal: controller.signal, onProgress, ...UNTIMED });
    expect([seen.length, claims[0].note]).toEqual([2, expect.stringContaining('stopped')]);
  });
});
