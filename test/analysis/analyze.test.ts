import { expect, test } from 'vitest';
import { analyze, load, type Step } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';
import { inGallery, readJson, ROOT, workspace } from '../support/cli.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol } from '../support/random.ts';

/** Replays steps from any initial state that allows them, and gives the last global state. */
function replay(plain: Plain, steps: Step[]) {
  const follow = (globals: ReturnType<Plain['starts']>, step: Step) => {
    const machine = plain.document.machines.findIndex(({ name }) => name === step.machine);
    return globals
      .filter(({ states }) => states[machine] === step.from)
      .flatMap((global) =>
        plain
          .after(global, machine, step)
          .slice(step.lost ? 1 : 0)
          .slice(0, 1),
      );
  };
  return steps.reduce(follow, plain.starts())[0];
}

test('flow control has the stable states of Fig. 8.3, no arrival at 02 and a bound of 2, with saved evidence', () => {
  const w = workspace();
  const { status, stdout } = w.fifocert('analyze', inGallery('flow-control'), '--json', '--save', 'facts.json');
  const { stable, stableComplete, arrivals, channels } = JSON.parse(stdout);
  expect([status, stableComplete]).toEqual([0, true]);
  expect(stable.map((states: string[]) => states.join(' ')).sort()).toEqual([
    '00 10',
    '00 14',
    '01 13',
    '02 13',
    '03 11',
    '03 12',
    '04 10',
    '04 14',
  ]);
  expect(arrivals.filter(({ state }: never) => state === '02').map(({ arrives }: never) => arrives)).toEqual([
    false,
    false,
    false,
  ]);
  expect(channels).toMatchObject([
    { bound: 2, blocked: false },
    { bound: 2, blocked: false },
  ]);
  const verdicts = JSON.parse(w.checker('facts.json', 'facts.cert.json', '--json').stdout).claims.map(
    ({ verdict }: never) => verdict,
  );
  expect(new Set(verdicts)).toEqual(new Set(['proved', 'refuted']));
});

test('each channel of the alternating bit has a loop that lengthens it for ever', async () => {
  const { document } = await load(inGallery('alternating-bit'));
  const analysis = await analyze(document, { timeout: 250 });
  expect(analysis).toMatchObject({ decided: true, deadlockFree: true, structure: { shape: 'ring', certified: false } });
  analysis.channels.forEach(({ bound, prefix, loop }, channel) => {
    expect(bound).toBe('unbounded');
    expect(
      replay(new Plain(document), [...prefix!, ...Array(30).fill(loop).flat()]).queues[channel].length,
    ).toBeGreaterThanOrEqual(30);
  });
});

test('random protocols agree with a plain search', async () => {
  let [finite, pumped] = [0, 0];
  await forSeeds(40, async (random) => {
    const document = randomProtocol(random, random.chance(75));
    const plain = new Plain(document);
    const { complete, reached } = plain.search(500);
    const analysis = await analyze(document, { budget: 1e6, timeout: 250 });
    const stable = reached.filter(({ queues }) => queues.flat().length === 0).map(({ states }) => states.join());
    expect(analysis.stable.map(String)).toEqual(
      complete
        ? expect.toSatisfy((list) => String(list.sort()) === String(stable.sort()))
        : expect.arrayContaining(stable),
    );
    analysis.channels.forEach(({ bound, prefix, loop }, channel) => {
      if (complete) expect(bound).toBe(Math.max(...reached.map(({ queues }) => queues[channel].length)));
      if (loop)
        expect(
          replay(plain, [...prefix!, ...Array(20).fill(loop).flat()]).queues[channel].length,
        ).toBeGreaterThanOrEqual(20);
      if (loop) pumped++;
    });
    if (!complete) return;
    finite++;
    for (const { machine, state, channel, message, arrives } of analysis.arrivals) {
      const at = document.machines.findIndex(({ name }) => name === machine);
      expect(arrives).toBe(
        reached.some(({ states, queues }) => states[at] === state && queues[plain.channel(channel)][0] === message),
      );
    }
  });
  expect([finite > 15, pumped > 3]).toEqual([true, true]);
});

test('well-formedness, dead moves, half-duplex and blocked channels', async () => {
  const tidy = await analyze(await load(inGallery('access')));
  expect(tidy).toMatchObject({ wellFormed: true, deadMoves: [], halfDuplex: [{ holds: true }] });
  const messy = await analyze(protocol({ A: ['s c!b t', 't d?x w'], B: ['u d!x v', 'v c?a z', 'z u'] }));
  expect(messy).toMatchObject({
    wellFormed: false,
    halfDuplex: [{ holds: false }],
    channels: [{ blocked: true }, { blocked: false }],
  });
  expect(messy.deadMoves.map(({ from }) => from)).toEqual(['v', 'z']);
  expect(messy.unspecifiedReceptions).toContainEqual({
    machine: 'B',
    state: 'v',
    channel: 'c',
    message: 'b',
    arrives: true,
  });
  const endless = await analyze(protocol({ A: ['s c!a s', 's c!b s'], B: ['u c?a u'] }));
  expect(endless.channels).toMatchObject([{ bound: 'unbounded', blocked: true, blockedRun: [{ send: 'b' }] }]);
});

test('what is not decided says unknown', async () => {
  const analysis = await analyze(readJson(`${ROOT}/test/fixtures/hard.json`), { budget: 1e6, timeout: 250 });
  expect(analysis.decided).toBe(false);
  expect(analysis.arrivals).toContainEqual({
    machine: 'counter',
    state: 'last',
    channel: 'y',
    message: 'a',
    arrives: 'unknown',
  });
});
