// Each table that is rejected for a false claim is consistent and excludes it: only the side condition stops it.
import { describe, expect, test } from 'vitest';
import type { Cover, PatternDocument, ProtocolDocument, Tree } from '../../shared/documents.ts';
import { protocol } from '../support/build.ts';
import { certificate, judge, outcome, type Sketch } from '../support/certificates.ts';
import type { Outline } from '../support/outlines.ts';
import { Plain } from '../support/plain.ts';
import { asking, expectAccepted, expectStopped, written } from './verdicts.ts';

type Never = NonNullable<PatternDocument['never']>[0];
const claiming = (machines: Record<string, string[]>, never: Never) =>
  protocol(machines, { claims: [{ name: 'p', never: [never] }] });
const isFalse = (document: ProtocolDocument, claim = 'p') => new Plain(document).search(500).shortest.has(claim);
function verdict(
  document: ProtocolDocument,
  table: Sketch['table'],
  claim = 'p',
  machines?: string[],
  covers: (string | Cover)[] = [claim],
) {
  return outcome(document, certificate(document, [{ covers, table, machines }]), claim);
}
const head = (channel: string, message: string, tree: Tree): Tree => ({ test: channel, head: { [message]: tree } });

describe('cases', () => {
  const stream = protocol({ A: ['s c!a s', 's c!b s'], B: ['u c?a u', 'u c?b u'] });
  const split = (tree: Tree) => verdict(stream, [['s u', [{}, { c: 'a' }, { c: 'b' }], tree]], 'never-stuck');
  const full = { test: 'c', empty: ['A'], head: { a: ['B'], b: ['B'] } };

  test.each<[string, Tree, string]>([
    ['receivers first keep an unbounded channel short', full, 'proved'],
    ['a branch for a message that is never sent', { ...full, head: { ...full.head, z: [] } }, 'proved'],
    ['no branch for the empty channel', { ...full, empty: undefined }, 'cases'],
    ['no branch for a message', { ...full, head: { a: ['B'] } }, 'cases'],
    ['no branches', { test: 'c' }, 'cases'],
    ['an empty leaf', [], 'cases'],
    ['an unknown machine', ['Z'], 'cases'],
    ['an unknown channel', { ...full, test: 'z' }, 'cases'],
    ['a channel tested twice', { ...full, empty: full }, 'cases'],
    ['the sender let loose', { ...full, head: { a: ['A'], b: ['B'] } }, 'step'],
  ])('%s', (_, tree, expected) => expect(split(tree)).toBe(expected));

  test('a leaf follows the receive of its own head', () => {
    const document = claiming({ A: ['s c!a t'], B: ['u c?b w', 'u c?a v'] }, { states: { B: 'v' } });
    expect(
      verdict(document, [
        ['s u', [{}]],
        ['t u', [{ c: 'a' }], head('c', 'a', ['B'])],
      ]),
    ).toBe('step');
  });

  test('a leaf below two tests does not follow the receive of another head', () => {
    const document = claiming({ A: ['s c!a t', 't c?b v', 't d?a v', 'u c!b u'] }, { states: { A: 'v' } });
    const tree = { test: 'd', empty: { test: 'c', head: { a: ['A'], b: ['A'] } } };
    expect(
      verdict(document, [
        ['s', [{}]],
        ['t', [{ c: 'a' }], tree],
      ]),
    ).toBe('proved');
  });

  test('a test of one channel does not hold up a receive on another, nor a send on the same', () => {
    const receives = claiming({ A: ['s c!a t', 't d!b w', 'w d?b v'] }, { states: { A: 'v' } });
    const sends = claiming({ A: ['s c!a t', 't c!b v'] }, { states: { A: 'v' } });
    expect(
      verdict(receives, [
        ['s', [{}]],
        ['t', [{ c: 'a' }]],
        ['w', [{ c: 'a', d: 'b' }], head('c', 'a', ['A'])],
      ]),
    ).toBe('step');
    expect(
      verdict(sends, [
        ['s', [{}]],
        ['t', [{ c: 'a' }], head('c', 'a', ['A'])],
      ]),
    ).toBe('step');
  });
});

describe('closed', () => {
  test.each<[string, Record<string, string[]>, Never, Sketch['table']]>([
    [
      'a receive on an untested channel needs its writer',
      { A: ['s c!a t'], B: ['u c?a v'] },
      { states: { B: 'v' } },
      [['s u', [{}], ['B']]],
    ],
    [
      'a receive on an empty channel needs its writer',
      { A: ['s c!a t'], B: ['u c?a v'] },
      { states: { B: 'v' } },
      [['s u', [{}], { test: 'c', empty: ['B'] }]],
    ],
    [
      'and all its writers',
      { A: ['s c!a t'], B: ['u c?a v'], C: ['x', 'y c!a y'] },
      { states: { B: 'v' } },
      [['s u x', [{}], ['B', 'C']]],
    ],
    [
      'a send needs the other writers',
      { A: ['s c!a t'], B: ['u c!b v'] },
      { states: { A: 't' }, channels: { c: 'b a' } },
      [
        ['s u', [{}], ['A']],
        ['t u', [{ c: 'a' }]],
        ['t v', [{ c: 'ab' }]],
      ],
    ],
    [
      'a receive needs the other readers',
      { A: ['s c!a t', 't c!b w'], B: ['u c?b v'], C: ['x c?a y'] },
      { states: { B: 'v' } },
      [
        ['s u x', [{}]],
        ['t u x', [{ c: 'a' }], head('c', 'a', ['B'])],
      ],
    ],
  ])('%s', (_, machines, never, table) => {
    expect(isFalse(claiming(machines, never))).toBe(true);
    expect(verdict(claiming(machines, never), table)).toBe('closed');
  });

  test('a send does not need the readers, nor a receive from a filled channel the writers', () => {
    const document = claiming({ A: ['s c!a t', 't t'], B: ['u c?b v'] }, { states: { A: 't', B: 'v' } });
    expect(
      verdict(document, [
        ['s u', [{}], ['A']],
        ['t u', [{ c: 'a' }], head('c', 'a', ['B'])],
      ]),
    ).toBe('proved');
  });
});

describe('necessary', () => {
  const idler = ['x x'];
  test.each<[string, Record<string, string[]>, Never, Sketch['table']]>([
    ['a bystander', { A: ['s t'], C: idler }, { states: { A: 't' } }, [['s x', [{}], ['C']]]],
    [
      'a machine that is in its state already',
      { A: ['s t'], C: idler },
      { states: { A: 't', C: 'x' } },
      [['s x', [{}], ['C']]],
    ],
    [
      'an empty channel whose writer is not active',
      { A: ['s c!a t'], C: [...idler, 'y c?a y'] },
      { channels: { c: 'a' } },
      [['s x', [{}], { test: 'c', empty: ['C'] }]],
    ],
    [
      'an untested channel whose writer is not active',
      { A: ['s c!a t'], C: [...idler, 'y c?a y'] },
      { channels: { c: 'a' } },
      [['s x', [{}], ['C']]],
    ],
    [
      'a head whose reader is not active',
      { A: ['s c!a t', 't t'], B: ['u c?a v'] },
      { states: { A: 't' }, channels: { c: '()' } },
      [
        ['s u', [{}]],
        ['t u', [{ c: 'a' }], head('c', 'a', ['A'])],
      ],
    ],
    [
      'a head that fits',
      { A: ['s c!a t', 't c!b w'], C: [...idler, 'y c?a y'] },
      { channels: { c: 'b? a b' } },
      [
        ['s x', [{}]],
        ['t x', [{ c: 'a' }], head('c', 'a', ['C'])],
      ],
    ],
    [
      'an empty channel that fits',
      { A: ['s t'], C: [...idler, 'y c!a y'] },
      { states: { A: 't' }, channels: { c: 'a*' } },
      [['s x', [{}], { test: 'c', empty: ['C'] }]],
    ],
    [
      'a test of a channel that the claim leaves free',
      { A: ['s t'], C: [...idler, 'y c!a y'] },
      { states: { A: 't' } },
      [['s x', [{}], { test: 'c', empty: ['C'] }]],
    ],
    [
      'one of two channels controlled',
      { A: ['s c!a t'], C: [...idler, 'y d!a y'] },
      { channels: { d: '()', c: 'a' } },
      [['s x', [{}], ['C']]],
    ],
  ])('%s', (_, machines, never, table) => {
    expect(isFalse(claiming(machines, never))).toBe(true);
    expect(verdict(claiming(machines, never), table)).toBe('necessary');
  });

  test('a machine that cannot move is not necessary for blocking', () => {
    const document = protocol({ A: ['s t'], B: ['u c?a v'] });
    for (const claim of ['deadlock-free', 'never-stuck']) {
      expect(isFalse(document, claim)).toBe(true);
      expect(verdict(document, [['s u', [{}], ['B']]], claim)).toBe('necessary');
    }
  });

  test('each covered machine or alternative needs its own reason', () => {
    const document = protocol({ A: ['s c!b t'], B: ['u c?a v'], C: idler });
    expect(isFalse(document, 'no-unspecified-reception')).toBe(true);
    expect(verdict(document, [['s u x', [{}], ['C']]], 'no-unspecified-reception')).toBe('necessary');
    const two = protocol(
      { A: ['s t'], C: [...idler, 'y c!a y'] },
      { claims: [{ name: 'p', never: [{ channels: { c: 'a' } }, { states: { A: 't' } }] }] },
    );
    expect(verdict(two, [['s x', [{}], { test: 'c', empty: ['C'] }]])).toBe('necessary');
  });

  test('the machine of `when` must be active for the goal to be controlled', () => {
    const document = claiming({ A: ['s t'], C: idler }, { states: { C: 'x' } });
    const covers = [{ claim: 'p', when: { machine: 'A', states: ['t'] } }];
    expect(verdict(document, [['s x', [{}], ['C']]], 'p', undefined, covers)).toBe('necessary');
  });

  test.each<[string, Never, Tree]>([
    ['an active machine in another state', { states: { A: 't', C: 'y' } }, ['C']],
    [
      'an empty channel that only the active can fill',
      { states: { A: 't' }, channels: { c: 'a .*' } },
      { test: 'c', empty: ['C'] },
    ],
    ['all that the claim mentions', { states: { C: 'x' }, channels: { c: 'a a' } }, ['C']],
  ])('is met by %s', (_, never, tree) => {
    expect(verdict(claiming({ A: ['s t'], C: [...idler, 'y c!a y'] }, never), [['s x', [{}], tree]])).toBe('proved');
  });
});

describe('hiding', () => {
  const machines = { A: ['s c!a t'], B: ['u c?a v'], C: ['x x', 'y y'] };

  test('a machine that does not matter can be left out', () => {
    expect(verdict(protocol(machines), [['x', [{}]]], 'never-stuck', ['C'])).toBe('proved');
    expect(verdict(protocol(machines), [['', [{}]]], 'no-unspecified-reception', [])).toBe('proved');
  });

  test('a receive from a hidden writer is always possible', () => {
    expect(verdict(claiming(machines, { states: { B: 'v' } }), [['u', [{}]]], 'p', ['B'])).toBe('step');
  });

  test('a channel with a hidden reader is forgotten too', () => {
    const document = claiming(machines, { states: { A: 't' }, channels: { c: '()' } });
    expect(isFalse(document)).toBe(true);
    expect(
      verdict(
        document,
        [
          ['s', [{}]],
          ['t', [{ c: 'a' }, {}]],
        ],
        'p',
        ['A'],
      ),
    ).toBe('exclusion');
    expect(
      verdict(
        document,
        [
          ['s', [{}]],
          ['t', [{ c: 'a' }]],
        ],
        'p',
        ['A'],
      ),
    ).toBe('step');
  });

  test('a forgotten channel may hold anything, and a hidden machine be anywhere', () => {
    expect(verdict(claiming(machines, { channels: { c: 'a' } }), [['x', [{}]]], 'p', ['C'])).toBe('exclusion');
    expect(verdict(claiming(machines, { states: { A: 't' } }), [['x', [{}]]], 'p', ['C'])).toBe('exclusion');
    const refusing = protocol({ A: ['s c!b t'], B: ['u c?a v'] });
    expect(verdict(refusing, [['', [{}]]], 'no-unspecified-reception', [])).toBe('exclusion');
    expect(
      verdict(
        refusing,
        [
          ['u', [{}]],
          ['v', [{}]],
        ],
        'no-unspecified-reception',
        ['B'],
      ),
    ).toBe('exclusion');
  });

  test('a hidden machine may be unfinished, and may leave a message', () => {
    for (const claim of ['deadlock-free', 'never-stuck'])
      expect(verdict(protocol({ A: ['s'], B: ['u c?a v'] }), [['s', [{}]]], claim, ['A'])).toBe('exclusion');
  });

  test('the state of a hidden machine of `when` is not known', () => {
    const covers = ['s', 't'].map((state) => ({ claim: 'p', when: { machine: 'A', states: [state] } }));
    expect(verdict(claiming(machines, { states: { C: 'x' } }), [['x', [{}]]], 'p', ['C'], covers)).toBe('exclusion');
  });

  describe('with priorities', () => {
    test('a forgotten channel cannot be tested, nor a hidden machine be active', () => {
      const document = claiming(machines, { states: { B: 'v' } });
      expect(verdict(document, [['u x', [{}], { test: 'c', empty: ['B'] }]], 'p', ['B', 'C'])).toBe('cases');
      expect(verdict(document, [['u x', [{}], ['A']]], 'p', ['B', 'C'])).toBe('cases');
    });

    test('a receive from a forgotten channel does not show that a machine can move', () => {
      const document = protocol({ A: ['s', 't c!a t'], B: ['u c?a u'], C: ['x y'] });
      expect(isFalse(document, 'never-stuck')).toBe(true);
      expect(verdict(document, [['u x', [{}], ['B']]], 'never-stuck', ['B', 'C'])).toBe('necessary');
    });

    test('a machine that listens only to forgotten channels must be active for its receptions', () => {
      const document = protocol({ A: ['s c!b t'], B: ['u v', 'v c?a v'], C: ['x x'] });
      expect(isFalse(document, 'no-unspecified-reception')).toBe(true);
      expect(verdict(document, [['u x', [{}], ['C']]], 'no-unspecified-reception', ['B', 'C'])).toBe('necessary');
    });

    test('hidden machines and forgotten channels need not be controlled', () => {
      const document = claiming(
        { ...machines, C: ['x x', 'y d!a y'] },
        { states: { A: 't' }, channels: { c: 'a', d: 'a' } },
      );
      expect(verdict(document, [['u x', [{}], ['C']]], 'p', ['B', 'C'])).toBe('proved');
    });
  });
});

// Random certificates seldom break these conditions alone. Each false proof below is whole but for one.

test('closed: a rival writer may get its message in first', () => {
  const question = (on: string) =>
    asking(
      { never: [{ states: { A: 't' }, channels: { c: 'b a' } }] },
      { A: ['s c!a t', 'w c!b w'], B: [`u ${on}!b v`] },
    );
  const outline = (last: string) => ({ table: `s u | t u c=a | t v ${last}`, trees: { 's u': ['A'] } });
  expectStopped('closed', question('c'), outline('c=ab'));
  expectAccepted(question('d'), outline('c=a d=b'));
});

test('closed: a rival reader may take the head, though the leaf has found it', () => {
  const question = (on: string) =>
    asking(
      { never: [{ states: { B: 'v', C: 'y' } }] },
      { A: ['s c!a t', 't c!b w'], B: ['u c?b v'], C: [`x ${on}?a y`] },
    );
  const outline = { table: 's u x | t u x c=a', trees: { 't u x': { test: 'c', head: { a: ['B'] } } } };
  expectStopped('closed', question('c'), outline);
  expectAccepted(question('d'), outline);
});

test('necessary: the machine of `when` may come into its states while the active ones stand still', () => {
  // C reaches y only after A has left s. With H hidden, it seems to get there while A is still in s.
  const question = asking(
    { never: [{ states: { C: 'y' } }] },
    { A: ['s c!a t'], C: ['x c?a y', 'y y'], H: ['h', 'k c!a k'] },
  );
  const when = (state: string) => [{ when: { machine: 'A', states: [state] } }];
  const honest: Outline = { covers: when('s') };
  const forged: Outline = {
    machines: ['A', 'C'],
    table: 's x | s y',
    trees: { 's x': ['C'], 's y': ['C'] },
    covers: when('t'),
  };
  expect(outcome(question.document, written(question, honest), 'p')).toBe('coverage');
  expectStopped('necessary', question, [honest, forged]);
});

test('necessary: each leaf of a tree needs its own reason', () => {
  const question = asking({ never: [{ states: { B: 'v' } }] }, { A: ['s c!a t'], B: ['u c?a v'], C: ['x x'] });
  const trees = { 't u x': { test: 'c', empty: ['A', 'B'], head: { a: ['C'] } } };
  expectStopped('necessary', question, { table: 's u x | t u x c=a', trees });
  const [result] = judge(question.document, written(question, { table: 's u x | t u x c=a', trees }), 'p');
  expect(result).toMatchObject({ rejection: { state: { A: 't', B: 'u', C: 'x' } } });
});

test('step: the test of a leaf alone is not taken for that test with a receive after it', () => {
  const question = asking({ never: [{ states: { A: 'z' } }] }, { A: ['s d?a s', 's z'] }, { channels: ['c'] });
  expectStopped('step', question, { table: 's', trees: { s: { test: 'c', empty: ['A'] } } });
});
