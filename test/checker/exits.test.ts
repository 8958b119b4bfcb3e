// The obligation `exit`: the target of each "can always" claim holds where its ranks end, and lasts.
import { describe, test } from 'vitest';
import type { PatternDocument, Words } from '../../shared/documents.ts';
import type { Extras } from '../support/build.ts';
import { type Outline, type Piece, spell } from '../support/outlines.ts';
import { Plain } from '../support/plain.ts';
import { asking, expectAccepted, expectOutcome, expectStopped, type Machines, type Question } from './verdicts.ts';

/** Every state of the table is an exit. */
const exits = (table: string, more?: Outline): Outline => ({
  table,
  pieces: table.split(' | ').map((state) => [state]),
  ...more,
});
function everywhere({ document }: Question, more?: Outline): Outline {
  const { reached } = new Plain(document).search(100, []);
  return exits(reached.map((global) => spell(document, global)).join(' | '), more);
}
function expectEverywhere(accepted: boolean, question: Question, more?: Outline) {
  if (accepted) expectAccepted(question, everywhere(question, more));
  else expectStopped('exit', question, everywhere(question, more));
}
const IDLER = ['x x'];

describe('progress', () => {
  const [none, one] = [{ capacity: { c: 0 } }, { capacity: { c: 1 } }];
  test.each<[string, boolean, Machines, Extras?]>([
    ['a machine waits beside one that loops', false, { C: IDLER, A: ['s c?a s'] }],
    ['it waits in a final state', true, { C: IDLER, A: ['s c?a s'] }, { final: { A: ['s'] } }],
    ['it has ended in a state that is not final', false, { A: ['s'] }, { final: { A: [] } }],
    ['it can receive', true, { A: ['s c!a t', 't c?a v'] }, { final: { A: ['s', 'v'] } }],
    ['another message is at the head', false, { A: ['s c!b t', 't c?a v'] }, { final: { A: ['s', 'v'] } }],
    ['one of two receives is enough', true, { A: ['s c!a t', 't d?a v', 't c?a v'] }, { final: { A: ['s', 'v'] } }],
    ['it spins in front of a receive', false, { A: ['s s', 's c?a t'] }],
    ['it sends in front of a receive', false, { A: ['s d!a s', 's c?a t'] }, { capacity: { d: 0 }, lossy: ['d'] }],
    ['it spins, and its receives are behind it', true, { A: ['s s', 't c?a s'] }],
    ['it sends until the channel is full', false, { A: ['s c!a s'] }, one],
    ['it sends, and may lose what does not fit', true, { A: ['s c!a s'] }, { ...one, lossy: ['c'] }],
    ['it sends no more than fits', true, { A: ['s c!a t', 't c!a v'] }, { capacity: { c: 2 } }],
    ['it has a partner', true, { A: ['s c!a s'], B: ['u c?a u'] }, none],
    ['it has no partner for its send', false, { A: ['s c!a s'], B: ['u c?b u'] }, { ...none, final: { B: ['u'] } }],
    ['it has no partner for its receive', false, { A: ['s c!a s'], B: ['u c?b u'] }, { ...none, final: { A: ['s'] } }],
    ['it would be its own partner', false, { A: ['s c!a s', 's c?a s'] }, none],
  ])('%s', (_, accepted, machines, extras) => expectEverywhere(accepted, asking('progress', machines, extras)));

  test('a receive counts however far ahead it is', () => {
    const pieces: Piece[] = [['s'], ['v', 1, 'A', 0], ['u', 2, 'A', 1], ['t', 3, 'A', 2]];
    const loop = ['s t', 't u', 'u v', 'v s'];
    expectStopped('exit', asking('progress', { A: [...loop, 'v c?a s'] }), { pieces });
    expectAccepted(asking('progress', { A: loop }), { pieces });
  });

  test('a hidden machine may be anywhere', () => {
    expectStopped('exit', asking('progress', { C: IDLER, A: ['s c?a s'] }), exits('x', { machines: ['C'] }));
  });

  test('a receive on a forgotten channel may wait, and a send only if there is a capacity', () => {
    const outlines = [
      exits('s', { machines: ['A'], covers: [{ parts: ['machine A'] }] }),
      exits('h', { machines: ['H'], covers: [{ parts: ['machine H'] }] }),
    ];
    const beside = (move: string, extras?: Extras) => asking('progress', { A: [move], H: ['h', 'k c!a k'] }, extras);
    expectStopped('exit', beside('s c?a s'), outlines);
    expectStopped('exit', beside('s c!a s', one), outlines);
    expectAccepted(beside('s c!a s'), outlines);
  });

  test('a machine that is not active may leave its final state', () => {
    const question = asking('progress', { C: IDLER, A: ['s t', 't c?a t'] }, { final: { A: ['s'] } });
    expectStopped('exit', question, exits('x s', { trees: { 'x s': ['C'] } }));
  });

  test('a partner that is not active may leave', () => {
    const machines = { A: ['s c!a s'], B: ['u c?a u', 'u v'], H: ['h', 'k c?a k'] };
    const extras = { ...none, final: { B: ['u', 'v'] } };
    const others = exits('u h | v h', { machines: ['B', 'H'], covers: [{ parts: ['machine B', 'machine H'] }] });
    const outline = (...active: string[]) =>
      exits('s u', { machines: ['A', 'B'], trees: { 's u': active }, covers: [{ parts: ['machine A'] }] });
    expectStopped('exit', asking('progress', machines, extras), [outline('A'), others]);
    const staying = asking('progress', { ...machines, B: ['u c?a u', 'v'] }, extras);
    expectAccepted(staying, [outline('A', 'B'), others]);
  });

  test('each machine is a part', () => {
    const question = asking('progress', { C: IDLER, A: ['s c?a s'] });
    expectStopped('coverage', question, everywhere(question, { covers: [{ parts: ['machine C', 'machine Z'] }] }));
    expectStopped('exit', question, everywhere(question, { covers: [{ parts: ['machine A', 'machine C'] }] }));
  });

  test('a cover by ranks has no `when`', () => {
    const question = asking('progress', { C: IDLER });
    expectOutcome('coverage', question, everywhere(question, { covers: [{ when: { machine: 'C', states: ['x'] } }] }));
  });
});

describe('eventual-reception', () => {
  const sender = ['s c!a t'];
  const reception = (machines: Machines, extras?: Extras) => asking('eventual-reception', machines, extras);

  test.each<[string, boolean, Machines]>([
    ['the reader can take the head', true, { B: ['u c?a v'] }],
    ['one of two readers can', true, { B: ['u c?b v'], C: ['x c?a y'] }],
    ['there is no reader', false, {}],
    ['the reader takes another message', false, { B: ['u c?b v'] }],
    ['it takes that message on another channel', false, { B: ['u d?a v', 'v c?a v'] }],
    ['it takes it in another state', false, { B: ['u', 'v c?a v'] }],
  ])('%s', (_, accepted, readers) => expectEverywhere(accepted, reception({ A: sender, ...readers })));

  test('to send the message is not to take it', () => {
    expectEverywhere(false, reception({ A: ['s c!a s', 't c?a t'] }, { capacity: { c: 1 } }));
  });

  test('a forgotten channel may hold any message, unless a visible reader takes them all', () => {
    const hidden = exits('u', { machines: ['B'] });
    expectStopped('exit', reception({ A: sender, B: ['u c?b u'] }), hidden);
    expectStopped('exit', reception({ A: sender, B: ['u', 'v c?a v'] }), exits('s | t', { machines: ['A'] }));
    expectAccepted(reception({ A: [...sender, 'w c?a w'], B: ['u', 'v c?a v'] }, { capacity: { c: 0 } }), hidden);
    expectAccepted(reception({ A: ['s c!a s', 's c?a s'], H: ['h', 'k c?a k'] }), exits('s', { machines: ['A'] }));
  });

  test('an empty channel stays so only while its writers stand still, or if it can hold nothing', () => {
    const outline = exits('s x', { trees: { 's x': ['C'] } });
    expectStopped('exit', reception({ A: sender, C: IDLER }), outline);
    expectAccepted(reception({ A: sender, C: IDLER }, { capacity: { c: 0 } }), outline);
    expectAccepted(reception({ A: ['s t'], C: [...IDLER, 'y c!a y'] }), outline);
  });

  test('a reader that is not active may turn away', () => {
    const question = reception({ A: [...sender, 't t'], B: ['u c?a u', 'u v'] });
    const trees = { 's u': ['A'], 't u': ['A'] };
    expectStopped('exit', question, exits('s u | t u c=a', { trees }));
  });

  test('each leaf of an exit is tested, with its own heads and machines', () => {
    const outline = (reader: string) =>
      exits('s u | s u c=a', { trees: { 's u': { test: 'c', empty: ['A'], head: { a: [reader] } } } });
    expectAccepted(reception({ A: ['s c!a s'], B: ['u c?a u'] }), outline('B'));
    expectStopped('exit', reception({ A: ['s c!a s'], B: ['u u'] }, { capacity: { c: 1 } }), outline('B'));
  });

  test('each channel is a part', () => {
    const question = reception({ A: sender }, { channels: ['d'] });
    expectStopped('coverage', question, everywhere(question, { covers: [{ parts: ['channel d'] }] }));
  });
});

describe('can-finish', () => {
  test.each<[string, boolean, Machines, Extras?]>([
    ['all are final', true, { A: ['s'], B: ['u c?a u'] }, { final: { B: ['u'] } }],
    ['one is not', false, { A: ['s'], B: ['u c?a u'] }],
    ['a message is left', false, { A: ['s c!a t'] }, { final: { A: ['s', 't'] }, channels: ['d'] }],
  ])('%s', (_, accepted, machines, extras) => expectEverywhere(accepted, asking('can-finish', machines, extras)));

  test('no machine is hidden, and the claim has its one part', () => {
    const question = asking('can-finish', { A: ['s'], C: IDLER });
    expectStopped('exit', question, exits('s', { machines: ['A'] }));
    expectStopped('coverage', question, everywhere(question, { covers: [{ parts: ['machine A'] }] }));
    expectEverywhere(true, asking('can-finish', { A: ['s'] }), { covers: [{ parts: ['target'] }] });
  });
});

type Alternatives = NonNullable<PatternDocument['canAlwaysReach']>;
const home = (machines: Machines, ...canAlwaysReach: Alternatives) => asking({ canAlwaysReach }, machines);

describe('canAlwaysReach', () => {
  test('every machine that it names is in one of its states', () => {
    expectEverywhere(false, home({ C: IDLER, A: ['s t'] }, { states: { C: 'x', A: 's' } }));
    expectEverywhere(true, home({ C: IDLER, A: ['s t'] }, { states: { C: 'x', A: ['s', 't'] } }));
  });

  const [hiding, ignoring] = [exits('x', { machines: ['C'] }), exits('x s', { trees: { 'x s': ['C'] } })];
  test.each([hiding, ignoring])('what it names is out of reach of hidden and idle machines: %#', (outline) => {
    expectStopped('exit', home({ C: IDLER, A: ['s t'] }, { states: { A: 's' } }), outline);
    expectStopped('exit', home({ C: IDLER, A: ['s c!a t'] }, { channels: { c: '()' } }), outline);
    expectAccepted(
      home({ C: [...IDLER, 'y c!a y'], A: ['s t'] }, { states: { C: 'x' }, channels: { c: '(())' } }),
      outline,
    );
  });

  test('a reader that is not active may take the word away', () => {
    const question = home({ A: ['s c!a t', 't t'], B: ['u c?a v'] }, { channels: { c: 'a' } });
    expectStopped('exit', question, {
      table: 's u | t u c=a',
      trees: { 's u': ['A'], 't u': ['A'] },
      pieces: [['t u c=a'], ['s u', 1, 'A c!a', 0]],
      covers: [
        {
          words: [
            {
              c: [
                [false, { a: 1 }],
                [true, {}],
              ],
            },
          ],
        },
      ],
    });
  });

  test('without `words`, only the empty content is known to match', () => {
    expectEverywhere(false, home({ A: ['s c!a t'] }, { channels: { c: '()' } }));
    expectEverywhere(false, home({ A: ['s', 't c!a t'] }, { channels: { c: 'a' } }));
    expectEverywhere(false, home({ A: ['s', 't constructor!a t'] }, { channels: { ['constructor' as string]: 'a' } }));
  });

  test('one alternative must hold in full, throughout an exit', () => {
    const machines = { A: ['s c!a t'] };
    expectEverywhere(true, home(machines, { channels: { c: '()' } }, { states: { A: 't' } }));
    const crossed = home(machines, { states: { A: 's' } }, { states: { A: 't' }, channels: { c: '()' } });
    expectEverywhere(false, crossed);
  });

  test('an exit answers only for what it owns', () => {
    const question = home({ A: ['s', 't c!a t'] }, { channels: { c: '()' } }, { channels: { c: 'a' } });
    const covers = [
      {
        words: [
          {},
          {
            c: [
              [false, { a: 1 }],
              [true, {}],
            ],
          },
        ] as Record<string, Words>[],
      },
    ];
    expectAccepted(question, exits('s | s c=a', { covers }));
    expectOutcome('exit', question, { table: 's | s c=a', pieces: [['s | s c=a']], covers });
  });
});

describe('words', () => {
  /** States such as `a1 b2`, or `+ a0` if it accepts. */
  function automaton(...states: string[]): Words {
    const edges = (state: string) => [...state.matchAll(/(\w)(\d)/g)].map(([, message, to]) => [message, Number(to)]);
    return states.map((state) => [state.startsWith('+'), Object.fromEntries(edges(state))]);
  }

  /** A machine puts the word in the channel and ends. That is the one exit. */
  function ending(word: string, expression: string, words: Words): [Question, Outline] {
    const moves = [...word].map((message, at) => `${at} c!${message} ${at + 1}`);
    const machine = ['0', ...moves, 'x c!a x', 'x c!b x'];
    const stateAt = (length: number) => `${length} c=${word.slice(0, length)}`;
    const steps = [...word]
      .toReversed()
      .map((message, at): Piece => [stateAt(word.length - at - 1), at, `A c!${message}`, at]);
    const question = home({ A: machine }, { states: { A: String(word.length) }, channels: { c: expression } });
    return [question, { pieces: [[stateAt(word.length)], ...steps], covers: [{ words: [{ c: words }] }] }];
  }

  test.each([
    ['', 'a*', ['+ a0']],
    ['aaa', 'a*', ['+ a0']],
    ['ab', 'a b', ['a1', 'b2', '+']],
    ['abab', '(a b)+', ['a1', 'b2', '+ a1']],
    ['ba', '. a?', ['a1 b1', '+ a2', '+']],
    ['a', 'a | b b', ['a1', '+']],
    ['a', 'a', ['a1 b2', '+', 'a2', '+ a9']],
  ])('%j matches %s by %j', (word, expression, states) => {
    expectAccepted(...ending(word, expression, automaton(...states)));
  });

  test.each([
    ['they do not accept a prefix', 'a', 'a b', ['a1', 'b2', '+']],
    ['they lack an edge', 'ba', 'a*', ['+ a0']],
    ['they lack an edge after a match', 'ab', 'a', ['a1', '+']],
    ['they do not accept the empty word', '', 'a', ['a1', '+']],
    ['they accept the empty word', '', 'a', ['+ a1', '+']],
    ['they accept another message', 'b', 'a', ['a1 b1', '+']],
    ['they accept another message first', 'a', 'b', ['a1 b1', '+']],
    ['they accept a longer word', 'aa', 'a', ['a1', '+ a1']],
    ['they return to their start', 'aa', 'a?', ['+ a0']],
    ['they return to their start with other points', 'ab', 'b', ['a0 b1', '+']],
    ['two paths meet with different points', 'ab', 'a a | b b', ['a1 b1', 'a2 b2', '+']],
    [
      'a longer path takes points from a state that has been tested',
      'bbab',
      'a a b | b b a',
      ['a1 b4', 'a2', 'b3', '+', 'b5', 'a2'],
    ],
    ['they lead to a state that does not exist', 'b', 'a', ['a1 b2', '+']],
    ['they have no state', 'b', 'a', []],
  ])('%s', (_, word, expression, states) => expectStopped('exit', ...ending(word, expression, automaton(...states))));

  test('they replace the test for `()`', () => {
    expectStopped('exit', ...ending('a', '()', automaton('+ a0')));
    expectAccepted(...ending('', '()', automaton('+')));
  });

  test('a minimised automaton may not pass', () => {
    expectOutcome('exit', ...ending('aa', 'a a | b a', automaton('a1 b1', 'a2', '+')));
    expectAccepted(...ending('aa', 'a a | b a', automaton('a1 b3', 'a2', '+', 'a2')));
  });

  test('they speak of their own channel and alternative', () => {
    const machines = { A: ['s', 't c!a t', 't d!a t'] };
    const any = automaton('+ a0');
    const [first, second] = [{ channels: { c: 'a*', d: 'a' } }, { channels: { d: 'a a' } }];
    expectEverywhere(false, home(machines, first), { covers: [{ words: [{ c: any }] }] });
    expectEverywhere(false, home(machines, first), { covers: [{ words: [{ c: any, d: automaton('a1', '+') }] }] });
    const either = home(machines, second, { channels: { c: 'a*' } });
    expectEverywhere(true, either, { covers: [{ words: [{}, { c: any }] }] });
    expectOutcome('exit', either, everywhere(either, { covers: [{ words: [{ c: any }] }] }));
  });
});
