// The files of test/fixtures/version-2 are never regenerated: what an auditor holds today must pass tomorrow.
import { expect, test } from 'vitest';
import { readJson, ROOT, workspace } from '../support/cli.ts';

const FOLDER = `${ROOT}/test/fixtures/version-2`;

test.each([
  ['ranks', '"weights"', 6, []],
  ['capacities', '"partner"', 7, ['one-job']],
  ['hang', '"afterwards"', 2, ['progress', 'eventual-reception']],
  ['reachable', '"backlog"', 7, ['ends-early']],
  ['words', '"words"', 7, []],
  ['folded', '"blocked"', 5, []],
])('%s, in format version 2, keeps its verdicts', (name, feature, proved, refuted) => {
  const files = [`${FOLDER}/${name}.json`, `${FOLDER}/${name}.cert.json`];
  expect(JSON.stringify(readJson(files[1]))).toContain(feature);
  const { status, stdout } = workspace().checker(...files, '--json');
  const named = (verdict: string) =>
    JSON.parse(stdout).claims.flatMap((claim: Record<string, string>) => (claim.verdict === verdict ? claim.name : []));
  expect([status, named('proved').length, named('refuted')]).toEqual([refuted.length > 0 ? 1 : 0, proved, refuted]);
});

test('a folded proof is kept by --update, and shares a file with the proofs of other claims', () => {
  const w = workspace();
  for (const name of ['folded.json', 'folded.cert.json']) w.copy(`${FOLDER}/${name}`, name);
  expect(w.fifocert('prove', 'folded.json', '--update').stdout).toContain('certificate kept');
  expect(w.fifocert('prove', 'folded.json', '--update', '--all').status).toBe(0);
  const { status, stdout } = w.checker('folded.json', 'folded.cert.json', '--all');
  expect([status, stdout.match(/folded/g)?.length]).toEqual([0, 5]);
  expect(w.fifocert('prove', 'folded.json', '--update', '--rule', 'relations').stdout).not.toMatch(/, folded/);
});
