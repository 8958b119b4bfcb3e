import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { inGallery, onPath, ROOT, workspace } from '../support/cli.ts';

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
  expect(w.read('r.html')).not.toMatch(/verdict proved|Channel expressions/);
});

describe.skipIf(!executablePath)('in a browser', () => {
  async function open(model: string | object, look: (page: Page) => Promise<void>) {
    const w = workspace({ 'p.json': typeof model === 'string' ? readFileSync(model) : model });
    w.fifocert('prove', 'p.json');
    w.fifocert('report', 'p.json');
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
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
      expect(await page.locator('.verdict').allTextContents()).toEqual(['proved', 'proved', 'proved', 'proved']);
      expect((await page.locator('.verdict').last().boundingBox())!.y).toBeLessThan(700);
      expect(await page.locator('#machines svg').count()).toBe(16);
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
