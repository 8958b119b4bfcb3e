import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { certify, load, type Model, parse, parseTable, prove, type ProveResult } from '../../generator/index.ts';
import { explain, explanationText } from '../../generator/tables/explain.ts';
import { DEFAULT_CLAIMS } from '../../shared/documents.ts';
import { protocol } from '../support/build.ts';
import { GALLERY, inGallery, readJson, workspace } from '../support/cli.ts';
import { BUGS } from '../support/models.ts';
import { forSeeds, randomProtocol } from '../support/random.ts';

const figure = (name: string, number: string) => readFileSync(inGallery(name, `fig-${number}.table`), 'utf8');
const [fig87, fig26, fig83] = [
  figure('alternating-bit-duplex', '8.7'),
  figure('alternating-bit', '2.6'),
  figure('flow-control', '8.3'),
];
const [duplex, simplex, flow] = await Promise.all(
  ['alternating-bit-duplex', 'alternating-bit', 'flow-control'].map((name) => load(inGallery(name))),
);
const allProved = (model: Model) => model.protocol.claims.map(({ name }) => ({ name, verdict: 'proved' }));
const DEADLOCK = { claims: ['deadlock-free'] };
const only = (table: string, ...states: string[]) =>
  table
    .split('\n')
    .filter((line) => !/^\d/.test(line) || states.includes(line.split(':')[0]))
    .join('\n');

describe("the paper's tables", () => {
  test.each([
    ['Fig. 8.7', duplex, fig87, { given: 16, completedBy: '8.8', checkedBy: '8.5' }],
    ['Fig. 2.6', simplex, fig26, { given: 4, completedBy: '9.7', checkedBy: '9.4' }],
    ['Fig. 8.3', flow, fig83, { given: 25, completedBy: undefined, checkedBy: '9.4' }],
    [
      'a feedback vertex set of Fig. 8.3',
      flow,
      only(fig83, '00 10', '03 11', '03 12', '01 13', '02 13', '03 13', '04 14', '00 14', '04 10', '03 14', '04 13'),
      { completedBy: '9.8' },
    ],
  ])('%s', async (_, model, table, how) =>
    expect(await certify(model, table)).toMatchObject({ tables: [how], claims: allProved(model) }),
  );

  test('an alternative taken out is named, with moves that lead to it', async () => {
    const { gap } = await certify(duplex, fig87.replace('EV* ED* | OD* ED*', 'EV* ED*'));
    expect(gap!.explanation[0]).toBe('table:16: the entry for 02 14 20 30 lacks OD+');
    expect(gap!.explanation.at(-1)).toBe('  adding OD+ ED* to this entry makes the table consistent');
    expect(gap).toMatchObject({ line: 16, from: { state: { station0: '01' } }, to: { content: { alpha: ['OD'] } } });
    expect(gap!.moves.at(-1)).toMatchObject({ machine: 'station0', receive: 'ODA', to: '02' });
    expect((await certify(flow, fig83.replace('[alpha: . .] | ', ''))).gap!.missing).toBe(
      '[alpha: (DATA|RELE|ACK) (DATA|RELE|ACK)]',
    );
  });

  test('too few entries end with the one that is needed', async () => {
    const { gap } = await certify(duplex, only(fig87, '00 14 20 30'));
    expect(gap!.explanation.join('\n')).toMatch(/needs an entry for 01 14 20 30[^]*by Thm 8.8, the 16 entries/);
  });

  test('a claim that a table does not exclude stays unknown, with the reason', async () => {
    const loose = await certify(protocol({ A: ['s c?a s'] }), 's: ()');
    expect(loose).toMatchObject({
      claims: [
        { verdict: 'unknown', note: expect.stringContaining('allows a violation at s') },
        {},
        { verdict: 'proved' },
      ],
    });
  });
});

test('a hint that is not consistent yet still shortens the search', async () => {
  const hint = parseTable(only(fig87, '00 14 20 30', '01 14 20 30'), duplex);
  const options = { budget: 6e5, timeout: 1e6, ...DEADLOCK };
  expect((await prove(duplex, { ...options, hint })).claims).toMatchObject([{ verdict: 'proved' }]);
  expect((await prove(duplex, options)).claims[0].verdict).toBe('unknown');
  const wrong = parseTable('00 10: [alpha: .*, beta: .*]', flow);
  expect((await prove(flow, { hint: wrong })).claims).toMatchObject(allProved(flow));
});

test('every table of a hint file is used, and held to the rule', async () => {
  const hint = parseTable(`proof\n00 10 20 30: {}\nproof\n${fig87}`, duplex);
  expect((await prove(duplex, { budget: 0, timeout: 1e6, hint, ...DEADLOCK })).claims).toMatchObject([
    { verdict: 'proved' },
  ]);
  await expect(prove(duplex, { rule: 'relations', hint })).rejects.toThrow('has synchronous channels');
});

describe('explain', () => {
  test('finds Fig. 8.7 again in a proof that was searched for', async () => {
    const { certificate } = await prove(duplex, { rule: 'sets', ...DEADLOCK });
    const lines = explanationText(explain(duplex.protocol, certificate, { enough: true })).split('\n');
    expect(lines.filter((line) => /^\d/.test(line))).toEqual(fig87.split('\n').filter((line) => /^\d.*\*/.test(line)));
    expect(lines[1]).toBe(
      '# Rule: regular sets (Thm 8.5). It leaves out the states with a message on beta, gamma, delta.',
    );
  });

  test('says what priorities and hiding leave out', () => {
    const { stdout } = workspace().fifocert('explain', inGallery('dining-philosophers'));
    for (const text of ['With priorities: it leaves out', 'With hiding: it leaves out', '# active: '])
      expect(stdout).toContain(text);
  });

  async function roundTrip(model: Model, { certificate, claims }: Pick<ProveResult, 'certificate' | 'claims'>) {
    const proved = claims.filter(({ verdict }) => verdict === 'proved');
    for (const enough of [false, true]) {
      const text = explanationText(explain(model.protocol, certificate, { enough }));
      expect(await certify(model, text, { claims: proved.map(({ name }) => name) })).toMatchObject({ claims: proved });
    }
  }

  test.each(
    GALLERY.filter(
      (name) => !['dining-philosophers', 'two-parallel-channels', 'two-pairs', ...Object.keys(BUGS)].includes(name),
    ),
  )('then certify gives %s back', async (name) => {
    const model = await load(inGallery(name));
    await roundTrip(model, {
      certificate: readJson(inGallery(name, 'protocol.cert.json')),
      claims: allProved(model) as never,
    });
  });

  test.each(['relations', 'sets'] as const)(
    'then certify gives random proofs by %s back, whatever the names',
    async (rule) => {
      let trips = 0;
      await forSeeds(80, async (random) => {
        const text = JSON.stringify(randomProtocol(random))
          .replaceAll('"s1"', '"it\'s #1: \\\\u0041\\n"')
          .replaceAll('"c0"', '"[c, 0]"')
          .replaceAll('"s2"', '"proof"');
        const model = parse(text);
        const result = await prove(model, { rule, budget: 5e5, timeout: 1e6 });
        if (result.certificate.proofs.length === 0) return;
        await roundTrip(model, result);
        trips++;
      });
      expect(trips).toBeGreaterThan(20);
    },
  );

  test('reads a certificate whose channels are in another order', async () => {
    const model = parse(JSON.stringify({ ...simplex.document, channels: simplex.document.channels.toReversed() }));
    await roundTrip(model, {
      certificate: readJson(inGallery('alternating-bit', 'protocol.cert.json')),
      claims: allProved(model) as never,
    });
  });
});

test('the commands: skeleton, certify, explain and a hint', () => {
  const w = workspace({
    'p.json': { ...duplex.document, except: DEFAULT_CLAIMS.slice(1) },
    'full.table': fig87,
    'short.table': fig87.replace(' | OD* ED*', ''),
  });
  const skeleton = w.fifocert('certify', 'p.json', '--skeleton', '--channel', 'alpha').stdout;
  const body = (text: string) =>
    text
      .split('\n')
      .filter((line) => /^\w/.test(line))
      .map((line) => line.split(':')[0]);
  expect(body(skeleton)).toEqual(body(fig87));
  expect(w.fifocert('certify', 'p.json', 'short.table')).toMatchObject({
    status: 4,
    stdout: expect.stringMatching(/^rejected short.table:16: /),
  });
  expect(w.exists('p.cert.json')).toBe(false);
  expect([w.fifocert('certify', 'p.json', 'full.table').status, w.checker('p.json', 'p.cert.json').status]).toEqual([
    0, 0,
  ]);
  expect([
    w.fifocert('explain', 'p.json', '--enough', '-o', 'again.table').status,
    w.fifocert('certify', 'p.json', 'again.table').status,
  ]).toEqual([0, 0]);
  expect(w.fifocert('prove', 'p.json', '--hint', 'short.table').status).toBe(0);
  w.write('p.json', simplex.document);
  expect(w.fifocert('explain', 'p.json')).toMatchObject({ status: 4, stdout: expect.not.stringContaining('Proves') });
});

test.each([
  ['00 14 20 3O: EV*', '1:10: unknown state of machine "demon3" "3O"'],
  ['00 14 20: EV*', '1:9: expected a state of machine "demon3", found ":"'],
  ['channel alpha\n00 14 20 30: OD* EVV*', '2:18: unknown message "EVV"; did you mean "EV"?'],
  ['00 14 20 30: EV*', '1:14: expected "[", "{}" or "?"'],
  ['00 14 20 30: [alpah: EV]', '1:15: unknown channel "alpah"; did you mean "alpha"?'],
  ['00 14 20 30: [alpha: EV', '1:24: expected "," or "]"'],
  ['00 14 20 30: []\n00 14 20 30: {}', '2:1: this composite state has an entry on line 1 already'],
  ['chanel alpha', '1:1: unknown keyword "chanel"; did you mean "channel"?'],
  ['synchronous alpha beta gamma delta', '1:1: Thm 8.5 does not apply'],
  ['channel alpha\n00 14 20 30: [beta: EV]', '2:15: this channel is synchronous'],
  ['proof 00 14 20 30', '1:10: expected a number or the end of the line after "proof", found "14"'],
  ['proof channel alpha', '1:7: expected a number or the end of the line after "proof"'],
  ['channel alpha\nchannel beta', "2:1: line 1 gives this table's channels already"],
  ['synchronous beta\nchannel alpha', "2:1: line 1 gives this table's channels already"],
  ['machines station0 station1 demon2 demon3\nmachines demon3', "2:1: line 1 gives this table's machines already"],
  ['00 14 20 30: [alpha: E\0V]', '1:22: these bytes are neither UTF-8 nor UTF-16'],
  ['| []', '1:1: there is no entry for this line to continue'],
  ['# nothing', '1:1: the file holds no table'],
])('malformed table %#', (text, message) => expect(() => parseTable(text, duplex, 't')).toThrow(`t:${message}`));

test('a table as people save it', () => {
  const saved = [
    Buffer.from(`\ufeff${fig87.replaceAll('\n', '\r\n').replaceAll(' ', '\t').trimEnd()}`, 'utf16le'),
    Buffer.from(fig87.replace('Pachl', 'Pächl'), 'latin1'),
  ];
  for (const bytes of saved) expect(parseTable(bytes, duplex).sections).toEqual(parseTable(fig87, duplex).sections);
});

test('a message with "#" is never taken for a comment, and U+FFFD is a letter', () => {
  const marked = protocol({ A: ['s c!a s', 's c!a#1 s', 's c!# s', 's c!\ufffd s'] });
  expect(() => parseTable('s: a | a#1', marked)).toThrow('1:9: "a#1" is a message');
  expect(() => parseTable('s: a # a', marked)).toThrow('1:6: "#" is a message');
  const [{ rows }] = parseTable(Buffer.from("s: '#' \ufffd '\\uFFFD' #note"), marked).sections;
  expect(rows[0].products[0].get(0)).toMatchObject({ items: [{ name: '#' }, { name: '\ufffd' }, { name: '\ufffd' }] });
});
