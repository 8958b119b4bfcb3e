import { expect, test } from 'vitest';
import { affinityOf } from '../../generator/analysis/affinity.ts';
import { structureOf } from '../../generator/analysis/uncertified.ts';
import { compile } from '../../generator/semantics/system.ts';
import { Allowance } from '../../generator/support/allowance.ts';
import { decodeProtocol } from '../../shared/protocol.ts';
import { protocol, range } from '../support/build.ts';
import { forSeeds, type Random } from '../support/random.ts';

async function structure(machines: Record<string, string[]>, deadlockFree?: boolean) {
  const system = compile(decodeProtocol(protocol(machines)));
  return structureOf(system, await affinityOf(system, Allowance.of(250)), deadlockFree);
}

/** For each state, whether it sends, and where each message leads. State 0 is home. */
type Sr = { sends: boolean; next: Record<string, number> }[];

function randomSr(random: Random, messages: string[]): Sr {
  const size = 2 + random.below(2);
  const first = random.chance(50);
  return range(size).map((state) => ({
    sends: state < 2 ? first === (state === 0) : random.chance(50),
    next: {
      ...Object.fromEntries(random.subset(messages, 30).map((message) => [message, random.below(size)])),
      [random.pick(messages)]: (state + 1) % size,
    },
  }));
}

const lines = (machine: Sr, output: string, input: string) =>
  machine.flatMap(({ sends, next }, state) =>
    Object.entries(next).map(([message, to]) => `${state} ${sends ? `${output}!` : `${input}?`}${message} ${to}`),
  );
const pair = (zero: Sr, one: Sr, deadlockFree?: boolean) =>
  structure({ F0: lines(zero, 'alpha', 'beta'), F1: lines(one, 'beta', 'alpha') }, deadlockFree);

/** All round trips of up to ten moves, as `alpha history/beta history`. */
function roundTrips(machine: Sr, sendsAlpha: boolean): Set<string> {
  const trips = new Set<string>();
  function walk(state: number, alpha: string, beta: string) {
    if (state === 0) trips.add(`${alpha}/${beta}`);
    if (alpha.length + beta.length === 10) return;
    for (const [message, to] of Object.entries(machine[state].next)) {
      if (machine[state].sends === sendsAlpha) walk(to, alpha + message, beta);
      else walk(to, alpha, beta + message);
    }
  }
  walk(0, '', '');
  return trips;
}

test('affinity agrees with enumeration, and a witness is a round trip of one machine only', async () => {
  let affine = 0;
  await forSeeds(600, async (random) => {
    const messages = ['a', 'b'].slice(random.below(2));
    const machines = [randomSr(random, messages), randomSr(random, messages)];
    const trips = machines.map((machine, at) => roundTrips(machine, at === 0));
    const answer = (await pair(machines[0], machines[1])).affinity!;
    expect(answer.affine).toBe(trips[0].size === trips[1].size && [...trips[0]].every((trip) => trips[1].has(trip)));
    if (answer.affine !== false) return void affine++;
    const { machine, histories } = answer.witness;
    expect(trips.map((set) => set.has(`${histories.alpha.join('')}/${histories.beta.join('')}`))).toEqual([
      machine === 'F0',
      machine === 'F1',
    ]);
  });
  expect(affine).toBeGreaterThan(30);
});

/** The construction of Lemma 7.4. */
function padded(machine: Sr, messages: string[]): Sr {
  const [copy, s, sPrime, r] = range(4).map((offset) => machine.length + offset);
  const all = (to: number) => Object.fromEntries(messages.map((message) => [message, to]));
  const old = [...machine, machine[0]].map(({ sends, next }) => {
    const redirected = Object.fromEntries(Object.entries(next).map(([message, to]) => [message, to === 0 ? copy : to]));
    return { sends, next: { ...all(sPrime), ...redirected, '#': sends ? r : s } };
  });
  return [
    ...old,
    { sends: true, next: { ...all(s), '#': 0 } },
    { sends: true, next: { ...all(sPrime), '#': r } },
    { sends: false, next: { ...all(r), '#': 0 } },
  ];
}

test('pairs built by Lemma 7.4 are affine', async () => {
  let tried = 0;
  await forSeeds(100, async (random) => {
    const [zero, one] = range(2).map(() => padded(randomSr(random, ['a', 'b']), ['a', 'b']));
    // If no message is missing anywhere, the state s' cannot be entered and the result is no SR-machine.
    const { affinity } = await pair(zero, one);
    if (affinity) expect(affinity).toEqual({ affine: true, errorBound: expect.toSatisfy((bound) => bound < 1e-20) });
    if (affinity) tried++;
  });
  expect(tried).toBeGreaterThan(70);
});

test('what follows by Thms 6.3 to 6.5', async () => {
  const pingPong = { A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] };
  const streaming = { A: ['s c!a s', 's c!z t', 't d?b s'], B: ['u c?a u', 'u c?z v', 'v d!b u'] };
  expect((await structure(pingPong, true)).consequences.join()).toMatch(
    /channels are bounded.*it is "deadlock-free and bounded"/,
  );
  expect((await structure(streaming, true)).consequences.join()).toContain(
    'it is deadlock-free, so a channel is unbounded',
  );
  expect((await structure(streaming)).machines).toMatchObject([
    { sendCycle: ['s'], receiveCycle: null },
    { sendCycle: null, receiveCycle: ['u'] },
  ]);
});

test.each([
  ['ring', { A: ['s c!a s', 's e?a s'], B: ['u c?a u', 'u d!a u'], C: ['x d?a x', 'x e!a x'] }],
  ['tree', { A: ['s c!a s'], B: ['u c?a u', 'u d?a u'], C: ['x d!a x'] }],
  ['other', { A: ['s c!a s', 's d!a s'], B: ['u c?a u', 'u d?a u'] }],
  ['other', { A: ['s c!a s'], B: ['u c?a u'], C: ['x c!a x'] }],
])('the shape %s', async (shape, machines) => expect((await structure(machines)).shape).toBe(shape));

test('why a machine is not an SR-machine', async () => {
  const { machines, affinity } = await structure({
    A: ['s c!a s', 's d?a s'],
    B: ['u c?a v'],
    C: ['x d!a x', 'x d!a y', 'y d!a x'],
  });
  expect(machines.map(({ whyNot }) => whyNot)).toEqual([
    [expect.stringContaining('neither')],
    [expect.stringContaining('strongly')],
    [expect.stringContaining('deterministic')],
  ]);
  expect(affinity).toBeNull();
});
