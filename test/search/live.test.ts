// Each search for ranks and hangs by itself, judged by the checker.
import { describe, expect, test } from 'vitest';
import { finiteRanks } from '../../generator/search/recovery/finite.ts';
import { localRanks, roughRanks, widenedRanks } from '../../generator/search/recovery/symbolic.ts';
import { hangWalks } from '../../generator/search/recovery/walks.ts';
import { protocol, range } from '../support/build.ts';
import { runAlone, type Setting } from '../support/engines.ts';
import { allToAll, goBackN } from '../support/families.ts';
import { HANGS } from '../support/hangs.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol2 } from '../support/random.ts';

const LIVE = ['progress', 'eventual-reception'];
const PROVED = ['proved', 'proved'];

const alone = async (...[engine, document, setting]: Parameters<typeof runAlone>) =>
  (await runAlone(engine, document, { claims: LIVE, ...setting })).judge();
const stream = { A: ['s c!a s', 's c!b s'], B: ['s c?a s', 's c?b s'] };

describe.each<Setting['policy']>([undefined, 'drain'])('finite ranks with the policy %s', (policy) => {
  test('prove a finite protocol and refute its faulty twin', async () => {
    const make = (fixed: boolean) => HANGS.creditLeak(fixed, 3);
    expect((await alone(finiteRanks, make(true), { policy })).verdicts).toEqual(PROVED);
    expect((await alone(finiteRanks, make(false), { policy })).verdicts).toEqual(['refuted', 'proved']);
  });

  test('follow handshakes', async () => {
    const pair = (answer: string) =>
      protocol({ A: ['s c!a t', 't d?b s'], B: ['s c?a t', `t d!${answer} s`] }, { capacity: { c: 0, d: 0 } });
    expect((await alone(finiteRanks, pair('b'), { policy })).verdicts).toEqual(PROVED);
    expect((await alone(finiteRanks, pair('x'), { policy })).verdicts).toEqual(['refuted', 'proved']);
  });

  test('do not ignore a machine for ever beside one that loops', async () => {
    const document = protocol({ A: ['s s', 'never c!a s'], B: ['s t', 't d!a u', 'never c?a s'], C: ['s d?a t'] });
    expect((await alone(finiteRanks, document, { policy })).verdicts).toEqual(PROVED);
  });
});

describe('finite ranks', () => {
  test('have a smaller table with priorities', async () => {
    const [reduced, plain] = [
      await alone(finiteRanks, allToAll(3), { policy: 'drain' }),
      await alone(finiteRanks, allToAll(3)),
    ];
    expect([reduced.verdicts, plain.verdicts]).toEqual([PROVED, PROVED]);
    expect(2 * reduced.proofs[0].table.length).toBeLessThan(plain.proofs[0].table.length);
  });

  test('take unconnected parts one at a time', async () => {
    const pair = (i: number) => [
      [`A${i}`, [`s c${i}!a t`, `t d${i}?b s`]],
      [`B${i}`, [`s c${i}?a t`, `t d${i}!b s`]],
    ];
    const { verdicts, proofs } = await alone(finiteRanks, protocol(Object.fromEntries(range(20).flatMap(pair))));
    expect(verdicts).toEqual(PROVED);
    expect(proofs.map(({ machines }) => machines.length)).toEqual(Array(20).fill(2));
  });

  test('refute a hang beside an unbounded channel, and cannot prove such a channel', async () => {
    const beside = protocol({ ...stream, A: [...stream.A, 'never d!a s'], C: ['s d?a t'] });
    expect((await alone(finiteRanks, beside, { work: 3e5 })).verdicts).toEqual(['refuted', 'unknown']);
  });
});

describe.each([
  ['widened', widenedRanks],
  ['local', localRanks],
])('%s ranks', (_, engine) => {
  test('prove and refute over unbounded channels', async () => {
    expect((await alone(engine, HANGS.simultaneousClose(true))).verdicts).toEqual(PROVED);
    expect((await alone(engine, HANGS.simultaneousClose(false))).verdicts).toEqual(['refuted', 'proved']);
  });

  test('do not count up to a large capacity', async () => {
    const { verdicts, nodes } = await alone(engine, HANGS.selfPost(true, 5000));
    expect(verdicts).toEqual(PROVED);
    expect(nodes.length).toBeLessThan(50);
  });

  test('count up to it if the target needs the room', async () => {
    const burst = [...range(12).map((at) => `n${at} c!a n${at + 1}`), 'n12 d!go end'];
    const make = (c: number) =>
      protocol({ A: burst, B: ['s d?go t', 't c?a t'] }, { capacity: { c }, final: { B: ['t'] } });
    expect((await alone(engine, make(12))).verdicts).toEqual(PROVED);
    expect((await alone(engine, make(11))).verdicts).toEqual(['refuted', 'refuted']);
  });

  test('reach a target that an expression describes', async () => {
    const claims = [
      { name: 'sorted', canAlwaysReach: [{ channels: { c: 'a+ b' } }] },
      { name: 'odd', canAlwaysReach: [{ states: { A: 's' }, channels: { c: 'a (a a)*' } }] },
    ];
    const document = protocol({ ...stream, A: [...stream.A, 's t', 't c!a u', 'u c!b t'] }, { capacity: {}, claims });
    const { verdicts, proofs } = await alone(engine, document, { claims: ['sorted', 'odd'] });
    expect(verdicts).toEqual(['proved', 'refuted']);
    expect(proofs[0].covers[0].words).toHaveLength(1);
  });
});

describe('local ranks', () => {
  test('hide the machines that a target does not wait for', async () => {
    const { verdicts, proofs } = await alone(localRanks, HANGS.fanOut(true), { claims: ['eventual-reception'] });
    expect(verdicts).toEqual(['proved']);
    expect(Math.max(...proofs.map(({ machines }) => machines.length))).toBe(2);
  });

  test('lose a message for a hidden reader, whose channel may be full', async () => {
    const document = protocol(
      { A: ['s log!x t', 't c!a s'], B: ['s c?a s'], C: ['s log?x s'] },
      { capacity: { log: 1 }, lossy: ['log'] },
    );
    const { verdicts, proofs } = await alone(localRanks, document, { claims: ['progress'] });
    const hiding = proofs.filter(({ machines }) => machines.join() === 'A,B');
    expect(verdicts).toEqual(['proved']);
    expect(hiding.flatMap(({ steps }) => steps)).toContainEqual({ machine: 'A', send: 'x', on: 'log', lost: true });
  });
});

test('ranks weigh a message that begets others above them', async () => {
  const echo = (input: string, output: string) => [
    `s ${input}?call t`,
    `t ${output}!cast u`,
    `u ${output}!cast s`,
    `s ${input}?cast s`,
  ];
  const document = protocol(
    { A: ['s c!call s', 's d!call s'], B: echo('c', 'd'), C: echo('d', 'c') },
    { capacity: {}, claims: [{ name: 'drains', canAlwaysReach: [{ channels: { c: '()', d: '()' } }] }] },
  );
  const { verdicts, proofs } = await alone(roughRanks, document, { claims: ['drains'] });
  const { c, d } = proofs[0].stages![0].weights!;
  expect(verdicts).toEqual(['proved']);
  expect(c.call + d.call).toBeGreaterThan(c.cast + d.cast);
});

test('rough ranks prove retries over lossy links', async () => {
  expect((await alone(roughRanks, goBackN(3, 2))).verdicts).toEqual(PROVED);
});

test('walks find a hang behind a full buffer, which is too deep to enumerate', async () => {
  const document = HANGS.selfPost(false, 64);
  expect((await alone(hangWalks, document, { work: 1e6 })).verdicts).toEqual(['refuted', 'refuted']);
  expect((await alone(finiteRanks, document, { work: 1e6 })).verdicts).toEqual(['unknown', 'unknown']);
});

test('a hang is proved behind thousands of messages in no order', async () => {
  const document = protocol({ A: ['s c!a t', 's c!b t', 't c!a s', 't c!b s'] }, { capacity: { c: 2000 } });
  expect((await alone(hangWalks, document, { claims: ['progress'], work: 1e6 })).verdicts).toEqual(['refuted']);
});

test('a target is refuted by the one machine that can never be in it', async () => {
  const noise = Object.fromEntries(range(6).map((at) => [`N${at}`, [`s x${at}!a s`, `s x${(at + 1) % 6}?a t`, 't s']]));
  const final = Object.fromEntries(Object.keys(noise).map((name) => [name, ['s']]));
  const document = protocol({ ...noise, A: ['s x0!a s'] }, { capacity: {}, final });
  const { verdicts, runs } = await alone(hangWalks, document, { claims: ['can-finish'] });
  expect([verdicts, runs[0].afterwards!.machines]).toEqual([['refuted'], ['A']]);
});

test.each([
  ['finite ranks', finiteRanks, undefined, 3],
  ['finite ranks with priorities', finiteRanks, 'drain', 3],
  ['widened ranks', widenedRanks, undefined, 3],
  ['local ranks', localRanks, undefined, 3],
  ['rough ranks', roughRanks, undefined, 0.5],
  ['walks', hangWalks, undefined, 1.5],
] as const)('on random protocols, %s agree with a plain search', async (_, engine, policy, decidedEach) => {
  const [runs, claims] = [20, [...LIVE, 'can-finish', 'home']];
  let decided = 0;
  await forSeeds(runs, async (random) => {
    const document = randomProtocol2(random);
    const { holds } = new Plain(document).search(200, claims);
    const { findings, judge } = await runAlone(engine, document, { claims, policy, work: 2e5 });
    const names = [...new Set(findings.goals.map(({ claim }) => claim))];
    for (const [at, verdict] of judge().verdicts.entries()) {
      expect(verdict).not.toBe('rejected');
      if (verdict === 'unknown') continue;
      decided++;
      if (holds.has(names[at])) expect(verdict).toBe(holds.get(names[at]) ? 'proved' : 'refuted');
    }
  });
  expect(decided).toBeGreaterThan(runs * decidedEach);
});
