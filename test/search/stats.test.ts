import { expect, test } from 'vitest';
import { prove, type ProtocolDocument, type ProveStats } from '../../generator/index.ts';
import { describeStats } from '../../generator/render/stats.ts';
import { PORTFOLIO } from '../../generator/search/schedule/portfolio.ts';
import { philosophers, twoPhaseCommit } from '../support/families.ts';

/** This is enough work for the second thread to start and to report. */
const OPTIONS = { all: true, budget: 5e6, timeout: 1e6 };

async function proveWithStats(document: ProtocolDocument) {
  let stats: ProveStats | undefined;
  const result = await prove(document, { ...OPTIONS, onStats: (given) => (stats = given) });
  return { ...result, stats: stats! };
}

test('no two searches have one name', () => {
  const names = [...PORTFOLIO.main, ...PORTFOLIO.second].map(({ name }) => name);
  expect(new Set(names).size).toBe(names.length);
});

test('a refuted claim is credited to one search, which did some work', async () => {
  const { claims, stats } = await proveWithStats(philosophers(3, true));
  const refuted = claims.find(({ verdict }) => verdict === 'refuted')!;
  const { settledBy } = stats.claims.find(({ name }) => name === refuted.name)!;
  expect(settledBy).toHaveLength(1);
  expect(stats.searches.find(({ name }) => name === settledBy[0])!.work).toBeGreaterThan(0);
  expect(describeStats(stats)).toContain(`  ${refuted.name}: ${settledBy[0]}`);
});

test('both threads are accounted for, and the certificate is the same without statistics', async () => {
  const document = twoPhaseCommit(8);
  const { text, stats } = await proveWithStats(document);
  expect(new Set(stats.searches.map(({ thread }) => thread))).toEqual(new Set(['main', 'second']));
  expect(stats.searches.some(({ bytes }) => bytes > 0)).toBe(true);
  expect((await prove(document, OPTIONS)).text).toBe(text);
});
