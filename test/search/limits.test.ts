// A real limit ends one search, and the deadline or a signal ends them all.
import { afterEach, expect, test, vi } from 'vitest';
import type { ProtocolDocument } from '../../generator/index.ts';
import { backward } from '../../generator/search/safety/backward.ts';
import { explicit } from '../../generator/search/safety/explicit.ts';
import { search } from '../../generator/search/schedule/search.ts';
import { Exhausted, Meter } from '../../generator/support/budget.ts';
import { decodeProtocol } from '../../shared/protocol.ts';
import { protocol, range } from '../support/build.ts';
import { readJson } from '../support/cli.ts';
import { runAlone } from '../support/engines.ts';
import { pipeline } from '../support/families.ts';

afterEach(() => vi.restoreAllMocks());

const sender = (n: number, action: (at: number) => string) => range(n).map((at) => `s${at} ${action(at)} s${at + 1}`);

test('an allocation that fails ends only its search', () => {
  expect(() => new Meter().allocate(Int32Array, 2 ** 52, 0)).toThrow(Exhausted);
  expect(() => new Meter().allocate(Int32Array, -1, 0)).toThrow(RangeError);
});

test.each([
  ['too many messages', { A: range(2 ** 16).map((at) => `s c!m${at} s`) }],
  ['too many channels', { A: range(4000).map((at) => `s c${at}!a s`) }],
])('%s exhaust the backward search', async (_, machines) => {
  const { findings, judge } = await runAlone(backward, protocol(machines), { claims: ['deadlock-free'], work: 1e8 });
  expect([findings.budget.exhausted, findings.budget.stack, judge().verdicts]).toEqual([true, 0, ['unknown']]);
});

test('the largest bound that can be claimed fits the stack', async () => {
  const document = protocol({ A: sender(1000, () => 'c!a') }, { claims: [{ name: 'p', bound: { c: 1000 } }] });
  const { findings } = await runAlone(explicit, document, { work: 1e8 });
  expect([findings.budget.exhausted, findings.proved.size]).toEqual([false, 1]);
});

const OPTIONS = { rule: 'auto', deadline: Infinity, budget: Infinity, threads: false } as const;
const pair = { A: ['s c!a t', 't d?b s'], B: ['s c?a t', 't d!b s'] };
const stable = range(1000).map((at) => ({ name: `p${at}`, notStable: { A: 's' } }));
const exponential = [{ name: 'p', never: [{ channels: { c: `.* a${' .'.repeat(40)}` } }] }];

test.each<[string, ProtocolDocument]>([
  ['machines', pipeline(1000)],
  ['channels', protocol({ A: sender(3000, (at) => `c${at}!a`), B: sender(3000, (at) => `c${at}?a`) })],
  ['claims', protocol(pair, { channels: range(1000).map((at) => `x${at}`), claims: stable })],
  ['states of an expression', protocol({ A: ['s c!a s', 's c!b s'] }, { claims: exponential })],
])('with many %s, a deadline that has passed gives a result', async (_, document) => {
  for (const rule of ['auto', 'sets'] as const)
    expect((await search(decodeProtocol(document), { ...OPTIONS, rule, deadline: 0 })).stop).toBe('time');
});

test('a signal is heard within a round', async () => {
  // On this clock every turn is long enough for a pause.
  let now = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 100));
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  const hard = decodeProtocol(readJson(`${import.meta.dirname}/../fixtures/hard.json`));
  const { stop, findings } = await search(hard, { ...OPTIONS, signal: controller.signal });
  expect(stop).toBe('aborted');
  expect(findings.budget.work).toBeLessThan(100_000);
});
