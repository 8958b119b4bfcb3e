import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { matches } from '../../generator/sets/matches.ts';
import { convert, type ModelLike } from '../../generator/index.ts';
import { parseExpression } from '../../shared/expression.ts';
import { protocol, range } from '../support/build.ts';
import { workspace } from '../support/cli.ts';
import { machines, nasty, warningsFor } from '../support/exports.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomExpression, randomProtocol } from '../support/random.ts';
import { HAS_SPIN, spin } from '../support/spin.ts';

const sender = (...expressions: string[]) =>
  protocol(
    { A: ['s c!a s', 's c!b s'] },
    { claims: [{ name: 'x', never: expressions.map((c) => ({ channels: { c } })) }] },
  );
const chain = (moves: number) => protocol({ A: range(moves).map((at) => `s${at} s${at + 1}`) });

test.each([
  ['256 channels', protocol({ A: range(256).map((at) => `s c${at}!a t`) }), 4, "spin's limit is 255"],
  ['a huge bound', sender('a'), 70_000, /limit of 65536 bytes for spin; the most is \d+/],
  ['a long expression', sender('a b '.repeat(800)), 4, 'limit of 1500 statements in one d_step'],
  ['many states', chain(10_000), 4, 'limit of 10000'],
  [
    'many initial states',
    protocol({ A: range(2001).map(String) }, { initial: { A: range(2001).map(String) } }),
    4,
    'limit of 2000 initial states',
  ],
])('%s is refused with the limit named', (_, model, bound, message) => {
  expect(() => convert(model, 'promela', { bound })).toThrow(message);
});

test('a model that is slow to compile gets a warning', () => {
  expect(warningsFor(chain(3000), 'promela')).toEqual([expect.stringContaining('minutes to compile')]);
});

test('an expression whose automaton is huge gives a short model', () => {
  expect(convert(sender(`.* a${' .'.repeat(40)}`), 'promela').length).toBeLessThan(4000);
});

describe.skipIf(!HAS_SPIN)('spin', () => {
  const verdict = (model: ModelLike, bound?: number, claims?: string[]) =>
    spin(convert(model, 'promela', { bound, claims }), workspace().folder);

  test('agrees with a plain search', async () => {
    const seen = new Set<string>();
    await forSeeds(12, (random) => {
      const document = randomProtocol(random, true);
      const plain = new Plain(document);
      const { complete, shortest } = plain.search(300);
      const claim = random.pick(plain.claims());
      if (!complete) return;
      const expected = shortest.has(claim) ? 'refuted' : 'proved';
      expect(verdict(document, 12, [claim])).toBe(expected);
      seen.add(expected);
    });
    expect(seen.size).toBe(2);
  });

  test('finds that exactly the words of an expression match it', async () => {
    const expressions = ['.+', '()', '. . .*', '(a? b?)+ a', '(a | b a*)* b? .'];
    await forSeeds(60, (random) => void expressions.push(randomExpression(random, ['a', 'b'], 3)));
    const model = convert(sender(...expressions), 'promela');
    // Each assertion is made to print its number and the content, which the bound of 4 keeps short.
    const slots = range(4).map((at) => `((Q1 *) qptr(0))->contents[${at}].fld0`);
    let count = 0;
    const printing = model.replaceAll('assert(!hit)', () => {
      const print = `printf("hit ${count++} %d %d%d%d%d\\n", q_len(1), ${slots.join(', ')});`;
      return `if :: hit -> c_code { ${print} } :: else fi; skip`;
    });
    const w = workspace();
    spin(printing, w.folder);
    const found = [
      ...spawnSync('./pan', { cwd: w.folder, encoding: 'utf8' }).stdout.matchAll(/^hit (\d+) (\d) (\d+)/gm),
    ];
    const words = range(31).map((at) => [...(at + 1).toString(2).slice(1)].map((bit) => 'ab'[Number(bit)]));
    const expected = expressions.flatMap((source, at) => {
      const expression = parseExpression(source, new Set('ab'), 1000, (reason) => expect.fail(reason));
      return words.filter((word) => matches(expression, word)).map((word) => `${at} ${word.join('')}`);
    });
    const named = found.map(
      ([, at, length, word]) => `${at} ${word.slice(0, Number(length)).replaceAll('1', 'a').replaceAll('2', 'b')}`,
    );
    expect(new Set(named)).toEqual(new Set(expected));
  });

  test('does not take a sender that the bound holds up for a deadlock', () => {
    expect(verdict(protocol({ A: ['s c!a s'] }), 1)).toBe('proved');
  });

  test("reads names that are syntax, its own words or the C library's", () => {
    expect(verdict(nasty)).toBe('proved');
    const words = ['state', 'code', 'decl', 'expr', 'track'];
    const model = protocol({ quick_exit: words.map((word) => `s ${word}!linux t`), init: ['s'] });
    expect(verdict(model, 4, ['deadlock-free'])).toBe('proved');
  });

  test('decides a claim of a large bound', () => {
    const model = protocol({ A: ['s c!a s'] }, { claims: [{ name: 'fits', bound: { c: 255 } }] });
    expect([verdict(model, 255), verdict(model, 256)]).toEqual(['proved', 'refuted']);
  });

  test('runs 255 machines over 255 channels with more messages than a byte holds', () => {
    const relay = machines(255, (at) => [...(at > 0 ? [`s c${at - 1}?m${at} t`] : []), `t c${at}!m${at + 1} u`]);
    relay.channels[0].messages = [...range(300).map(String), 'm1'];
    expect(verdict(relay, 1, ['deadlock-free'])).toBe('proved');
  });
});
