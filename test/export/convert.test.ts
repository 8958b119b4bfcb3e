import { instance } from '@viz-js/viz';
import { expect, test } from 'vitest';
import { convert, load, parse } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';
import { GALLERY, inGallery, onPath, workspace } from '../support/cli.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol } from '../support/random.ts';
import { spin } from '../support/spin.ts';

const NASTY = 'a"] */ <b>&amp; \\N #1;\n%%';
const nasty = parse(JSON.stringify(protocol({ N: ['N N!N t', 't N?N N'] })).replaceAll('"N"', JSON.stringify(NASTY)));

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

test.skipIf(!onPath('spin') || !onPath('cc'))('spin agrees on the Promela model', async () => {
  const { folder } = workspace();
  const seen = new Set<string>();
  await forSeeds(12, (random) => {
    const document = randomProtocol(random, true);
    const plain = new Plain(document);
    const { complete, shortest } = plain.search(300);
    const claim = random.pick(plain.claims());
    if (!complete) return;
    const verdict = spin(convert(document, 'promela', { claims: [claim], bound: 12 }), folder);
    expect(verdict).toBe(shortest.has(claim) ? 'refuted' : 'proved');
    seen.add(verdict);
  });
  expect(seen.size).toBe(2);
  // A full channel holds the sender up, which is no deadlock.
  expect(spin(convert(protocol({ A: ['s c!a s'] }), 'promela', { bound: 1 }), folder)).toBe('proved');
  expect(spin(convert(nasty, 'promela'), folder)).toBe('proved');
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
    expect(w.fifocert('convert', inGallery('access'), '-o', name, '--bound', '7').status).toBe(0);
    expect(w.read(name).slice(0, start.length)).toBe(start);
  }
});
