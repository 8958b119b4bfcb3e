// The whole portfolio, on protocols of version 2.
import { describe, expect, test } from 'vitest';
import { type ProtocolDocument, prove } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';
import { failOnFault } from '../support/engines.ts';
import { HANGS } from '../support/hangs.ts';
import { needlessStep } from '../support/needless.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol2 } from '../support/random.ts';

/** Counted work ends these searches, so that no result depends on the speed of the machine. */
const UNTIMED = { timeout: 1e6, budget: 2e7, threads: false, onWarning: failOnFault };
const LIVE = ['progress', 'eventual-reception'];

async function verdicts(document: ProtocolDocument, claims?: string[]) {
  return (await prove(document, { ...UNTIMED, claims })).claims.map(({ verdict }) => verdict);
}

describe.each(Object.entries(HANGS))('%s', (name, make) => {
  // Three families are slow at their usual sizes.
  const size = ({ twoPipes: 100, wrapAround: 64, slowSubscriber: 2 } as Record<string, number>)[name];

  test('hangs', async () => {
    const [progress, reception] = await verdicts(make(false, size), LIVE);
    expect(progress).toBe('refuted');
    expect(reception).not.toBe('unknown');
  });

  test('does not once it is fixed', async () => {
    expect(await verdicts(make(true, size), LIVE)).toEqual(['proved', 'proved']);
  });
});

test('receptions that need most machines are proved beside an unbounded channel', async () => {
  const { claims } = await prove(HANGS.lockOrder(true), { ...UNTIMED, budget: 2e6, claims: ['no-unexpected-message'] });
  expect(claims).toMatchObject([{ verdict: 'proved' }]);
});

test('a buffer of thousands is filled by the shortest run, and proved without counting', async () => {
  const { claims } = await prove(HANGS.selfPost(false, 2000), { ...UNTIMED, claims: ['progress'] });
  expect(claims).toMatchObject([{ verdict: 'refuted', trace: { length: 2002 } }]);
  expect(await verdicts(HANGS.twoPipes(true, 4000))).toEqual(Array(6).fill('proved'));
});

test('random protocols agree with a plain search, in runs without a needless step', async () => {
  let confirmed = 0;
  await forSeeds(40, async (random) => {
    const document = randomProtocol2(random);
    const plain = new Plain(document);
    const { holds } = plain.search(300);
    const { claims, certificate } = await prove(document, { ...UNTIMED, budget: 1e6 });
    for (const { name, verdict } of claims.filter((claim) => holds.has(claim.name))) {
      expect([name, verdict]).toEqual([name, holds.get(name) ? 'proved' : 'refuted']);
      confirmed++;
    }
    for (const run of certificate.runs) expect([run.claim, needlessStep(plain, run)]).toEqual([run.claim, -1]);
  });
  expect(confirmed).toBeGreaterThan(330);
});

test('a certificate is of version 2 only if it needs to be', async () => {
  const document = protocol({ A: ['s c!a s'], B: ['s c?a s'] }, { capacity: { c: 2 } });
  const versionFor = async (claims: string[]) => (await prove(document, { ...UNTIMED, claims })).certificate.version;
  expect([await versionFor(['never-stuck', 'no-unexpected-message']), await versionFor(LIVE)]).toEqual([1, 2]);
});
