import { expect, test } from 'vitest';
import { check, parseCertificate } from '../../checker/index.ts';
import { analyze, parse, type ProtocolDocument } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';
import { type Global, Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol2 } from '../support/random.ts';

const withCapacities = (document: ProtocolDocument, capacities: Record<string, number>): ProtocolDocument => ({
  ...document,
  version: 2,
  channels: document.channels.map((channel) => ({
    ...channel,
    ...(channel.name in capacities && { capacity: capacities[channel.name] }),
  })),
});

test('bounds, dead moves and blocked channels of random protocols with capacities agree with a plain search', async () => {
  const seen = { blocked: 0, free: 0, dead: 0 };
  await forSeeds(40, async (random) => {
    const document = randomProtocol2(random, true);
    const plain = new Plain(document);
    const { complete, reached } = plain.search(300, []);
    if (!complete) return;
    const { channels, deadMoves, decided } = await analyze(document, { timeout: 250 });
    expect(decided).toBe(true);

    const key = (global: Global) => JSON.stringify(global);
    const next = new Map(reached.map((global) => [key(global), plain.successors(global).map(key)]));
    channels.forEach(({ name, bound, blocked, uncertified }, channel) => {
      const hopeful = new Set(reached.filter(plain.targets('eventual-reception').get(`channel ${name}`)!).map(key));
      for (const member of hopeful)
        for (const [source, targets] of next) if (targets.includes(member)) hopeful.add(source);
      const longest = Math.max(...reached.map(({ queues }) => queues[channel].length));
      expect({ bound, blocked, uncertified }).toEqual({
        bound: longest,
        blocked: hopeful.size < reached.length,
        uncertified: [],
      });
      seen[blocked ? 'blocked' : 'free']++;
    });

    const dead = document.machines.flatMap(({ name, states }, at) =>
      Object.entries(states).flatMap(([from, moves]) =>
        moves
          .filter(
            (move) => !reached.some((global) => global.states[at] === from && plain.after(global, at, move).length > 0),
          )
          .map((move) => ({ machine: name, from, ...move })),
      ),
    );
    expect(deadMoves).toEqual(dead);
    seen.dead += dead.length;
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test('a loop that fills a channel with a capacity makes no other channel unbounded', async () => {
  const flood = protocol({ A: ['s c!a t', 't d!a s'], B: ['u e!a u'] });
  const { channels } = await analyze(withCapacities(flood, { d: 5 }), { timeout: 250 });
  expect(channels.map(({ bound }) => bound)).toEqual([6, 5, 'unbounded']);
});

test('a send that finds no room is not called dead if only little room was asked for', async () => {
  const late = protocol({ A: ['s c!a s', 'never c!a s'] });
  expect(await analyze(withCapacities(late, { c: 3 }))).toMatchObject({ deadMoves: [{ from: 'never' }] });
  expect(await analyze(withCapacities(late, { c: 100 }))).toMatchObject({ deadMoves: [], omitted: { deadMoves: 1 } });
});

test('each of several unbounded channels has its own answer, by a claim that the checker judges', async () => {
  const three = protocol({ A: ['s c!a s', 's d!a s', 's e!a s'], B: ['u c?b u', 'u d?a u', 'u e?b u'] });
  const { channels, evidence } = await analyze(three, { timeout: 250 });
  expect(channels.map(({ blocked }) => blocked)).toEqual([true, false, true]);
  const saved = check(parse(JSON.stringify(evidence.protocol)).protocol, parseCertificate(evidence.text));
  expect(saved).toContainEqual(expect.objectContaining({ name: 'd is never blocked for good', verdict: 'proved' }));
  expect(saved.filter(({ verdict }) => verdict !== 'proved' && verdict !== 'refuted')).toEqual([]);
});
