// A designer's table decides more than deadlock: by lifting (Thm 8.3), by ranks, and with capacities.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  certify,
  load,
  parse,
  parseTable,
  prove,
  type ProtocolDocument,
  type ProveResult,
} from '../../generator/index.ts';
import { explain, explanationText } from '../../generator/tables/explain.ts';
import { protocol } from '../support/build.ts';
import { inGallery } from '../support/cli.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol, randomProtocol2 } from '../support/random.ts';

const fig87 = readFileSync(inGallery('alternating-bit-duplex', 'fig-8.7.table'), 'utf8');
const duplex = await load(inGallery('alternating-bit-duplex'));
const sixProved = Array(6).fill({ verdict: 'proved' });

/** The table of some global states, with only the given channels. */
function tableOf(
  document: ProtocolDocument,
  reached: ReturnType<Plain['starts']>,
  kept = document.channels.map(({ name }) => name),
) {
  const entries = new Map<string, string[]>();
  for (const { states, queues } of reached) {
    const filled = document.channels.flatMap(({ name }, at) =>
      queues[at].length > 0 ? { name, word: queues[at].join(' ') } : [],
    );
    if (filled.some(({ name }) => !kept.includes(name))) continue;
    const product = `[${filled.map(({ name, word }) => `${name}: ${word}`).join(', ')}]`;
    entries.set(states.join(' '), [...(entries.get(states.join(' ')) ?? []), product]);
  }
  return [
    `channel ${kept.join(' ')}`,
    ...[...entries].map(([states, products]) => `${states}: ${products.join(' | ')}`),
  ].join('\n');
}

const provedIn = ({ claims }: ProveResult) => claims.flatMap(({ name, verdict }) => (verdict === 'proved' ? name : []));

test('the 16 entries of Fig. 8.7 decide all six claims', async () => {
  expect(await certify(duplex, fig87, { all: true })).toMatchObject({
    tables: [{ given: 16, lifted: 148 }],
    claims: sixProved,
  });
});

test('as a hint, a consistent table leaves only the other claims to the search', async () => {
  const document = {
    ...protocol({ A: ['s c!a s'], B: ['u c?a u'] }),
    version: 2 as const,
    claims: [{ name: 'short', bound: { c: 2 } }],
  };
  const hint = parseTable('s u: a*', document);
  expect((await prove(document, { hint, budget: 0 })).claims).toMatchObject([...sixProved, { verdict: 'unknown' }]);
  expect((await prove(document, { hint })).claims).toMatchObject([...sixProved, { verdict: 'refuted' }]);
});

test('lifting the exact sets of a random protocol gives exactly its reachable states', async () => {
  let lifted = 0;
  await forSeeds(800, async (random) => {
    const document = randomProtocol(random, true);
    const { complete, reached } = new Plain(document).search(200, []);
    if (!complete || reached.length < 6) return;
    const options = { claims: ['never-stuck', 'no-unspecified-reception'] };
    const sets = tableOf(document, reached, [random.pick(document.channels).name]);
    const result = await certify(document, sets, options).catch(
      (error: Error) => void expect(error.message).toContain('Thm 8.5 does not apply'),
    );
    if (!result || result.gap || result.tables[0].lifted === undefined) return;
    const exact = (await certify(document, tableOf(document, reached), options)) as typeof result;
    expect([result.tables[0].lifted, result.certificate.nodes, provedIn(result)]).toEqual([
      exact.tables[0].entries,
      exact.certificate.nodes,
      provedIn(exact),
    ]);
    lifted++;
  });
  expect(lifted).toBeGreaterThan(20);
});

test('the checker accepts what infinite sets of random protocols lift to', async () => {
  let lifted = 0;
  await forSeeds(Number(process.env.RUNS ?? 40), async (random) => {
    const model = parse(JSON.stringify(randomProtocol(random, false)));
    const { certificate } = await prove(model, { rule: 'sets', claims: ['deadlock-free'], budget: 2e5 });
    if (certificate.proofs.length === 0) return;
    // A table that the checker rejects would be thrown as an InternalError.
    const result = await certify(model, explanationText(explain(model.protocol, certificate)), {
      claims: ['never-stuck', 'no-unspecified-reception'],
    });
    if (!result.gap && result.tables.some((table) => table.lifted) && provedIn(result).length > 0) lifted++;
  });
  expect(lifted).toBeGreaterThan(5);
});

test('sets that cannot be lifted say so', async () => {
  const fork = protocol({ A: ['s c!a t', 't d!a s'], B: ['u c?a u'], C: ['v d?a v'] });
  expect(
    await certify(fork, 'synchronous c d\ns u v: []\nt u v: []', { claims: ['deadlock-free', 'progress'] }),
  ).toMatchObject({
    claims: [{ verdict: 'proved' }, { verdict: 'unknown', note: expect.stringContaining('Thm 8.3 cannot lift it') }],
  });
});

test('the exact table of a random protocol with capacities decides each claim that needs no run, and explain gives it back', async () => {
  let ranked = 0;
  await forSeeds(80, async (random) => {
    const document = randomProtocol2(random);
    const { complete, reached, holds } = new Plain(document).search(150);
    if (!complete) return;
    const result = (await certify(document, tableOf(document, reached))) as ProveResult;
    const verdictOf = (name: string) =>
      name === 'possible' ? (holds.get(name) ? 'unknown' : 'refuted') : holds.get(name) ? 'proved' : 'unknown';
    expect(result.claims).toMatchObject([...holds.keys()].map((name) => ({ name, verdict: verdictOf(name) })));
    if (result.certificate.proofs.length === 0) return;
    const text = explanationText(
      explain(parse(JSON.stringify(document)).protocol, result.certificate, { enough: true }),
    );
    expect(provedIn((await certify(document, text)) as ProveResult)).toEqual(provedIn(result));
    if (holds.get('progress')) ranked++;
  });
  expect(ranked).toBeGreaterThan(8);
});

test('what only a run could decide stays unknown, with the state that stands in the way', async () => {
  const hung = {
    ...protocol({ A: ['s c?a s'], B: ['u u'] }, { final: { A: [] } }),
    version: 2 as const,
    claims: [{ name: 'seen', reachable: [{ states: { A: 's' } }] }],
  };
  expect(await certify(hung, 's u: ()', { claims: ['progress', 'seen'] })).toMatchObject({
    claims: [
      {
        note: 'no ranks were found over the table that lead to the target for machine A from s u, with channels all empty',
      },
      { note: expect.stringContaining('allows a match at s u') },
    ],
  });
});

test('a message that is never sent does not stand in the way of ranks', async () => {
  const document = protocol({ A: ['s c!a s'], B: ['u c?a u', 'u c?b u'] });
  expect(await certify(document, 's u: (a|b)*', { all: true })).toMatchObject({ claims: sixProved });
});

test('a Thm 8.5 table is refused where a channel has a capacity', () => {
  const channels = duplex.document.channels.map((channel) => ({ ...channel, capacity: 3 }));
  expect(() => parseTable(fig87, { ...duplex.document, version: 2, channels })).toThrow(
    'table:3:1: Thm 8.5 does not apply to a protocol whose channels have capacities',
  );
});
