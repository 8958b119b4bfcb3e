// A search that crashes, or finds what the checker rejects, costs a warning and no verdict.
import { afterEach, expect, test, vi } from 'vitest';
import { check, parseCertificate } from '../../checker/index.ts';
import * as assembly from '../../generator/certificate/assemble.ts';
import { analyze, prove, type ProtocolDocument, type ProveOptions } from '../../generator/index.ts';
import { explicit } from '../../generator/search/safety/explicit.ts';
import { Findings } from '../../generator/search/findings.ts';
import { decodeProtocol } from '../../shared/protocol.ts';
import { readJson } from '../support/cli.ts';
import { credits } from '../support/families.ts';

afterEach(() => vi.restoreAllMocks());

async function proved(document: ProtocolDocument, options: ProveOptions = {}) {
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  const { claims, text } = await prove(document, { timeout: 1e6, budget: 3e6, threads: false, onWarning, ...options });
  const verdicts = claims.map(({ verdict }) => verdict);
  expect(check(decodeProtocol(document), parseCertificate(text)).map(({ verdict }) => verdict)).toEqual(verdicts);
  return { verdicts, warnings, claims };
}

/** Makes the explicit search leave the last entry out of each table. */
function spoilExactTables() {
  const { search } = explicit;
  vi.spyOn(explicit, 'search').mockImplementation(function* (problem, meter) {
    const invariant = yield* search(problem, meter);
    return invariant && { ...invariant, entries: invariant.entries.slice(0, -1) };
  });
}

const ALL_PROVED = Array(4).fill('proved');

test.each([
  [new TypeError('no such thing'), [expect.stringContaining('TypeError: no such thing')]],
  [new RangeError('Invalid array length'), [expect.stringContaining('Invalid array length')]],
  [new RangeError('Array buffer allocation failed'), []],
])('the other engines go on after %s', async (error, warnings) => {
  vi.spyOn(explicit, 'search').mockImplementation(() => {
    throw error;
  });
  expect(await proved(credits(2))).toMatchObject({ verdicts: ALL_PROVED, warnings });
});

test('the claims that a bad table covers go on to other engines', async () => {
  spoilExactTables();
  const { verdicts, warnings } = await proved(credits(2));
  expect(verdicts).toEqual(ALL_PROVED);
  expect(warnings[0]).toMatch(/^a search failed.*the checker rejects what it found/);
});

test('a claim for which every engine is wrong is unknown, and the others stand', async () => {
  const { record } = Findings.prototype;
  const document = { ...credits(2), claims: ['deadlock-free' as const, { name: 'false', bound: { data: 1 } }] };
  vi.spyOn(Findings.prototype, 'record').mockImplementation(function (this: Findings, finding) {
    record.call(this, 'run' in finding ? { run: { ...finding.run, steps: [] } } : finding);
  });
  const { verdicts, warnings } = await proved(document);
  expect([verdicts, warnings.length > 0]).toEqual([['proved', 'unknown'], true]);
});

test('a fault that only the whole certificate shows costs only its claim', async () => {
  const { assemble } = assembly;
  vi.spyOn(assembly, 'assemble').mockImplementation((system, goals, findings, options) => {
    const certificate = assemble(system, goals, findings, options);
    const forged = { claim: 'window', start: { sender: 'k0', receiver: 'k0' }, steps: [] };
    return options?.keepUnfinished ? certificate : { ...certificate, runs: [forged] };
  });
  const { verdicts, claims, warnings } = await proved(credits(2));
  expect(verdicts).toEqual(['proved', 'proved', 'proved', 'unknown']);
  expect([claims[3].note, warnings]).toEqual([expect.stringContaining('a fault'), [expect.stringContaining('window')]]);
});

test('analyze warns of a bad table, and does not throw', async () => {
  spoilExactTables();
  const onWarning = vi.fn();
  await analyze(credits(2), { timeout: 1e6, budget: 3e6, threads: false, onWarning });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('fails its own check'));
});

test('verdicts are handed over while the search goes on, and that changes no certificate', async () => {
  const hard = readJson(`${import.meta.dirname}/../fixtures/hard.json`);
  const options = { timeout: 1e6, budget: 2e6, threads: false };
  // On a clock that stands still no checkpoint is due, and on one that races they all are.
  const clock = vi.spyOn(Date, 'now').mockReturnValue(0);
  const onVerdicts = vi.fn();
  const undisturbed = await prove(hard, { ...options, onVerdicts });
  expect(onVerdicts).not.toHaveBeenCalled();

  let now = 0;
  clock.mockImplementation(() => (now += 10));
  const onFound = vi.fn();
  expect((await prove(hard, { ...options, onFound, onVerdicts })).text).toBe(undisturbed.text);
  expect(onFound).toHaveBeenCalledBefore(onVerdicts);
  expect(onVerdicts.mock.lastCall![0].text).toBe(undisturbed.text);
});
