// Each use of saturation alone, with the checker as its judge.
import { expect, test } from 'vitest';
import { compile } from '../../generator/semantics/system.ts';
import { boundedSaturation, looseSaturation, saturation } from '../../generator/search/safety/saturation/attempts.ts';
import { orderMachines } from '../../generator/search/safety/saturation/order.ts';
import type { Strategy } from '../../generator/search/strategy.ts';
import { Meter } from '../../generator/support/budget.ts';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { decodeProtocol } from '../../shared/protocol.ts';
import { protocol, range } from '../support/build.ts';
import { runAlone } from '../support/engines.ts';
import { lockServer, philosophers, pipeline, tokenRing, twoPhaseCommit } from '../support/families.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, Random, randomProtocol2 } from '../support/random.ts';

const RUNS = Number(process.env.RUNS ?? 150);
const judged = async (strategy: Strategy, document: ProtocolDocument, claims?: string[]) =>
  (await runAlone(strategy, document, { claims, work: 2e7 })).judge();

function foldableProtocol(random: Random, bounded: boolean) {
  const document = randomProtocol2(random, bounded);
  for (const channel of document.channels) if (channel.capacity === 0) channel.capacity = 1;
  return document;
}

test('it decides every claim of a bounded protocol as a plain search does', async () => {
  await forSeeds(RUNS, async (random) => {
    const document = foldableProtocol(random, true);
    const plain = new Plain(document);
    const { complete, holds } = plain.search(2000);
    const { verdicts } = await judged(saturation, document, plain.claims());
    if (complete) expect(verdicts).toEqual(plain.claims().map((claim) => (holds.get(claim) ? 'proved' : 'refuted')));
    else expect(verdicts.filter((verdict) => verdict !== 'proved' && verdict !== 'refuted')).toEqual([]);
  });
});

test.each<[string, Strategy, string[] | undefined, number]>([
  ['widened', saturation, undefined, 0.85],
  ['bounded', boundedSaturation, ['deadlock-free', 'never-stuck', 'no-unspecified-reception'], 0.4],
  ['loose', looseSaturation, ['possible'], 0.1],
])('%s channels decide many claims of unbounded protocols, and none wrongly', async (_, strategy, asked, share) => {
  let [decided, all] = [0, 0];
  await forSeeds(RUNS / 2, async (random) => {
    const document = foldableProtocol(random, false);
    const plain = new Plain(document);
    const claims = asked ?? plain.claims();
    const { holds } = plain.search(300, claims);
    const { verdicts } = (await runAlone(strategy, document, { claims, work: 3e5 })).judge();
    for (const [at, verdict] of verdicts.entries()) {
      all++;
      if (verdict === 'unknown') continue;
      decided++;
      const right = holds.has(claims[at]) ? [holds.get(claims[at]) ? 'proved' : 'refuted'] : ['proved', 'refuted'];
      expect(right).toContain(verdict);
    }
  });
  expect(decided / all).toBeGreaterThan(share);
});

test('the proof of a ring grows linearly, with its ranks', async () => {
  const size = async (n: number) => {
    const { proofs, verdicts } = await judged(saturation, tokenRing(n), ['never-stuck', 'progress']);
    expect([verdicts, proofs.length]).toEqual([['proved', 'proved'], 1]);
    return (await judged(saturation, tokenRing(n))).proofs[0].folded!.nodes.length;
  };
  expect(await size(24)).toBeLessThan(2.2 * (await size(12)));
});

test('a hub goes in the middle, and the order of the file does not matter', () => {
  const names = (document: ProtocolDocument) => {
    const system = compile(decodeProtocol(document));
    return orderMachines(system, new Meter()).map((machine) => system.machines[machine].name);
  };
  for (const document of [lockServer(6), tokenRing(30)]) {
    const random = new Random(7);
    const shuffled = document.machines
      .map((machine) => ({ machine, key: random.below(1000) }))
      .sort((a, b) => a.key - b.key);
    expect(names({ ...document, machines: shuffled.map(({ machine }) => machine) })).toEqual(names(document));
  }
  expect(names(lockServer(6))[3]).toBe('server');
});

const alternatingBit = protocol(
  {
    S: range(2).flatMap((bit) => [
      `s${bit} data!d${bit} s${bit}`,
      `s${bit} ack?a${bit} s${1 - bit}`,
      `s${bit} ack?a${1 - bit} s${bit}`,
    ]),
    R: range(2).flatMap((bit) => [
      `r${bit} data?d${bit} k${bit}`,
      `k${bit} ack!a${bit} r${1 - bit}`,
      `r${bit} data?d${1 - bit} k${1 - bit}`,
    ]),
  },
  { lossy: ['data', 'ack'] },
);

test('lossy channels that flood are drained by weights', async () => {
  const { proofs, verdicts } = await judged(saturation, alternatingBit, ['progress', 'eventual-reception']);
  expect(verdicts).toEqual(['proved', 'proved']);
  expect(proofs[0].stages!.flatMap(({ weights }) => Object.keys(weights ?? {})).sort()).toEqual(['ack', 'data']);
});

test('a message that the claim does not need is left loose, and one that it needs is not', async () => {
  const document = protocol(
    {
      asker: ['s ask!please s'],
      voter: ['new ask?please voting', 'voting box!vote voted', 'voted ask?please voted'],
      counter: ['none box?vote one', 'one box?vote two'],
    },
    { claims: [{ name: 'once', never: [{ states: { counter: 'two' } }] }] },
  );
  const { nodes, verdicts } = await judged(looseSaturation, document);
  const loops = nodes.flatMap(([name, , edges]) => Object.keys(edges).filter((message) => edges[message] === name));
  expect([verdicts, new Set(loops)]).toEqual([['proved'], new Set(['please'])]);
});

test('a small table is unfolded, so that the certificate stays of version 1', async () => {
  for (const document of [alternatingBit, tokenRing(3)]) {
    const { version, verdicts } = await judged(saturation, document);
    expect([version, new Set(verdicts)]).toEqual([1, new Set(['proved'])]);
  }
  expect((await judged(saturation, tokenRing(12))).version).toBe(2);
});

test.each([
  ['proved', 'waiting box?result done'],
  ['refuted', 'waiting box?result waiting'],
])('among heartbeats that flood a mailbox, that a job ends is %s', async (verdict, onResult) => {
  const document = protocol(
    {
      boss: ['new inbox!job waiting', onResult, 'waiting box?beat waiting', 'done box?beat done'],
      worker: ['idle inbox?job busy', 'busy box!result idle', 'busy box!beat busy'],
    },
    { claims: [{ name: 'ends', canAlwaysReach: [{ states: { boss: 'done' } }] }] },
  );
  const { findings, judge } = await runAlone(
    saturation,
    { ...document, version: 2 },
    { claims: ['ends', 'no-unexpected-message'], work: 2e5 },
  );
  expect([judge().verdicts, findings.budget.exhausted]).toEqual([[verdict, 'proved'], false]);
});

test.each([
  ['philosophers', philosophers(6, false)],
  ['two-phase commit', twoPhaseCommit(12)],
])('many machines are brought to rest one by one: %s', async (_, document) => {
  const { proofs, verdicts } = await judged(saturation, document, ['progress', 'eventual-reception']);
  expect(verdicts).toEqual(['proved', 'proved']);
  // One state is left, from which each target is a short way off.
  expect(Math.max(...proofs[0].stages!.slice(1).map(({ rows }) => rows[0][1].length))).toBeLessThan(30);
});

test('reliable channels are drained in the order in which they are answered', async () => {
  const document = protocol({
    client: ['asking ask!q asking', 'asking reply?a done', 'done reply?a done'],
    server: ['idle ask?q passing', 'passing disk!w idle', 'idle stored?s answering', 'answering reply!a idle'],
    store: ['idle disk?w writing', 'writing stored!s idle'],
  });
  const { proofs, verdicts } = await judged(saturation, document, ['eventual-reception']);
  const drained = proofs[0].stages!.flatMap(({ weights }) => Object.keys(weights ?? {}));
  expect([verdicts, drained]).toEqual([['proved'], ['ask', 'disk', 'stored', 'reply']]);
});

test.each([
  [530, ['proved'], false],
  [1024, ['unknown'], true],
])('a pipeline of %i machines fits the stack or is given up', async (n, verdicts, exhausted) => {
  const { findings, judge } = await runAlone(saturation, pipeline(n), { claims: ['deadlock-free'], work: 1e8 });
  expect([judge().verdicts, findings.budget.exhausted]).toEqual([verdicts, exhausted]);
});
