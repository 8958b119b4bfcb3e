import { expect, test } from 'vitest';
import { check, parseCertificate } from '../../checker/index.ts';
import {
  type Analysis,
  analyze,
  DEFAULT_LIMITS,
  load,
  parse,
  type ProtocolDocument,
  type RunOptions,
} from '../../generator/index.ts';
import { describeAnalysis } from '../../generator/render/analysis.ts';
import { protocol, range } from '../support/build.ts';
import { inGallery } from '../support/cli.ts';

const text = (document: ProtocolDocument, analysis: Analysis) =>
  describeAnalysis(parse(JSON.stringify(document)).protocol, analysis).join('\n');
const { document: flow } = await load(inGallery('flow-control'));
const stuck = protocol({ A: ['s c!b t', 't d?x s'], B: ['u c?a v', 'v d!x u'] });

test('a protocol that is stuck with a full channel says so beside "Deadlock-free: yes"', async () => {
  const analysis = await analyze(stuck);
  expect(analysis).toMatchObject({
    deadlockFree: true,
    neverStuck: false,
    stuck: { trace: [{ send: 'b' }], end: { content: { c: ['b'] } } },
  });
  expect(text(stuck, analysis)).toMatch(
    /^Deadlock-free: yes, but it gets stuck.*\nNever stuck: no\n {2}stuck after A/m,
  );
  expect(text(stuck, { ...analysis, neverStuck: 'unknown' })).toMatch(/^Deadlock-free: yes, but whether .* unknown$/m);
});

test('exactly the answers that the checker did not give are marked', async () => {
  const endless = protocol({ A: ['s c!a s', 's c!b s'], B: ['u c?a u'] });
  const analysis = await analyze(endless);
  expect(analysis).toMatchObject({ uncertified: ['structure'], channels: [{ uncertified: ['bound'] }] });
  expect(text(endless, analysis)).toContain('c: unbounded (not certified); can be blocked for good: yes\n');
  // That c is blocked follows from the checked run that ends stuck.
  expect(text(stuck, await analyze(stuck))).toMatch(
    /c: bound 1; can be blocked for good: yes\n.*\n {2}d: bound 0; can be blocked for good: no\n/,
  );
});

test('a move for a message that is never sent is dead by a verdict', async () => {
  const { deadMoves, evidence } = await analyze(stuck);
  expect(deadMoves).toContainEqual(expect.objectContaining({ receive: 'a' }));
  expect(evidence.certificate.proofs.flatMap(({ covers }) => covers)).toContainEqual({
    claim: 'a cannot arrive on c at B in u',
  });
});

test('a bound past what the form `bound` takes is proved, or else given as the length that was seen', async () => {
  const nested = protocol({
    A: range(30).flatMap((at) => [`a${at} go!x wait${at}`, `wait${at} done?x a${at + 1}`]),
    B: ['idle go?x b0', ...range(40).map((at) => `b${at} c!a b${at + 1}`), 'b40 done!x idle'],
  });
  const c = async (options: RunOptions) => (await analyze(nested, { timeout: 250, ...options })).channels[2];
  expect(await c({})).toMatchObject({ bound: 1200, uncertified: [] });
  expect(await c({ budget: 0 })).toMatchObject({ bound: 'unknown', atLeast: 1200, uncertified: [] });
  expect(await c({ budget: 0, limits: { ...DEFAULT_LIMITS, bytes: 5000 } })).toMatchObject({
    atLeast: 1200,
    uncertified: ['atLeast'],
  });
});

test.each([
  { bytes: 6000, work: DEFAULT_LIMITS.work },
  { bytes: DEFAULT_LIMITS.bytes, work: 30_000 },
])('a certificate past %o costs only the answers that do not fit', async (low) => {
  const limits = { ...DEFAULT_LIMITS, ...low };
  const [full, part] = [await analyze(flow), await analyze(flow, { limits })];
  expect(part).toMatchObject({ decided: false, deadlockFree: true });
  const known = part.arrivals.filter(({ arrives }) => arrives !== 'unknown');
  expect(known.length).toBeGreaterThan(0);
  expect(full.arrivals).toEqual(expect.arrayContaining(known));
  const saved = parse(JSON.stringify(part.evidence.protocol)).protocol;
  const results = check(saved, parseCertificate(part.evidence.text, 'saved', limits), { limits });
  expect(new Set(results.map(({ verdict }) => verdict))).toEqual(new Set(['proved', 'refuted']));
});

test.each([
  ['no room', { limits: { ...DEFAULT_LIMITS, bytes: 1 } }],
  ['no time', { timeout: 0 }],
  ['a signal', { signal: AbortSignal.abort() }],
])('with %s, nothing reads as an answer', async (_, options) => {
  const analysis = await analyze(flow, options);
  expect(analysis).toMatchObject({ decided: false, stable: [], stableComplete: false, wellFormed: 'unknown' });
  expect(text(flow, analysis)).toMatch(/unknown for \d+ moves/);
  expect(text(flow, analysis)).not.toMatch(/no message can arrive|at least 0|never fires/);
});

test('a signal keeps what was decided before it', async () => {
  const controller = new AbortController();
  const analysis = await analyze(await load(inGallery('alternating-bit-duplex')), {
    timeout: 250,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  expect([analysis.decided, analysis.stable.length > 0]).toEqual([false, true]);
});

test('questions past the bound are counted, and a state has all its arrivals or none', async () => {
  const wide = protocol({
    A: range(150).flatMap((at) => [`s up${at}!a t`, `t down${at}?a s`]),
    B: range(150).flatMap((at) => [`u up${at}?a v${at}`, `v${at} down${at}!a u`]),
  });
  const analysis = await analyze(wide, { timeout: 0 });
  const { arrivals, halfDuplex, omitted } = analysis;
  expect([arrivals.length % 150, arrivals.length + omitted.arrivals]).toEqual([0, 153 * 150]);
  expect([halfDuplex.length, omitted.halfDuplex]).toEqual([20_000, 2500]);
  expect(text(wide, analysis)).toMatch(/unknown for 3000 more arrivals[^]*unknown for 2500 more pairs/);
});

test('the affinity of two long rings has its witness', async () => {
  const ring = (moves: (at: number) => string) => range(240).map((at) => `s${at} ${moves(at)} s${(at + 1) % 240}`);
  const rings = protocol({
    A: ring((at) => (at % 2 === 0 ? 'c!a' : 'd?b')),
    B: ring((at) => (at % 2 === 0 ? 'c?a' : at === 239 ? 'd!z' : 'd!b')),
  });
  const { structure } = await analyze(rings, { timeout: 250, budget: 0 });
  expect(structure.affinity).toMatchObject({ affine: false, witness: { histories: { c: { length: 120 } } } });
});
