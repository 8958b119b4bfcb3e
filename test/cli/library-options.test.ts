import { expect, test } from 'vitest';
import { analyze, certify, convert, InputError, prove } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';

const good = protocol({ A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] });
const calls = [prove, analyze, (model: never, options: never) => certify(model, 's u: []', options)];

test.each<[unknown, unknown, string]>([
  [null, {}, 'model'],
  ['p.json', {}, 'model'],
  [good, null, 'options'],
  [good, { rule: 'magic' }, 'options.rule'],
  [good, { timeout: NaN }, 'options.timeout'],
  [good, { timeout: '5' }, 'options.timeout'],
  [good, { budget: -1 }, 'options.budget'],
  [good, { claims: 'never-stuck' }, 'options.claims'],
  [good, { all: 'yes' }, 'options.all'],
  [good, { limits: { work: 0 } }, 'options.limits'],
  [good, { limits: { steps: 10 } }, 'options.limits'],
  [good, { hint: 's u: []' }, 'options.hint'],
  [good, { signal: new AbortController() }, 'options.signal'],
])('a senseless call is an InputError (%#)', async (model, options, file) => {
  for (const call of calls) {
    const error = await call(model as never, options as never).catch((thrown: unknown) => thrown);
    expect([error instanceof InputError, error]).toMatchObject([true, { file }]);
  }
});

test('an unknown format is an InputError', () => {
  expect(() => convert(good, 'svg' as never)).toThrow(InputError);
});

test('a proof past a limit is unknown, with the limit named', async () => {
  const { claims } = await prove(good, { claims: ['never-stuck'], limits: { bytes: 200 } as never });
  expect(claims).toMatchObject([{ note: expect.stringContaining('larger than the limit of 200 bytes (--max-bytes)') }]);
});
