// A limit on address space gives a plainer result, never an internal error.
import { describe, expect, test } from 'vitest';
import { inGallery, readJson, ROOT, workspace } from '../support/cli.ts';
import { afterVerdict, withMishap } from '../support/mishaps.ts';

const hard = readJson(`${ROOT}/test/fixtures/hard.json`);

describe.skipIf(process.platform !== 'linux')('under ulimit -v', () => {
  test('report lists what it cannot draw', () => {
    const w = workspace();
    const { status, stderr } = w.shell('ulimit -v 2500000; fifocert report "$0" -o page.html', inGallery('access'));
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('rror')]);
    expect(w.read('page.html')).toContain('<pre>initial: ');
  });

  test('a hard claim is unknown', () => {
    const w = workspace({ 'a.json': hard });
    expect(w.shell('ulimit -v 1400000; fifocert prove a.json --timeout 3').status).toBe(3);
  });
});

test.skipIf(process.platform === 'win32')('an allocation that the system refuses counts as a full heap', () => {
  const w = workspace({ 'a.json': hard });
  const refused = `require('node:fs').writeSync(2, "terminate called after throwing an instance of 'std::bad_alloc'");
    process.exit(134);`;
  expect(withMishap(w, afterVerdict(refused), 'prove a.json --timeout 250')).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('even: memory ran out'),
  });
});
