// Sets of heads that are stored by what they leave out: what they hold, and what they cost.
import { describe, expect, test, vi } from 'vitest';
import { Context } from '../../checker/core/context.ts';
import { Filters, keyOf } from '../../checker/core/filter.ts';
import { waysOf } from '../../checker/core/goals.ts';
import { AllBut, type Head } from '../../checker/core/heads.ts';
import { PlainTable } from '../../checker/core/plain-table.ts';
import { goalOf, targetOf } from '../../checker/core/targets.ts';
import { check, DEFAULT_LIMITS, parseProtocol } from '../../checker/index.ts';
import { allowedHeads } from '../../checker/rules/allowed-heads.ts';
import { checkCases } from '../../checker/rules/priorities.ts';
import { decodeCertificate, END, NONE } from '../../shared/certificate.ts';
import { selectClaims } from '../../shared/claims.ts';
import { protocol, range } from '../support/build.ts';
import { certificate, type Sketch } from '../support/certificates.ts';
import type { Machines } from './verdicts.ts';

function contextOf(machines: Machines): Context {
  const document = protocol(machines);
  return new Context(parseProtocol(JSON.stringify(document)), decodeCertificate(certificate(document, [])), Infinity);
}

function workOf(context: Context, action: () => unknown): number {
  const spend = vi.spyOn(context, 'spend');
  action();
  const work = spend.mock.calls.reduce((sum, [steps]) => sum + steps, 0);
  spend.mockRestore();
  return work;
}

describe('the heads that are allowed', () => {
  // z is received and never sent.
  const context = contextOf({ A: ['s c!a s', 's c!null s', 's d!b s'], B: ['u c?a u', 'u c?z u'] });

  test.each<[Head[], Head[]]>([
    [[], [null, 'a', 'null']],
    [[null], ['a', 'null']],
    [['null'], [null, 'a']],
    [
      ['a', 'a', 'b', 'z'],
      [null, 'null'],
    ],
    [[null, 'a', 'null'], []],
  ])('without %j are %j, whether listed, counted or asked for', (excluded, allowed) => {
    const heads = new AllBut(context, 'c', excluded);
    expect([...heads]).toEqual(allowed);
    expect(heads.size).toBe(allowed.length);
    expect([null, 'a', 'null', 'b', 'z'].filter((head) => heads.has(head))).toEqual(allowed);
  });

  test('are not shared with another set, or with the channel', () => {
    const first = new AllBut(context, 'c', [null]);
    new AllBut(context, 'c', first.excluded).delete('a');
    expect([...first]).toEqual(['a', 'null']);
  });

  test('have another key if they differ', () => {
    const lists: Head[][] = [[], [null], ['null'], ['a']];
    const sets = lists.flatMap((list) => [new Set(list), new AllBut(context, 'c', list)]);
    const keys = [undefined, ...sets, new AllBut(context, 'd')].map((heads) => keyOf(context, { heads }));
    expect(new Set(keys).size).toBe(keys.length);
  });

  test.each<[string, [string, string][], Head[]]>([
    ['empty, or sent and taken, if the reader is known', [['B', 'u']], [null, 'a']],
    ['any, if it is not', [], [null, 'a', 'null']],
  ])('by the target of eventual-reception are %s', (_, known, allowed) => {
    const [claim] = selectClaims(context.protocol, ['eventual-reception']);
    const ways = waysOf(context, goalOf(context, targetOf(context, claim, 'channel c')), new Map(known));
    expect(ways.map((way) => [...allowedHeads(context, way.get('c')!)])).toEqual([allowed]);
  });
});

describe('the work on a channel of many messages', () => {
  const messages = range(1000).map((at) => `m${at}`);
  const context = contextOf({ A: messages.map((message) => `s c!${message} s`) });

  test('counts each head that is left out', () => {
    expect(workOf(context, () => new AllBut(context, 'c', messages))).toBeGreaterThan(messages.length);
  });

  test('counts each message that a listing passes over', () => {
    const heads = new AllBut(context, 'c', messages);
    expect(workOf(context, () => [...heads])).toBeGreaterThan(messages.length);
  });

  test('counts each edge that a filter lists', () => {
    const { edges } = new Filters(context).compile([{ position: 0, condition: { heads: new Set(messages) } }]).body();
    expect(workOf(context, () => [...edges!.keys()])).toBeGreaterThan(messages.length);
  });

  test('counts each branch of a tree, even for a message that is never sent', () => {
    const table = new PlainTable(context, { machines: ['A'], table: [[['s'], 'end']] });
    const [entry] = table.entries.values();
    const head = Object.fromEntries(messages.map((message) => [`un${message}`, ['A']]));
    const bare = { test: 'c', empty: ['A'] };
    const [few, many] = [bare, { ...bare, head }].map((tree) => workOf(context, () => checkCases(table, entry, tree)));
    expect(many - few).toBeGreaterThan(messages.length);
  });

  test.each([
    ['the node', ['m0'], new AllBut(context, 'c')],
    ['the filter', messages, new Set(['m0'])],
  ])('is small if %s has few edges', (_, present, heads) => {
    const table = new PlainTable(context, { machines: ['A'], table: [] });
    const set = { id: -1, position: 0, edges: new Map(present.map((message) => [message, END])), next: NONE };
    const walk = () =>
      expect(
        table.findPassing({ known: new Map([['A', 's']]), set }, [{ position: 0, condition: { heads } }]),
      ).toBeDefined();
    expect(workOf(context, walk)).toBeLessThan(messages.length);
  });

  test.each([100, 1000])('grows in proportion to %d messages that are sent in turn', (count) => {
    const chain = (sign: string) => range(count).map((at) => `s${at} c${sign}m${at} s${at + 1}`);
    const document = protocol({ A: chain('!'), B: chain('?') }, { capacity: { c: 1 } });
    const table: Sketch['table'] = range(count + 1).map((at) => [`s${at} s${at}`, [{}]]);
    for (const at of range(count)) table.push([`s${at + 1} s${at}`, [{ c: [`m${at}`] }]]);
    const claims = ['no-unspecified-reception'];
    const options = { claims, limits: { ...DEFAULT_LIMITS, work: 2000 * count } };
    const evidence = certificate(document, [{ covers: claims, table }]);
    expect(check(parseProtocol(JSON.stringify(document)), evidence, options)).toMatchObject([{ verdict: 'proved' }]);
  });
});

test('a filter lists its heads once, however many nodes it meets', () => {
  const context = contextOf({ A: ['s', ...range(100).map((at) => `s c!m${at} s`)], B: ['s', 's c?m0 s'] });
  const { edges } = new Filters(context)
    .compile([{ position: 0, condition: { heads: new AllBut(context, 'c', ['m0']) } }])
    .body();
  expect([...edges!.keys()]).toHaveLength(99);
  expect(workOf(context, () => edges!.keys())).toBe(0);
});
