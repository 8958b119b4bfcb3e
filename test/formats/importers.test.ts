import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convert, parse, prove } from '../../generator/index.ts';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { protocol, range } from '../support/build.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, type Random } from '../support/random.ts';

const sample = (name: string) => readFileSync(`${import.meta.dirname}/../fixtures/samples/${name}`, 'utf8');
const [machines, types, scm] = ['machines.fsm', 'types.txt', 'shared.scm'].map(sample);

test('KMC machines', () => {
  expect(parse(machines).document).toEqual(
    protocol({
      0: ['idle 0>1!ask<int> waiting', 'waiting 1>0?yes idle', 'waiting 1>0?no done'],
      1: ['ready 0>1?ask<int> thinking', 'thinking 1>0!yes ready', 'thinking 1>0!no done'],
    }),
  );
});

describe('KMC session types', () => {
  test.each([
    ['rec x. B!a; {B?b; x, B?c; end}', ['s0 A>B!a s1', 's1 B>A?b s0', 's1 B>A?c end']],
    ['{B!a; end, {B?b; end, end}}', ['s0 A>B!a end', 's0 B>A?b end']],
    ['{B!a; B!c; end, B!b; B!c; end}', ['s0 A>B!a s1', 's0 A>B!b s1', 's1 A>B!c end']],
    ['rec x. B!a; {B!b; rec x. B!c; x, B!d; x}', ['s0 A>B!a s1', 's1 A>B!b s2', 's1 A>B!d s0', 's2 A>B!c s2']],
    [
      '{B!a; rec x. B!c; B!c; x, B!b; rec x. B!d; B!c; x}',
      ['s0 A>B!a s1', 's0 A>B!b s2', 's1 A>B!c s3', 's2 A>B!d s4', 's3 A>B!c s1', 's4 A>B!c s2'],
    ],
    ['{rec x. B!a; x, B!b; end}', ['s0 A>B!a s1', 's0 A>B!b end', 's1 A>B!a s1']],
    ['end', ['end']],
  ])('%s', (type, moves) =>
    expect(parse(`A: ${type}\nB: end`).document.machines[0]).toEqual(protocol({ A: moves }).machines[0]),
  );

  test('a long sequence does not use the stack', () => {
    expect(parse(`A: ${'B!a; '.repeat(20_000)} end B: end`).protocol.machines.get('A')!.states.size).toBe(20_001);
  });
});

describe('McScM', () => {
  test('lossy and shared channels, internal moves, several initial states and bad states', async () => {
    const { document } = parse(scm);
    const expected = protocol(
      { one: ['0 1', '1 0!a 1'], two: ['0 0!b 1'], sink: ['0 0?a 0', '0 0?b 1', '1 1!done 2'] },
      { lossy: ['0'], initial: { one: ['0', '1'] } },
    );
    expect(document).toMatchObject({
      ...expected,
      name: 'sample',
      claims: [{ name: 'bad-states', never: { length: 3 } }],
    });
    expect((await prove(document)).claims).toEqual([
      { name: 'bad-states', kind: 'pattern', verdict: 'proved', rules: ['relations'] },
    ]);
    expect((await prove(parse(scm.replace('done.done^+', 'done^+')))).claims).toMatchObject([
      { verdict: 'refuted', trace: { length: 3 } },
    ]);
  });

  test('without bad states it has the three built-in claims', () => {
    expect(parse(scm.slice(0, scm.indexOf('bad_states'))).protocol.claims).toHaveLength(3);
  });

  test('an expression over all channels splits into products with the same contents', async () => {
    /** An expression whose words all have so many separators. */
    const write = (random: Random, separators: number, depth: number): string => {
      if (depth <= 0 && separators <= 1) return separators === 1 ? '#' : random.pick(['a', 'b', '_']);
      const inner = (count = separators) => write(random, count, depth - 1);
      const left = depth > 0 ? random.below(separators + 1) : 1;
      const sequence = () => `${inner(left)}.${inner(separators - left)}`;
      const repeated = () => `(${inner()})${random.pick(['^*', '^+', '^+^*', '^+^+'])}`;
      if (depth <= 0) return sequence();
      return random.pick([sequence, () => `(${inner()}|${inner()})`, separators === 0 ? repeated : sequence])();
    };
    const words = range(7).map((code) => [...(code + 1).toString(2).slice(1)].map((bit) => 'ab'[Number(bit)]));
    const contents = words.flatMap((x) => words.flatMap((y) => words.map((z) => [x, y, z])));
    await forSeeds(200, (random) => {
      const expression = write(random, 2, 4);
      const pattern = new RegExp(
        `^(${expression.replaceAll('^+^*', '*').replaceAll('^+^+', '+').replace(/[.^]/g, '').replaceAll('_', '()')})$`,
      );
      const matches = (queues: string[][]) => pattern.test(queues.map((queue) => queue.join('')).join('#'));
      const text = `scm s: nb_channels = 3; parameters: real a; real b; automaton p: initial: 0 state 0: bad_states: (automaton p: in 0: true with ${expression})`;
      const plain = new Plain(parse(text).document);
      expect(
        contents.find((queues) => plain.violates({ states: ['0'], queues }, 'bad-states') !== matches(queues)),
      ).toBeUndefined();
    });
  });
});

test.each([
  [machines.replace('1 ! ask', '1 ask'), '4:8: expected "!" or "?", found "ask"'],
  [machines.replace('waiting 1 ? no', 'waiting 7 ? no'), '6:9: unknown machine "7": they are numbered from 0 to 1'],
  [machines.replace('.marking idle', '.marking idel'), '7:10: unknown state "idel"; did you mean "idle"?'],
  [machines.slice(0, -5), '16:1: expected ".", found the end of the file'],
  [`${machines}/* open`, '17:1: this comment is never closed'],
  [types.replace('Server?no', 'Srever?no'), '2:49: unknown machine "Srever"; did you mean "Server"?'],
  [types.replace('end}\nServer', 'edn}\nServer'), '2:60: unknown variable "edn"; did you mean "end"?'],
  ['A: rec x. x', '1:11: "x" recurs before any action'],
  ['A: end A: end', '1:8: duplicate machine "A"'],
  [`A: ${'{'.repeat(5000)}`, '1:1005: nested deeper than the limit'],
  [scm.replace('when true ;', 'when done > 0 ;'), '11:13: a guard other than "true" is not supported'],
  [scm.replace('when true ;', 'when true and done > 0 ;'), '11:13: a guard other than "true" is not supported'],
  [scm.replace('0 ! a ;', '0 ! a with done = 1 ;'), '13:26: an assignment is not supported'],
  [scm.replace('1 ! done', '2 ! done'), '27:20: there is no channel 2'],
  [scm.replace('1 ! done', '1 ! dome'), '27:24: unknown message "dome"; did you mean "done"?'],
  [scm.replace('(automaton two', '(automaton twa'), '31:12: unknown automaton "twa"; did you mean "two"?'],
  [scm.replace('in 2', 'in 9'), '31:62: unknown state "9"'],
  [
    scm.replace('bad_states', 'bad_state'),
    '30:1: expected "to", "state", "automaton" or "bad_states", found "bad_state"',
  ],
  ['-- nothing\n', '1:1: the file holds no protocol'],
  ['\n  hello world', '2:3: not a protocol'],
])('malformed input %#', (text, message) => expect(() => parse(text, 'f')).toThrow(`f:${message}`));

describe.each([
  ['KMC machines', machines, '--'],
  ['session types', types, '--'],
  ['McScM', scm, '//'],
  ['JSON', convert(parse(scm), 'json'), undefined],
])('%s as people save them', (_, text, comment) => {
  const utf16 = (source: string) => Buffer.from(source, 'utf16le');
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', utf16(`\ufeff${text}`)],
    ['UTF-16 BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 LE without a mark', utf16(text)],
    ['UTF-16 BE without a mark', utf16(text).swap16()],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['tabs', text.replace(comment ? / /g : /^ +/gm, '\t')],
    ['no last newline', text.trimEnd()],
    ...(comment
      ? [['Latin-1 in comments', Buffer.from(`${comment} Heußner\n/* déjà */${text}`, 'latin1')] as const]
      : []),
  ])('%s', (_, input) => expect(parse(input, 'wrong.extension').document).toEqual(parse(text).document));

  test('names in any script, but not in Latin-1', () => {
    const renamed = (name: string) => text.replace(/\b(yes|done)\b/g, name);
    for (const name of ['да', '確認', 'نعم', 'हाँ', 'sí'])
      expect(JSON.stringify(parse(Buffer.from(renamed(name))).document)).toContain(`"${name}"`);
    expect(() => parse(Buffer.from(renamed('sí'), 'latin1'), 'f')).toThrow(
      /^f:\d+:\d+: these bytes are neither UTF-8 nor UTF-16/,
    );
  });
});

test('likely slips get a warning', () => {
  const slips = protocol(
    { A: ['s c!ping t', 'lost t'], B: ['u c?pong u'] },
    {
      claims: [
        {
          name: 'p',
          never: [{ channels: { c: 'ping pong*' } }, { channels: { c: 'ping pong' } }, { states: { A: 'lost' } }],
        },
      ],
    },
  );
  expect(warningsOf(parse(JSON.stringify(slips))).map(({ message }) => message.split(':')[0])).toEqual([
    'no move leads A from its start into state lost',
    'ping is sent but never received on channel c',
    'pong is received but never sent on channel c',
    'alternative 2 of claim p can match nothing',
    'alternative 3 of claim p can match nothing',
  ]);
  expect(warningsOf(parse(machines))).toEqual([]);
});
