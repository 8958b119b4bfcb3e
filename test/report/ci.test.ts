import { expect, test } from 'vitest';
import { abridge } from '../../generator/render/abridge.ts';
import { annotations } from '../../generator/render/ci.ts';
import { protocol, range } from '../support/build.ts';
import { workspace } from '../support/cli.ts';

/** A machine that violates its claim after some steps. */
const walker = (steps: number, machine = 'walker', name = 'stays') =>
  protocol(
    { [machine]: range(steps).map((at) => `s${at} channel!a-long-message s${at + 1}`) },
    { claims: [{ name, never: [{ states: { [machine]: `s${steps}` } }] }] },
  );

test('no name is a command to the runner', () => {
  const w = workspace({
    'm/##[error]x.json': walker(2, '##[warning]hello', 'a,b::c%0A##[group]\n::warning::'),
    '::warning::x.json': walker(2, '::warning::'),
    '::notice::y.json': '{"format": "fifocert-protocol", "##[debug]": 1}',
  });
  for (const flags of [[], ['--json'], ['--junit', '-']]) {
    const { stdout, stderr } = w.fifocert('prove', 'm', '::warning::x.json', '::notice::y.json', '--github', ...flags);
    const log = stdout + stderr;
    expect(log).not.toContain('##[');
    expect(log.match(/^\s*::.*?title=/gm)!.filter((line) => line.startsWith('::error file='))).toHaveLength(3);
    expect(log).not.toMatch(/^\s*::(?!(error|warning) file=)/m);
  }
});

test('an annotation keeps the end of a long run, and marks the cut', () => {
  const { stdout } = workspace({ 'p.json': walker(80, 'walker', 'n'.repeat(400)) }).fifocert(
    'prove',
    'p.json',
    '--github',
  );
  const [, title, encoded] = /^::error .*?title=(.*?)::(.*)/m.exec(stdout)!;
  const message = decodeURIComponent(encoded);
  expect([title.length <= 255, message.length <= 4096]).toEqual([true, true]);
  expect(title).toMatch(/is refuted$/);
  expect(message).toMatch(/^refuted [^]* s79 -> s80.*\n.*machines:.*\n.*channels:.*\n.*violation: .*s80$/);
  const [, left, next] = /\.\.\. (\d+) lines left out.*\n *(\d+)/.exec(message)!;
  expect(Number(next)).toBe(Number(left) + 1);
});

test('one huge line does not crowd out the violation', () => {
  const lines = abridge(['refuted', `machines: ${'x'.repeat(9000)}`, 'violation'], 4096);
  expect(lines).toEqual(['refuted', expect.stringMatching(/^machines: x{1,300} \.\.\. x{1,300}$/), 'violation']);
});

test('warnings past the ten that GitHub shows are counted', () => {
  const warnings = range(12).map((at) => ({ file: 'p', message: `w${at}` }));
  const lines = annotations({ file: 'p', certificate: undefined, claims: [], warnings, exit: 0, seconds: 0 });
  expect([lines.length, lines[9]]).toEqual([10, expect.stringContaining('and 3 more')]);
});

test("JUnit XML has only the attributes of Jenkins's schema", () => {
  const allowed: Record<string, string[]> = {
    testsuites: ['name', 'time', 'tests', 'failures', 'errors'],
    testsuite: ['name', 'time', 'tests', 'failures', 'errors', 'file'],
    'system-out': [],
    testcase: ['name', 'time', 'classname'],
    failure: ['type', 'message'],
    error: ['type', 'message'],
  };
  const w = workspace({ 'a.json': walker(2), 'b.json': '{', 'c.json': protocol({ A: ['s'] }) });
  w.fifocert('prove', 'a.json', 'b.json', 'c.json', '--junit', 'out.xml');
  const xml = w.read('out.xml');
  const elements = [...xml.matchAll(/<([\w-]+)([^>]*)>/g)];
  expect(new Set(elements.map(([, name]) => name))).toEqual(new Set(Object.keys(allowed)));
  for (const [, name, attributes] of elements)
    for (const [, attribute] of attributes.matchAll(/(\w+)="[^"]*"/g)) expect(allowed[name]).toContain(attribute);
  for (const [, time] of xml.matchAll(/ time="([^"]*)"/g)) expect(time).toMatch(/^\d+\.\d{3}$/);
  expect(xml).toMatch(/\nat a\.json:\d+<\/failure>/);
});

test('JUnit XML says what passing cases do not mean', () => {
  const w = workspace({ 'p.json': protocol({ A: ['s t'] }, { except: ['never-stuck'] }) });
  expect(w.fifocert('prove', 'p.json', '--junit', 'out.xml').status).toBe(0);
  expect(w.read('out.xml')).toMatch(
    /<system-out>proved +progress: .*not it will[^]*not examined: never-stuck .*<\/system-out>/,
  );
});
