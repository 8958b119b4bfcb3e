import { expect, test } from 'vitest';
import { certify, load, parse } from '../../generator/index.ts';
import { saturation } from '../../generator/search/safety/saturation/attempts.ts';
import { explain, type ExplainOptions, explanationText } from '../../generator/tables/explain.ts';
import { readJson, ROOT, workspace } from '../support/cli.ts';
import { runAlone } from '../support/engines.ts';
import { forSeeds, randomProtocol2 } from '../support/random.ts';

const frozen = (name: string) => `${ROOT}/test/fixtures/version-2/${name}.json`;
const folded = await load(frozen('folded'));
const linesOf = (options: ExplainOptions) =>
  explanationText(explain(folded.protocol, readJson(frozen('folded.cert')), options))
    .trimEnd()
    .split('\n');

test('a small folded proof is unfolded, with its ranks, and certify reads it back', async () => {
  const lines = linesOf({});
  expect(lines.slice(lines.indexOf('machines producer consumer') + 1)).toEqual([
    'running running: item*',
    'done running:    item* last',
    'done done:       ()',
    '#',
    '# Stage 0 leads from every state of the table to the target of can-finish.',
    '# A rank is an offset, plus 1 for each item on data.',
    '# It ends at each state that has no step here.',
    '#   running running: item*  =>  offset 1, producer sends last on data',
    '#   done running: last  =>  offset 0, consumer receives last on data',
    '#   done running: item+ last  =>  offset 0, consumer receives item on data',
  ]);
  expect(await certify(folded, lines.join('\n'))).toMatchObject({ claims: Array(5).fill({ verdict: 'proved' }) });
  expect(linesOf({ enough: true }).join('\n')).toMatch(/With ranks, in 1 stage(?![^]*offset)/);
});

test('the folded proofs of random protocols unfold to tables that certify accepts', async () => {
  let trips = 0;
  await forSeeds(Number(process.env.RUNS ?? 40), async (random) => {
    // A folded table cannot have a channel of capacity 0.
    const model = parse(JSON.stringify(randomProtocol2(random)).replaceAll('"capacity":0', '"capacity":1'));
    const certificate = (await runAlone(saturation, model.document, { work: 2e5 })).judge();
    const explanations = explain(model.protocol, certificate);
    expect(explain(model.protocol, certificate, { mostUnfolded: 0 }).filter(({ stopped }) => stopped)).toEqual([]);
    for (const [at, { folded, covers }] of certificate.proofs.entries()) {
      const claims = covers.filter(({ parts, stage }) => !parts && stage === undefined).map(({ claim }) => claim);
      if (!folded || !explanations[at].plain || claims.length === 0) continue;
      const verdicts = claims.map((name) => ({ name, verdict: name === 'possible' ? 'refuted' : 'proved' }));
      expect(await certify(model, explanationText([explanations[at]]), { claims })).toMatchObject({ claims: verdicts });
      trips++;
    }
  });
  expect(trips).toBeGreaterThan(10);
});

test('a large folded proof is printed as equations', () => {
  expect(linesOf({ mostUnfolded: 2 }).filter((line) => /^# +S\d/.test(line))).toEqual(
    [
      '# S1: [producer in running] S2 | [producer in done] S3',
      '# S2: [data: item*] S4',
      '# S3: S5 | [data: item* last] S4',
      '# S4: [consumer in running]',
      '# S5: [consumer in done]',
      '# S6: [producer in done] S9',
      '# S7: [producer in done] S10',
      '# S8: [producer in running] S2',
      '# S9: [data: last] S4',
      '# S10: [data: item+ last] S4',
      '#   S6  =>  offset 0, consumer receives last on data',
      '#   S7  =>  offset 0, consumer receives item on data',
      '#   S8  =>  offset 1, producer sends last on data',
    ].map((line) => line.replace(/^(# S\d:)/, '$1 ')),
  );
  const [part] = explain(folded.protocol, readJson(frozen('folded.cert')), {
    mostUnfolded: 2,
    mostRows: 1,
    enough: true,
  });
  expect([part.rows.length, part.omitted]).toEqual([1, 2]);
});

test.each([
  [
    'hang',
    /^# refuted {2}progress: a run[^]*^# Refutes progress for machine \w+: this table starts where its run[^]*^# waiting waiting/m,
  ],
  ['reachable', /^# proved {3}backlog: a run of length 3[^]*Refutes ends-early/m],
  ['capacities', /relay sends job on hand to sink/],
])('the command explains %s', (name, text) => {
  expect(workspace().fifocert('explain', frozen(name))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(text),
  });
});

test('a stage that a safety cover names, and that the checker has passed over, is not printed', () => {
  const certificate = readJson(frozen('folded.cert'));
  certificate.proofs[0].covers[0].stage = 7;
  const result = workspace({ 'c.json': certificate }).fifocert(
    'explain',
    frozen('folded'),
    'c.json',
    '--claim',
    'deadlock-free',
  );
  expect(result).toMatchObject({ status: 0, stdout: expect.not.stringContaining('rank') });
});
