// Runs the manual. A block marked `file=NAME` writes or patches a file, and a `console` block is a session to replay.
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../generator/cli/commands.ts';
import { CHECKER, GALLERY, MAIN, ROOT, workspace } from '../support/cli.ts';

const PAGES = ['README.md', 'certificates/README.md', ...readdirSync(`${ROOT}/docs`, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)];
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

/** A line of `...` stands for any lines. */
function outputPattern(text: string): RegExp {
  const lines = text.split('\n').slice(0, -1);
  return new RegExp(`^${lines.map((line) => (line === '...' ? '(.*\n)*' : `${line.replace(/[^\w ]/g, '\\$&')}\n`)).join('')}$`);
}

test.each(PAGES.filter((page) => /```console|npm ci && npx/.test(read(page))))('the commands of %s', (page) => {
  const shims = { fifocert: `"${process.execPath}" "${MAIN}"`, 'fifocert-check': `"${process.execPath}" "${CHECKER}"`, npx: '' };
  const w = workspace(Object.fromEntries(Object.entries(shims).map(([name, start]) => [`.bin/${name}`, `#!/bin/sh\nexec ${start} "$@"\n`])));
  for (const name of Object.keys(shims)) chmodSync(w.path(`.bin/${name}`), 0o755);
  for (const folder of ['certificates', 'docs/examples']) w.copy(join(ROOT, folder), folder);
  const shell = (script: string) => w.spawn('sh', ['-c', `exec 2>&1; ${script}`], { env: { ...process.env, PATH: w.path('.bin') + delimiter + process.env.PATH } });

  let status: number | null = 0;
  for (const [, language, file, body] of read(page).matchAll(/^```(\w+)(?: file=(\S+))?\n([^]*?)^```$/gm)) {
    const side = (mark: string) => body.replace(new RegExp(`^\\${mark}.*\n`, 'gm'), '').replace(/^./gm, '');
    if (file && language === 'diff') {
      expect(w.read(file)).toContain(side('+'));
      w.write(file, w.read(file).replace(side('+'), side('-')));
    } else if (file) w.write(file, body);
    if (language === 'sh' && body.startsWith('npm ci && npx')) expect(shell(body.replace('npm ci &&', '')).status).toBe(0);
    for (const session of language === 'console' ? body.split(/^\$ /m).slice(1) : []) {
      const [, command, output] = /(.*)\n([^]*)/.exec(session)!;
      const result = shell(`(exit ${status}); ${command}`);
      status = result.status;
      if (!outputPattern(output).test(result.stdout)) expect(result.stdout, command).toBe(output);
    }
  }
  expect.hasAssertions();
  expect(status).not.toBe(70);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) return true;
    const slug = (heading: string) => heading.toLowerCase().replace(/[^\w -]/g, '').trim().replaceAll(' ', '-');
    return anchor !== undefined && !read(target).match(/^#+ .*/gm)!.map(slug).includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the library page shows the test that runs here', () => {
  expect(read('docs/reference/library.md')).toContain(read('test/docs/library-example.test.ts'));
});

test('every option and every gallery entry is documented', () => {
  const manual = PAGES.map(read).join();
  const options = Object.values(COMMANDS).flatMap((command) => Object.keys(command.options));
  expect(options.filter((name) => !manual.includes(`--${name}`))).toEqual([]);
  expect(GALLERY.filter((name) => !read('certificates/README.md').includes(`(${name}/protocol.json)`))).toEqual([]);
});
