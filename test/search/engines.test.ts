// Each engine by itself, judged by the checker, so that the portfolio cannot hide a dead one.
import { describe, expect, test } from 'vitest';
import { END } from '../../generator/sets/store.ts';
import { byCases } from '../../generator/search/safety/refinement/by-cases.ts';
import { backward } from '../../generator/search/safety/backward.ts';
import { explicit } from '../../generator/search/safety/explicit.ts';
import { widening } from '../../generator/search/safety/widening.ts';
import { randomWalk } from '../../generator/search/safety/random-walk.ts';
import { hiding } from '../../generator/search/safety/refinement/local-goals.ts';
import { shortenRuns } from '../../generator/search/minimise/shorten.ts';
import { eachClaim, fromHint, synchronous } from '../../generator/search/strategy.ts';
import { protocol, range } from '../support/build.ts';
import { inGallery, readJson } from '../support/cli.ts';
import { runAlone } from '../support/engines.ts';
import { allToAll, credits, goBackN, lockServer, philosophers, pipeline, twoPhaseCommit } from '../support/families.ts';

const alone = async (...args: Parameters<typeof runAlone>) => (await runAlone(...args)).judge();
const BLOCKING = ['deadlock-free', 'never-stuck'];
const RECEPTION = ['no-unspecified-reception'];

/** The channel holds a* b*, without bound. The first claim is true and the second false. */
const phases = protocol(
  { A: ['s c!a s', 's c!b t', 't c!b t'], B: ['s c?a s', 's c?b t', 't c?b t'] },
  {
    claims: [
      { name: 'ordered', never: [{ channels: { c: '.* b a .*' } }] },
      { name: 'short', never: [{ channels: { c: 'a a b b' } }] },
    ],
  },
);

describe('explicit', () => {
  test('proves a finite protocol', async () => {
    expect((await alone(explicit, credits(3))).verdicts).toEqual(Array(4).fill('proved'));
  });

  test('refutes an infinite one, and cannot prove it', async () => {
    expect((await alone(explicit, phases, { work: 1e5 })).verdicts).toEqual(['unknown', 'refuted']);
  });
});

describe('widening', () => {
  test('proves and refutes claims of an unbounded channel', async () => {
    expect((await alone(widening, phases)).verdicts).toEqual(['proved', 'refuted']);
  });

  test('refines a widening that loses a count', async () => {
    expect((await alone(widening, credits(5), { claims: ['window'] })).verdicts).toEqual(['proved']);
  });

  test('starts from a hint', async () => {
    const document = protocol({ A: ['s c!a t', 'spare'], B: ['s c?a t'] });
    const hint = { synchronous: [], entries: () => [{ states: [2, 1], set: END }] };
    const { verdicts, proofs } = await alone(fromHint(widening), document, { hints: [hint], claims: BLOCKING });
    expect(verdicts).toEqual(['proved', 'proved']);
    expect(proofs[0].table).toContainEqual([['spare', 't'], 'end']);
  });
});

describe('backward', () => {
  test('proves a claim over lossy channels', async () => {
    expect((await alone(backward, goBackN(3, 2))).verdicts).toEqual(['proved']);
  });

  test('refutes one by a run that loses messages', async () => {
    const document = protocol(
      { A: ['s c!a t', 't c!b u'], B: ['s c?b bad'] },
      { lossy: ['c'], claims: [{ name: 'p', never: [{ states: { B: 'bad' } }] }] },
    );
    const { verdicts, runs } = await alone(backward, document);
    expect([verdicts, runs[0].steps[0].lost]).toEqual([['refuted'], true]);
    // The same run is no run of a reliable channel.
    expect((await alone(backward, { ...document, channels: [{ name: 'c' }] })).verdicts).toEqual(['unknown']);
  });

  test('proves one claim beside a false one, if it takes each apart', async () => {
    expect((await alone(eachClaim(backward), phases)).verdicts).toEqual(['proved', 'refuted']);
  });
});

test('random walks find a violation too deep to enumerate', async () => {
  const counter = range(100).flatMap((at) => [`n${at} c?a n${at + 1}`, `n${at} c?b n${at + 1}`]);
  const noise = Object.fromEntries(range(4).map((at) => [`N${at}`, [`s x${at}!a s`, `s x${at}!b s`]]));
  const deep = protocol(
    { A: ['s c!a s', 's c!b s'], B: counter, ...noise },
    { claims: [{ name: 'p', never: [{ states: { B: 'n100' } }] }] },
  );
  expect((await alone(randomWalk, deep)).verdicts).toEqual(['refuted']);
  expect((await alone(explicit, deep)).verdicts).toEqual(['unknown']);
});

describe('hiding', () => {
  test('proves the receptions of a pipeline, none from all the machines', async () => {
    const { verdicts, proofs } = await alone(hiding, pipeline(10), { claims: RECEPTION });
    expect(verdicts).toEqual(['proved']);
    expect(Math.max(...proofs.map(({ machines }) => machines.length))).toBeLessThan(12);
  });

  test('takes in the machine that a spurious run blames', async () => {
    const { verdicts, proofs } = await alone(hiding, lockServer(4), { claims: ['mutex'] });
    expect(verdicts).toEqual(['proved']);
    for (const { machines } of proofs) expect([machines[0], machines.length]).toEqual(['server', 3]);
  });

  test('confirms a real run on the whole protocol', async () => {
    const document = protocol({ A: ['s c!a t'], B: ['s c?a t', 't d!b u'], C: ['s d?x t'] });
    expect((await alone(hiding, document, { claims: RECEPTION })).verdicts).toEqual(['refuted']);
  });
});

test.each([true, false])('cases of one machine prove a commit (repeated: %s) free of blocking', async (repeated) => {
  const { verdicts, proofs } = await alone(byCases, twoPhaseCommit(4, repeated), { claims: BLOCKING });
  expect(verdicts).toEqual(['proved', 'proved']);
  for (const { covers, machines } of proofs) {
    expect(covers[0].when?.machine).toBe('coordinator');
    expect(machines.length).toBeLessThan(5);
  }
});

test('synchronous channels prove deadlock freedom, and leave alone what Thm 8.5 does not cover', async () => {
  const document = readJson(inGallery('alternating-bit'));
  const { verdicts, proofs } = await alone(synchronous(widening), document, { claims: BLOCKING });
  expect([verdicts, proofs[0].synchronous]).toEqual([
    ['proved', 'unknown'],
    ['beta', 'gamma', 'delta'],
  ]);
});

describe.each([
  ['drain', explicit],
  ['symbolic', widening],
] as const)('the policy %s', (policy, engine) => {
  test('proves with a smaller table than no priorities give', async () => {
    const reduced = await alone(engine, allToAll(3), { claims: BLOCKING, policy });
    const plain = await alone(engine, allToAll(3), { claims: BLOCKING });
    expect(reduced.verdicts).toEqual(['proved', 'proved']);
    expect(2 * reduced.proofs[0].table.length).toBeLessThan(plain.proofs[0].table.length);
  });

  test('still finds a blocked state', async () => {
    const { verdicts } = await alone(engine, philosophers(3, true), { claims: BLOCKING, policy });
    expect(verdicts).toEqual(['proved', 'refuted']);
  });
});

test('shortening turns a wandering run into a shortest one', async () => {
  const document = protocol(
    { A: range(8).map((at) => `s${at} s${at + 1}`), B: ['s c!a s'], C: ['s d!a s'] },
    { claims: [{ name: 'p', never: [{ states: { A: 's8' } }] }] },
  );
  const { findings, judge } = await runAlone(randomWalk, document);
  expect(judge().runs[0].steps.length).toBeGreaterThan(8);
  await shortenRuns(findings, 1e6, () => true);
  expect(judge()).toMatchObject({ verdicts: ['refuted'], runs: [{ steps: { length: 8 } }] });
});

test('a table of the backward search has the sends that a forgotten channel may lose', async () => {
  const document = readJson(`${import.meta.dirname}/../fixtures/faults/internal-error.json`);
  expect((await alone(byCases, document, { claims: ['never-stuck'] })).verdicts).toEqual(['proved']);
});
