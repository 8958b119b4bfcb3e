import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { checkFile } from '../../generator/certificate/read.ts';
import { DEFAULT_LIMITS, load } from '../../generator/index.ts';
import { reportPage } from '../../generator/render/report/page.ts';
import { protocol, range } from '../support/build.ts';
import { inGallery, onPath, ROOT, workspace } from '../support/cli.ts';
import { machines } from '../support/exports.ts';
import { scribble } from '../support/scribble.ts';

const executablePath = process.env.CHROMIUM ?? onPath('chromium');

test('the page has the digests of both files and a command that re-checks them', () => {
  const w = workspace();
  w.copy(inGallery('access'), 'my design.json');
  w.copy(inGallery('access', 'protocol.cert.json'), 'c.json');
  expect(w.fifocert('report', 'my design.json', 'c.json').status).toBe(0);
  const page = w.read('my design.html');
  for (const name of ['my design.json', 'c.json'])
    expect(page).toContain(
      `${createHash('sha256')
        .update(readFileSync(w.path(name)))
        .digest('hex')}  ${name}`,
    );
  expect(page).not.toMatch(/[\u0080-\u00ff]/);
  expect(page).toContain('fifocert-check &#39;my design.json&#39; c.json');
});

test('a certificate that is rejected is reported as such, without its tables', () => {
  const w = workspace();
  expect(
    w.fifocert('report', inGallery('tcp'), inGallery('websocket-close', 'protocol.cert.json'), '-o', 'r.html').status,
  ).toBe(4);
  expect(w.read('r.html')).toContain('verdict rejected');
  expect(w.read('r.html')).not.toMatch(/verdict proved|id="tables"/);
});

test('the page has the warnings of the reader, which say where the machines may depart from the file', () => {
  const w = workspace({ 'p.scr': scribble('choice at A { a A>B; x A>C; y C>D; } or { b A>B; x A>C; z C>D; }') });
  w.fifocert('prove', 'p.scr');
  expect(w.fifocert('report', 'p.scr').status).toBe(0);
  expect(w.read('p.scr.html')).toContain('<li>Line 1: after x, C may go on as in any branch that starts so');
});

function pageOf(document: object) {
  const w = workspace({ 'p.json': document });
  w.fifocert('prove', 'p.json');
  w.fifocert('report', 'p.json');
  return w.read('p.html');
}

test('a tangled machine is listed, and a ring of as many states is drawn', () => {
  const leaps = (factors: number[]) =>
    range(70).flatMap((at) => factors.map((factor) => `s${at} s${(at * factor + 1) % 70}`));
  const page = pageOf(protocol({ Ring: leaps([1]), Tangle: leaps([1, 3, 11]) }));
  expect(page).toMatch(/<summary>Ring<\/summary><div class="pane"><svg/);
  expect(page).toMatch(/<summary>Tangle<\/summary><div class="pane"><pre>initial: s0/);
  expect(page).toContain('Tangle moves, from s69 to s0');
});

test('of very many machines, the first are drawn, more are listed and the rest are counted', () => {
  const page = pageOf({ ...machines(1010, (at) => [`s${at}`]), claims: ['deadlock-free'] });
  expect(page).toMatch(/<summary>M0<\/summary><div class="pane"><svg/);
  expect(page).toMatch(/<summary>M999<\/summary><div class="pane"><pre>/);
  expect(page).toContain('10 more machines');
});

test('the chart of a long run shows its end', () => {
  const claims = [{ name: 'end', never: [{ states: { A: 's1100' } }] }];
  const page = pageOf(protocol({ A: range(1100).map((at) => `s${at} s${at + 1}`) }, { claims }));
  expect(page).toContain('The first 100 steps are left out');
  expect(page.match(/<circle/g)).toHaveLength(1000);
  expect(page).toContain('τ → s1100');
});

test('a page without time keeps its verdicts, and says what it leaves out', async () => {
  const model = await load(inGallery('sliding-window'));
  const path = inGallery('sliding-window', 'protocol.cert.json');
  const checked = await checkFile(model, path, undefined, DEFAULT_LIMITS);
  const source = { path, bytes: checked.bytes };
  const page = await reportPage(model, checked, [source, source], 0);
  expect(page.match(/verdict proved/g)).toHaveLength(checked.claims.length);
  expect(page).not.toContain('<svg');
  expect(page).toContain('fifocert explain prints them');
});

describe.skipIf(!executablePath)('in a browser', () => {
  async function open(model: string | object, look: (page: Page) => Promise<void>) {
    const w = workspace({ 'p.json': typeof model === 'string' ? readFileSync(model) : model });
    w.fifocert('prove', 'p.json');
    w.fifocert('report', 'p.json');
    const browser = await chromium.launch({
      executablePath,
      args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
    });
    try {
      const page = await browser.newPage({ viewport: { width: 900, height: 700 } });
      const requests: string[] = [];
      page.on('request', (request) => requests.push(request.url()));
      await page.goto(pathToFileURL(w.path('p.html')).href);
      await look(page);
      expect(requests).toHaveLength(1);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(900);
    } finally {
      await browser.close();
    }
  }

  test('the largest gallery entry shows its verdicts first, and folds the rest', () =>
    open(inGallery('dining-philosophers'), async (page) => {
      expect(await page.locator('.verdict').allTextContents()).toEqual(Array(7).fill('proved'));
      expect((await page.locator('.verdict').last().boundingBox())!.y).toBeLessThan(700);
      expect(await page.locator('#machines svg').count()).toBe(9);
      await page.locator('#machines summary').last().click();
      expect(await page.locator('#machines svg').last().isVisible()).toBe(true);
      expect(await page.evaluate('document.documentElement.scrollHeight')).toBeLessThan(8000);
    }));

  test('a violating run has a sequence chart', () =>
    open(`${ROOT}/docs/examples/window-too-wide.json`, async (page) => {
      expect([await page.locator('.chart circle').count(), await page.locator('.chart .message').count()]).toEqual([
        12, 5,
      ]);
    }));

  /** Runs in the page. */
  const STRUCK_LABELS = `[...document.querySelectorAll('.chart text')].filter((text) => {
    const { x, y, width, height } = text.getBBox();
    return x < 0 || [...document.querySelectorAll('.chart .message')].some((arrow) =>
      Array.from({ length: 50 }, (_, at) => arrow.getPointAtLength((at / 49) * arrow.getTotalLength())).some(
        (point) => point.x > x && point.x < x + width && point.y > y && point.y < y + height));
  }).map((text) => text.textContent)`;

  test.each([
    ['two', { A: ['s c!first t', 't c!second u', 'u d?back v'], B: ['s d!back t', 't c?first u', 'u c?second end'] }],
    ['three', { A: ['s c!across t'], C: ['s t', 't d!near u'], B: ['s d?near t', 't c?across end'] }],
    ['one', { B: ['s c!myself t', 't u', 'u c?myself end'] }],
  ])('no arrow strikes a label with %s machines, and dashes have a legend', (_, moves) =>
    open(protocol(moves, { claims: [{ name: 'x', never: [{ states: { B: 'end' } }] }] }), async (page) => {
      expect(await page.locator('.chart .message').count()).toBeGreaterThan(0);
      expect(await page.evaluate(STRUCK_LABELS)).toEqual([]);
      expect(await page.locator('.legend span:has(.open)').textContent()).toContain('still in the channel');
    }),
  );

  test('names stay text', () => {
    const name = '</title></svg><img src=x onerror=alert(1)>&lt;"';
    const document = protocol(
      { N: ['N N!N t'] },
      { claims: ['no-unspecified-reception', { name: 'N', description: 'N', never: [{ states: { N: 't' } }] }] },
    );
    return open(
      JSON.parse(JSON.stringify({ ...document, name: 'N', description: 'N' }).replaceAll('"N"', JSON.stringify(name))),
      async (page) => {
        expect([await page.locator('img, script').count(), await page.locator('h1').textContent()]).toEqual([0, name]);
        expect(await page.locator('#machines text').allTextContents()).toContain(name);
      },
    );
  });
});

test('a page says what was not examined, and that "can always" is not "will"', () => {
  const moves = { A: ['s c!m s'], B: ['s c?m s'] };
  const [old, current] = [protocol(moves), protocol(moves, { capacity: { c: 2 }, except: ['never-stuck'] })].map(
    pageOf,
  );
  expect(old).toMatch(/Not examined:<\/b> no-unexpected-message, progress and eventual-reception\. One machine may/);
  expect(old).toContain('channels of any length');
  expect(old).not.toContain('Can always');
  expect(current).toContain('Not examined:</b> never-stuck. The protocol gives up never-stuck.</p>');
  for (const text of ['&#34;Can always&#34; is not', 'declared capacities', 'c (capacity 2)', 'Ranks ('])
    expect(current).toContain(text);
  expect(current).not.toContain('channels of any length');
});

test('a page has the run of a hang or of a proved reachable, and the table of a refuted one', () => {
  const claims = ['t', 'u'].map((state) => ({ name: `in-${state}`, reachable: [{ states: { A: state } }] }));
  const moves = { A: ['s c!m t', 't c!m u'], B: ['s c?m end'] };
  const page = pageOf(protocol(moves, { capacity: { c: 0 }, claims }));
  expect(page).toContain('cause:     nobody will take m from c: B has finished');
  expect(page).toContain('c ! m → t, with B → end');
  expect(page).toContain('<h3>in-t</h3>');
  expect(page).not.toMatch(/<h3>in-u|Violating runs/);
  expect(page).toMatch(/Refutes in-u/);
});

test('a folded proof is summarised, whatever its size', () => {
  const chain = range(5000).map((at) => [`n${at}`, 'channel c', { m: `n${Math.min(at + 1, 4999)}` }, 'last']);
  const folded = {
    order: ['machine A', 'channel c', 'machine B'],
    nodes: [['root', 'machine A', { s: 'n0' }, null], ...chain, ['last', 'machine B', { s: 'end' }, null]],
    blocked: [[['A'], null]],
  };
  const proofs = [{ covers: [{ claim: 'never-stuck' }], machines: [], folded, table: [[[], 'root']] }];
  const w = workspace({
    'p.json': protocol({ A: ['s c!m s'], B: ['s c?m s'] }, { claims: ['never-stuck'] }),
    'p.cert.json': { format: 'fifocert-certificate', version: 2, channels: [], runs: [], proofs, nodes: [] },
  });
  expect(w.fifocert('report', 'p.json').status).toBe(0);
  expect(w.read('p.html')).toContain(
    'one automaton of 5002 nodes reads the states of 2 machines and the contents of 1',
  );
  expect(w.read('p.html').length).toBeLessThan(20_000);
});
