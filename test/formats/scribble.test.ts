// What Scribble protocols are read as.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { locator } from '../../generator/formats/locate.ts';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { convert, DEFAULT_LIMITS, parse, prove } from '../../generator/index.ts';
import { DEFAULT_CLAIMS } from '../../shared/documents.ts';
import { ROOT } from '../support/cli.ts';
import { movesOf, refuted, scribble, warnings } from '../support/scribble.ts';

const sample = (name: string) => readFileSync(`${ROOT}/test/fixtures/samples/${name}`, 'utf8');
const [order, relay] = ['order.scr', 'relay.nuscr'].map(sample);

describe('projection', () => {
  test('gives a version 2 protocol with the default claims and the ends of each channel', async () => {
    const model = parse(order);
    expect(model).toMatchObject({ format: 'scribble', document: { version: 2, name: 'Order' } });
    expect(model.document.channels).toContainEqual({ name: 'Buyer>Bank', from: 'Buyer', to: 'Bank' });
    expect(model.document.channels).toHaveLength(3);
    expect((await prove(model)).claims).toMatchObject(DEFAULT_CLAIMS.map((name) => ({ name, verdict: 'proved' })));
    expect(warningsOf(model)).toEqual([]);
    expect(parse(convert(model, 'json')).document).toEqual(model.document);
  });

  test('follows calls with swapped roles and arguments, and goes on after them', () => {
    expect(movesOf(order, 'Buyer').sort()).toEqual([
      'Haggle Seller>Buyer?agree Pay',
      'Haggle Seller>Buyer?offer(Price) send-offer-or-agree',
      'Pay Seller>Buyer?Receipt send-settle',
      'Pay Seller>Buyer?part(Price) Pay',
      'Pay.2 Buyer>Seller!Receipt send-settle',
      'Pay.2 Buyer>Seller!part(Price) Pay.2',
      'send-offer Buyer>Seller!offer(Price) Haggle',
      'send-offer-or-agree Buyer>Seller!agree Pay.2',
      'send-offer-or-agree Buyer>Seller!offer(Price) Haggle',
      'send-settle Buyer>Bank!settle(Price) end',
    ]);
    expect(movesOf(order, 'Bank')).toEqual(['await-settle Buyer>Bank?settle(Price) end']);
  });

  test("reads nuScr's notation, and sends to several roles in the order given", () => {
    expect(movesOf(relay, 'Hub')).toEqual([
      "Next Sensor>Hub?data(int,si.Unit) send-data'",
      'Next Sensor>Hub?stop send-stop',
      "send-data' Hub>Log!data'(int) Next",
      'send-stop Hub>Log!stop send-stop.2',
      'send-stop.2 Hub>Sensor!stop end',
    ]);
  });

  test.each([
    [
      'a loop at the start of a branch repeats only that branch',
      'choice at A { rec X { a A>B; continue X; } } or { b A>B; }',
      ['send-a-or-b A>B!a X', 'send-a-or-b A>B!b end', 'X A>B!a X'],
    ],
    [
      'a branch that is only a continue offers what the loop starts with',
      'rec X { a A>B; choice at A { continue X; } or { b A>B; } }',
      ['X A>B!a send-a-or-b', 'send-a-or-b A>B!a send-a-or-b', 'send-a-or-b A>B!b end'],
    ],
    [
      'continue means the innermost loop of its name',
      'rec X { a A>B; choice at A { b A>B; rec X { c A>B; continue X; } } or { d A>B; continue X; } }',
      ['X A>B!a send-b-or-d', 'send-b-or-d A>B!b X.2', 'send-b-or-d A>B!d X', 'X.2 A>B!c X.2'],
    ],
    [
      'a branch that is only a continue may leave an inner loop for an outer one',
      'rec X { choice at A { rec Y { choice at A { a A>B; continue Y; } or { continue X; } } } or { b A>B; } }',
      ['X A>B!a Y', 'X A>B!b end', 'Y A>B!a Y', 'Y A>B!b end'],
    ],
    ['a role passes over a loop that it has no part in', 'rec X { a B>C; continue X; } b A>D;', ['send-b A>D!b end']],
    ['a loop may be named end', 'rec end { a A>B; continue end; }', ['end.2 A>B!a end.2']],
    [
      'a message needs no label',
      '(int) from A to B; () from B to A;',
      ['send-to-B A>B!(int) await-from-B', 'await-from-B B>A?() end'],
    ],
    [
      'keywords can be labels',
      'do() from A to B; connect from A to B;',
      ['send-do A>B!do send-connect', 'send-connect A>B!connect end'],
    ],
  ])('%s', (_, body, moves) => expect(movesOf(scribble(body), 'A')).toEqual(moves));

  test("a type parameter, a message as an argument and the module's own name are resolved", () => {
    const text = `module a.M; sig <x> "" as ok;
      global protocol P(role A, role B) { do a.M.Q<put(a.M.T), U>(B, A); ok from A to B; ok() from A to B; }
      aux global protocol Q<sig S, type V>(role A, role B) { S from A to B; get(V) from B to A; }`;
    expect(movesOf(text, 'A').map((move) => move.split(' ')[1])).toEqual([
      'B>A?put(T)',
      'A>B!get(U)',
      'A>B!ok',
      'A>B!ok()',
    ]);
  });

  test('each move knows its line, in whichever protocol it is written', async () => {
    const lineOf = await locator(parse(order));
    const move = { machine: 'Buyer', from: 'Pay.2', send: 'Receipt', on: 'Buyer>Seller', to: 'send-settle' };
    expect(order.split('\n')[lineOf(move)! - 1].trim()).toBe('Done from Me to You;');
  });
});

describe('verdicts', () => {
  test.each([
    ['a protocol need not end', 'rec X { a A>B; b B>A; continue X; }', []],
    ['a sender may run ahead without bound', 'rec X { a A>B; b B>C; continue X; }', []],
    [
      'a role may wait through any number of rounds',
      'rec X { choice at A { a A>B; continue X; } or { b A>B; b A>C; } }',
      [],
    ],
    [
      'branches that start alike and go on alike',
      'choice at A { a A>B; x B>C; y C>A; } or { b A>B; x B>C; y C>A; }',
      [],
    ],
  ])('%s', async (_, body, claims) => {
    expect(await refuted(scribble(body))).toEqual(claims);
    expect(warnings(scribble(body))).toEqual([]);
  });

  test.each([
    ['choice at A { a A>B; x B>C; } or { b A>B; }', 'deadlock-free', 'C has no part in this branch'],
    ['choice at A { a A>C; } or { rec X { b A>B; continue X; } }', 'progress', 'C has no part in this branch'],
    [
      'choice at A { a A>B; x A>B; } or { a A>B; y A>B; }',
      'no-unexpected-message',
      'after a, B may go on as in any branch',
    ],
    ['choice at A { a(int) from A to B; } or { a(text) from A to B; }', 'progress', 'B goes by the label'],
    [
      'rec X { choice at A { rec Y { choice at A { a A>B; a B>C; continue Y; } or { continue X; } } } or { b A>B; b A>C; } }',
      'eventual-reception',
      'this way back to X is kept',
    ],
    [
      'rec X { choice at A { rec Y { choice at A { a A>B; a A>C; continue Y; } or { c A>B; continue X; } } } or { b A>B; b A>C; } }',
      'no-unexpected-message',
      'C has no part in this branch; Scribble leaves it out, so it cannot get from Y back to X here',
    ],
  ])('%s is refuted, with a warning', async (body, claim, warning) => {
    expect(await refuted(scribble(body))).toContain(claim);
    expect(warnings(scribble(body))).toContainEqual(expect.stringContaining(warning));
  });

  test.each([
    ['choice at A { a A>B; x A>C; } or { b A>B; y B>C; }', 'C takes whichever message it finds, from A or from B'],
    ['choice at A { a A>B; x C>B; } or { b A>B; x C>B; }', 'it does the same in every branch'],
    [
      'choice at A { a A>B; choice at C { x C>D; } or { y C>D; } } or { b A>B; choice at C { y C>D; } or { x C>D; } }',
      'it does the same in every branch',
    ],
    [
      'choice at A { a A>B; x A>C; y C>D; } or { b A>B; x A>C; z C>D; }',
      'no claim says that it follows the one that was chosen',
    ],
    [
      'rec X { choice at A { rec Y { choice at A { a A>B; continue Y; } or { continue X; } } } or { b A>B; } }',
      'this way back to X is kept',
    ],
  ])('%s is proved, with a warning', async (body, warning) => {
    expect(await refuted(scribble(body))).toEqual([]);
    expect(warnings(scribble(body))).toContainEqual(expect.stringContaining(warning));
  });

  test('a role that does nothing has ended, and gets a warning', async () => {
    const text = 'global protocol P(role A, role B, role Idle) { a() from A to B; }';
    expect(await refuted(text)).toEqual([]);
    expect(warnings(text)).toEqual(['role Idle neither sends nor receives (line 1)']);
  });
});

describe('several protocols', () => {
  const [ping, pong] = [scribble('ping A>B;', 'Ping'), scribble('pong B>A;', 'Pong')];
  const both = scribble('do Ping(A, B); do Pong(A, B);', 'Both');
  const pick = (text: string, protocol?: string) => parse(text, 'f', DEFAULT_LIMITS, { protocol });

  test('one is picked by name', () => {
    expect(pick(ping + pong, 'Pong').document.name).toBe('Pong');
    expect(pick(`module m; ${ping} aux ${pong}`, 'm.Pong').document.name).toBe('Pong');
  });

  test('the default is the one that calls the others, and a warning names those', () => {
    expect(pick(`aux ${ping}${pong}`)).toMatchObject({ document: { name: 'Pong' }, warnings: [] });
    expect(pick(ping + both + pong)).toMatchObject({
      document: { name: 'Both' },
      warnings: [{ message: expect.stringMatching(/^reading Both; .*: Ping, Pong$/), line: 2 }],
    });
  });

  test.each([
    [ping + pong, undefined, 'f: the file has 2 protocols; pick one with --protocol: Ping, Pong'],
    [`aux ${ping}`, undefined, 'f: every protocol here is "aux"; pick one with --protocol: Ping'],
    [ping + pong, 'ping', 'f: unknown protocol "ping" (--protocol); did you mean "Ping"?'],
    [ping + pong, 'Other', 'f: unknown protocol "Other" (--protocol); the file has Ping, Pong'],
    ['A: end', 'Ping', 'f: --protocol picks one protocol of a Scribble file, but this file is KMC session types'],
  ])('error %#', (text, name, message) => expect(() => pick(text, name)).toThrow(message));
});

test.each([
  ['a byte-order mark and CRLF', `\ufeff${order.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(order, 'utf16le')],
  ['Latin-1 in a comment', Buffer.from(`// café\n${order}`, 'latin1')],
  ['tabs and no-break spaces', order.replaceAll('  ', '\t').replaceAll(' to ', '\u00a0to\u00a0')],
  ['one line', order.replace(/\/\/.*/, '').replaceAll('\n', ' ')],
  ['a last comment without a line end', `${order}// end`],
  ['a comment that opens twice', `/* Note: see models/*.scr */\n${order}`],
  ['a long first comment', `(* ${'long\n'.repeat(20_000)} *)${order}`],
])('the layout does not change the protocol: %s', (_, input) => {
  expect(parse(input).document).toEqual(parse(order).document);
});
