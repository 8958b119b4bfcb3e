import { instance } from '@viz-js/viz';
import { expect, test } from 'vitest';
import { WRITERS } from '../../generator/formats/writers.ts';
import { convert, InputError, load, parse } from '../../generator/index.ts';
import { protocol, range } from '../support/build.ts';
import { GALLERY, inGallery, workspace } from '../support/cli.ts';
import { machines, nasty, warningsFor } from '../support/exports.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol } from '../support/random.ts';

test.each(GALLERY)('%s is written back as it stands', async (name) => {
  const model = await load(inGallery(name));
  expect(convert(model, 'json')).toBe(model.text);
});

test('the bad states of a McScM file are the violations', async () => {
  let compared = 0;
  await forSeeds(120, (random) => {
    const document = randomProtocol(random, true);
    const plain = new Plain(document);
    const { complete, shortest } = plain.search(300);
    for (const claim of complete ? plain.claims() : []) {
      // The plain search reads expressions over names of one letter.
      const exported = new Plain(parse(convert(document, 'scm', { claims: [claim] }).replaceAll('m_', '')).document);
      expect(exported.search(300).shortest.get('bad-states')).toBe(shortest.get(claim));
      compared++;
    }
  });
  expect(compared).toBeGreaterThan(300);
});

test.each([
  [() => convert(nasty, 'svg' as never), 'format: must be one of json, dot, mermaid, scm, promela, not "svg"'],
  ...[0, -1, 1.5, NaN, '4'].map((bound) => [() => convert(nasty, 'promela', { bound } as never), 'options.bound']),
  [() => convert(nasty, 'dot', { timeout: NaN }), 'options.timeout'],
  [() => convert(nasty, 'dot', { onWarning: 1 as never }), 'options.onWarning'],
] as [() => string, string][])('the library refuses bad arguments (%#)', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test('each signature matches what its own writer gives, and no other', () => {
  for (const { name } of WRITERS) {
    const text = convert(nasty, name);
    expect(WRITERS.filter(({ signature }) => signature.test(text)).map((writer) => writer.name)).toEqual([name]);
  }
});

test('McScM is refused bad states past a limit, and warned of a large product', () => {
  const waiting = machines(15, (at) => [`s c${at}?a t`]);
  expect(() => convert(waiting, 'scm', { claims: ['never-stuck'] })).toThrow('limit of 20000 bad states');
  expect(() => convert(waiting, 'scm', { claims: ['never-stuck'], timeout: 0 })).toThrow('limit of 0 s');
  const wide = protocol(
    { A: range(500).map((at) => `s c!${'m'.repeat(30)}${at} t`) },
    { claims: [{ name: 'fits', bound: { c: 1000 } }] },
  );
  expect(() => convert(wide, 'scm')).toThrow('limit of 16000000 characters');
  expect(
    warningsFor(
      machines(17, () => ['s t']),
      'scm',
    ),
  ).toEqual([expect.stringContaining('composite states')]);
});

test('Graphviz gets no string that is too long for it, and no line that is too wide', async () => {
  const long = protocol({ ['&'.repeat(1000)]: range(100).map((at) => `s c!${'&'.repeat(200)}${at} t`) });
  const dot = convert(long, 'dot');
  expect(Math.max(...dot.match(/"[^"]*"/g)!.map(({ length }) => length))).toBeLessThan(16_384);
  const svg = (await instance()).renderString(dot, { format: 'svg' });
  expect(svg.match(/&amp;/g)).toHaveLength(2 * 1000 + 100 * 200);
  expect(svg).not.toContain('&amp;'.repeat(81));
});

test('a channel that many machines share is one node', () => {
  const bus = machines(50, () => ['s bus!a t', 't bus?a s']);
  expect(convert(bus, 'dot').match(/channels_\d+ ->/g)).toHaveLength(100);
});

test.each([
  ['direction LR', 'direction#32;LR'],
  ['1. a', '1#46; a'],
  ['- a-b', '#45; a-b'],
  ['    code', '#32;   code'],
  ['$$x$$ fa:fa-x', '#36;#36;x#36;#36; fa#58;fa-x'],
  ['\ufb02°lt¶ß', '\ufb02#8288;#176;lt#182;#8288;ß'],
])('Mermaid does not read %s as syntax', (name, escaped) => {
  expect(convert(protocol({ [name]: ['s'] }), 'mermaid')).toContain(`subgraph m0 ["${escaped}"]`);
});

test('a diagram past what its renderer takes gets a warning', () => {
  // One more arrow marks the initial state.
  const chain = (moves: number) => protocol({ A: range(moves).map((at) => `s${at} s${at + 1}`) });
  expect(warningsFor(chain(499), 'mermaid')).toEqual([]);
  expect(warningsFor(chain(500), 'mermaid')).toEqual([expect.stringMatching(/501 edges.* 500 .*maxEdges/)]);
  const wordy = protocol({ A: range(60).map((at) => `${'s'.repeat(900)}${at}`) });
  expect(warningsFor(wordy, 'mermaid')).toEqual([expect.stringMatching(/50000 .*maxTextSize/)]);
  expect(warningsFor(chain(2000), 'dot')).toEqual([expect.stringContaining('2001 arrows')]);
  const { status, stderr } = workspace({ 'p.json': chain(500) }).fifocert('convert', 'p.json', '-o', 'p.mmd');
  expect([status, stderr]).toEqual([0, expect.stringContaining('warning: p.json: the chart has 501 edges')]);
});

test.each(['dot', 'mermaid', 'scm', 'promela'] as const)('%s holds no command to a CI runner', (format) => {
  expect(convert(protocol({ '##[warning]x': ['s t'] }), format)).not.toContain('##[');
});

test('names stay text in DOT, Mermaid and McScM', async () => {
  const svg = (await instance()).renderString(convert(nasty, 'dot'), { format: 'svg' });
  expect(svg).toContain('>a&quot;] */ &lt;b&gt;&amp;amp; \\N #1;\\u000a%%</text>');
  const labels = convert(nasty, 'mermaid').match(/"[^"]*"/g)!;
  expect(labels).toContain('"a#34;#93; #42;#47; #60;b#62;#38;amp#59; #92;N #35;1#59;#92;u000a#37;#37;"');
  expect(parse(convert(nasty, 'scm')).document.machines).toHaveLength(1);
});

test('the command picks the format by the extension', () => {
  const w = workspace();
  const starts = {
    'a.json': '{',
    'a.dot': 'digraph',
    'a.mmd': 'flowchart',
    'a.scm': 'scm',
    'a.pml': '/* Each channel holds at most 7 ',
  };
  for (const [name, start] of Object.entries(starts)) {
    expect(
      w.fifocert('convert', inGallery('access'), '-o', name, '--bound', '7', '--claim', 'never-stuck').status,
    ).toBe(0);
    expect(w.read(name).slice(0, start.length)).toBe(start);
  }
});
