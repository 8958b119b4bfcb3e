// Which claims are examined, and which rules their verdicts may rest on.
import { describe, expect, test } from 'vitest';
import {
  check,
  type CheckOptions,
  describeResult,
  describeUnexamined,
  parseProtocol,
  RULES,
} from '../../checker/index.ts';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { protocol } from '../support/build.ts';
import { certificate, run } from '../support/certificates.ts';
import { type Outline, outlined } from '../support/outlines.ts';
import { SIX } from '../support/plain.ts';

const machines = { A: ['s c!a t'], B: ['u c?a v'] };
const own = { name: 'p', notStable: { A: 't', B: 'u' } };

function examined(change: Partial<ProtocolDocument>, options?: CheckOptions) {
  const document = { ...protocol(machines), ...change };
  return check(parseProtocol(JSON.stringify(document)), certificate(document, []), options);
}

describe('claims', () => {
  test.each<[Partial<ProtocolDocument>, CheckOptions, string[]]>([
    [{}, {}, SIX.slice(0, 3)],
    [{ claims: [own] }, {}, ['p']],
    [{ claims: [own] }, { all: true }, ['p', ...SIX]],
    [{}, { claims: ['can-finish'] }, ['can-finish']],
    [{ version: 2 }, {}, SIX],
    [{ version: 2, claims: [] }, {}, SIX],
    [{ version: 2, claims: [own, 'can-finish', 'progress'] }, {}, [...SIX, 'p', 'can-finish']],
    [{ version: 2, except: ['progress', 'deadlock-free'] }, {}, [...SIX.slice(1, 4), SIX[5]]],
    [{ version: 2, except: ['eventual-reception'] }, { all: true }, SIX],
    [{ version: 2, except: ['progress'] }, { claims: ['progress', 'progress'] }, ['progress']],
    [{ version: 2, claims: [own] }, { claims: ['p'], all: true }, ['p', ...SIX]],
  ])('%j with %j', (change, options, names) => {
    const results = examined(change, options);
    expect(results.map(({ name }) => name)).toEqual(names);
    const left = SIX.filter((name) => !names.includes(name));
    expect(describeUnexamined(results)).toEqual(
      left.length > 0 ? [`note: not examined: ${left.join(', ')} (--all adds them)`] : [],
    );
  });

  test('a version 1 claim that is called `progress` is never taken for the built-in one', () => {
    const change = { claims: [{ ...own, name: 'progress' }] };
    const document = { ...protocol(machines), ...change };
    const results = check(parseProtocol(JSON.stringify(document)), outlined(document, 'progress', [{}]));
    expect(results.flatMap(describeResult)).toEqual(['proved   progress: no reachable state violates it']);
    expect(describeUnexamined(results)[0]).toContain('progress');
    expect(() => examined(change, { all: true })).toThrow(/--all.*"progress"/);
  });

  test.each(['progress', 'eventual-reception', 'can-finish', 'home'])(
    'a proof of %s says "can", not "will"',
    (claim) => {
      const document = protocol({ A: ['s'] }, { capacity: {}, claims: [{ name: 'home', canAlwaysReach: [{}] }] });
      const proof = outlined(document, claim, [{ pieces: [['s']] }]);
      const [result] = check(parseProtocol(JSON.stringify(document)), proof, { claims: [claim] });
      expect(describeResult(result)[0]).toMatch(/^proved .* can always .*can, not \w+ will/);
    },
  );
});

describe('rules', () => {
  const document = protocol(
    { ...machines, C: ['x x'], D: ['p d?a p'] },
    { capacity: {}, claims: [{ name: 'home', canAlwaysReach: [{}] }] },
  );
  const parsed = parseProtocol(JSON.stringify(document));
  const start = { A: 's', B: 'u', C: 'x', D: 'p' };
  const hang = { ...run('progress', start, []), part: 'machine D' };
  const proving = (...outlines: Outline[]) => outlined(document, 'deadlock-free', outlines);
  const all = 's u x p | t u x p c=a | t v x p';
  const order = ['A', 'B', 'C', 'D', 'c'];

  test.each([
    ['relations', proving({})],
    ['relations by-cases', proving({ covers: [{ when: { machine: 'C', states: ['x'] } }] })],
    ['relations synchronous', proving({ synchronous: ['c'], table: 's u x p | t v x p' })],
    ['relations hiding', proving({ machines: ['C'], table: 'x' })],
    ['relations priorities', proving({ trees: { 't v x p': ['C'] } })],
    ['relations folded', proving({ order, blocked: [[['C'], null]] })],
    ['relations hiding folded', proving({ machines: ['C'], order: ['C'], table: 'x', blocked: [[['C'], null]] })],
    ['relations ranks', outlined(document, 'home', [{ pieces: all.split(' | ').map((state) => [state]) }])],
    ['run relations', outlined(document, 'progress', [{ run: hang }])],
    ['run relations folded', outlined(document, 'progress', [{ run: hang, order }])],
    ['run relations hiding', outlined(document, 'progress', [{ run: hang, machines: ['D'], table: 'p' }])],
  ])('a verdict by %s needs each of them and no other', (names, evidence) => {
    const needed = names.split(' ');
    const claims = [evidence.runs[0]?.claim ?? evidence.proofs[0].covers[0].claim];
    const verdict = evidence.runs.length > 0 ? 'refuted' : 'proved';
    expect(check(parsed, evidence, { claims, rules: needed })).toMatchObject([{ verdict, rules: needed }]);
    for (const rule of needed) {
      const rules = RULES.filter((other) => other !== rule);
      expect(check(parsed, evidence, { claims, rules })).toMatchObject([
        { rejection: { obligation: 'rules', reason: expect.stringContaining(rule) } },
      ]);
    }
  });

  test('each claim has its own rules, even where two share a proof', () => {
    const covers = [{}, { claim: 'never-stuck' }];
    const evidence = proving({ machines: ['C'], table: 'x', covers }, { covers: [{ claim: 'no-unexpected-message' }] });
    const claims = ['deadlock-free', 'never-stuck', 'no-unexpected-message', 'progress'];
    const used = check(parsed, evidence, { claims }).map(({ rules }) => rules?.join());
    expect(used).toEqual(['relations,hiding', 'relations,hiding', 'relations', '']);
    const verdicts = check(parsed, evidence, { claims, rules: ['relations'] }).map(({ verdict }) => verdict);
    expect(verdicts).toEqual(['rejected', 'rejected', 'proved', 'unknown']);
  });

  test('a misspelt rule is an error, a repeated one is not, and an empty list allows none', () => {
    const judged = (rules: string[]) => check(parsed, proving({}), { claims: ['deadlock-free'], rules })[0].verdict;
    expect(() => judged(['relations', 'rank'])).toThrow(/--rules.*ranks/);
    expect([judged(['relations', 'relations']), judged([])]).toEqual(['proved', 'rejected']);
  });
});
