import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certify, DEFAULT_LIMITS, load, parse, prove } from '../../generator/index.ts';
import { compile } from '../../generator/semantics/system.ts';
import { explain, explanationText } from '../../generator/tables/explain.ts';
import { skeleton } from '../../generator/tables/skeleton.ts';
import { protocol, range } from '../support/build.ts';
import { inGallery, workspace } from '../support/cli.ts';

const flood = protocol({ A: ['s c!a s', 's c!b s'], B: ['u c?a u', 'u c?b u'] });
/** Its automaton has 2^40 states. */
const explosive = `s u: .* a${' .'.repeat(40)}`;
const unknown = (note: string) => ({ verdict: 'unknown', note: expect.stringContaining(note) });

test('certify out of time is unknown, with exit 3, however many tables there are', () => {
  const w = workspace({ 'p.json': flood, 't.table': `proof\n${explosive}\n`.repeat(1000) });
  expect(w.fifocert('certify', 'p.json', 't.table', '--timeout', '1')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^unknown {2}deadlock-free: (time|memory) ran out on t.table/),
  });
});

test('the time covers reading the table', async () => {
  expect(await certify(flood, 's u: .*', { timeout: 0 })).toMatchObject({
    claims: range(3).map(() => unknown('time ran out')),
    tables: [],
  });
});

test('a table that outgrows the memory costs the next one nothing', async () => {
  const deep = `s u: ${'(a '.repeat(1200)}${')*'.repeat(1200)}`;
  const limits = { ...DEFAULT_LIMITS, depth: 10_000 };
  expect(await certify(flood, deep, { limits })).toMatchObject({
    claims: range(3).map(() => unknown('memory ran out')),
  });
  expect(await certify(flood, `${deep}\nproof\ns u: .*`, { limits })).toMatchObject({
    claims: range(3).map(() => ({ verdict: 'proved' })),
    tables: [{ given: 1 }],
  });
});

test.each([
  ['bytes', 200],
  ['work', 50],
])('a certificate past --max-%s is unknown', async (name, limit) => {
  const table = readFileSync(inGallery('flow-control', 'fig-8.3.table'), 'utf8');
  const limits = { ...DEFAULT_LIMITS, [name]: limit };
  const result = await certify(await load(inGallery('flow-control')), table, { limits, claims: ['deadlock-free'] });
  expect(result).toMatchObject({ claims: [unknown(`--max-${name}`)], certificate: { proofs: [] } });
});

test('explain out of time says so, and leaves no part of a table for certify to read', async () => {
  const model = parse(JSON.stringify(flood));
  const { certificate } = await prove(model, { rule: 'relations' });
  const explanations = explain(model.protocol, certificate, { timeout: 0 });
  expect(explanations[0]).toMatchObject({ stopped: 'time', plain: false, omitted: 1 });
  expect(explanationText(explanations)).toContain('# This table is not whole: time ran out with 1 entry to go.');
  expect(explanationText(explanations)).not.toMatch(/^\w/m);
});

test('a skeleton without time for Thm 9.8 has the entries of Thm 9.7', () => {
  const system = compile(parse(JSON.stringify(protocol({ A: ['s c!a t', 't c!a s'] }))).protocol);
  expect(skeleton(system, [], 'p')).toMatch(/^# By Thm 9.8, this entry is enough/);
  expect(skeleton(system, [], 'p', 0)).toMatch(/^# By Thm 9.7, the 2 entries for \{s t\} are enough/);
});
