// Refutations of "can always" claims: a run, and a table of what can happen afterwards.
import { describe, expect, test } from 'vitest';
import { describeResult } from '../../checker/index.ts';
import type { Extras } from '../support/build.ts';
import { judge, run } from '../support/certificates.ts';
import type { Outline } from '../support/outlines.ts';
import { asking, expectAccepted, expectStopped, type Machines, type Question, written } from './verdicts.ts';

function hang({ document, claim }: Question, part: string, steps: string[], afterwards: Outline = {}): Outline {
  const start = Object.fromEntries(document.machines.map(({ name, initial }) => [name, String(initial)]));
  return { ...afterwards, run: { ...run(claim, start, steps), part } };
}

/** The part is said to be out of reach from the start. */
function expectFromStart(expected: string, question: Question, part: string, afterwards?: Outline) {
  const outline = hang(question, part, [], afterwards);
  if (expected === 'refuted') expectAccepted(question, outline);
  else expectStopped(expected, question, outline);
}
const IDLER = ['x x'];

describe('the run and its table', () => {
  const taking = (message: string) => asking('progress', { A: ['s c!a t'], B: [`u c?${message} v`], C: IDLER });
  const [sound, hanging] = [taking('a'), taking('b')];
  const sent = ['A s c!a t'];

  test('a hang beside a machine that loops is refuted, with its part and its last state', () => {
    const outline = hang(hanging, 'machine B', sent, { table: 't u x c=a' });
    expectAccepted(hanging, outline);
    const [result] = judge(hanging.document, written(hanging, outline), 'progress');
    const end = { state: { A: 't', B: 'u', C: 'x' }, content: { c: ['a'] } };
    expect(result).toMatchObject({ part: 'machine B', end, trace: { length: 1 }, rules: ['run', 'relations'] });
    expect(describeResult(result)[0]).toContain('a run of length 1 leads to a hang');
  });

  test('the run can happen', () => {
    expectStopped('run', sound, hang(sound, 'machine B', ['A s t'], { table: 't u x' }));
  });

  test('the table holds the last state of the run, with its messages', () => {
    expectStopped('initial', sound, hang(sound, 'machine B', sent, { table: 't u x' }));
    expectStopped('initial', sound, hang(sound, 'machine B', [], { table: 't u x' }));
  });

  test('the messages are in their order and their channels', () => {
    const question = asking('progress', { A: ['r d!b s', 's c!a t', 't c!b w'], B: ['u c?a v'] });
    const steps = ['A r d!b s', 'A s c!a t', 'A t c!b w'];
    for (const table of ['w u c=ba d=b', 'w u c=b d=ab', 'w u c=b d=b', 'w u d=b'])
      expectStopped('initial', question, hang(question, 'machine B', steps, { table }));
  });

  test('a message in a channel that the order leaves out is not in the table', () => {
    const evidence = written(sound, hang(sound, 'machine B', sent, { order: ['A', 'B', 'C'], table: 't u x' }));
    expectStopped('initial', sound, evidence);
    expect(judge(sound.document, evidence, 'progress')).toMatchObject([{ rejection: { content: { c: ['a'] } } }]);
  });

  test('a message that has been received is gone', () => {
    const question = asking('progress', { A: ['s c!a t'], B: ['u c?a v', 'v c?a v'] });
    expectAccepted(question, hang(question, 'machine B', [...sent, 'B u c?a v'], { table: 't v' }));
  });

  test('the table is closed under steps', () => {
    expectStopped('step', sound, hang(sound, 'machine B', [], { table: 's u x' }));
  });

  test('a forgotten channel is empty in the table', () => {
    const question = asking({ canAlwaysReach: [{ states: { A: 's' } }] }, { A: ['s c!a t'], B: ['u c?b v'] });
    expectAccepted(question, hang(question, 'target', sent, { machines: ['A'], table: 't' }));
  });

  test.each(['machine Z', 'channel c', 'target', ''])('"%s" is no part of progress', (part) => {
    expectStopped('run', sound, hang(sound, part, []));
  });

  test('a run alone refutes nothing', () => {
    const bare = written(sound, hang(sound, 'machine B', []));
    expectStopped('run', sound, { ...bare, runs: [{ ...bare.runs[0], afterwards: undefined }] });
    expectStopped('run', sound, { ...bare, runs: [{ ...bare.runs[0], part: undefined }] });
  });

  test('a table does not excuse a run against another kind of claim from ending in a violation', () => {
    const question = { ...sound, claim: 'never-stuck' };
    expectStopped('run', question, hang(question, 'machine B', []));
  });
});

describe('progress', () => {
  const [none, one] = [{ capacity: { c: 0 } }, { capacity: { c: 1 } }];
  const resting = { final: { B: ['u', 'v'] } };

  test.each<[string, string, Machines, Extras?]>([
    ['it waits', 'refuted', { A: ['s c?a s'] }],
    ['it is final', 'exclusion', { A: ['s c?a s'] }, { final: { A: ['s'] } }],
    ['it spins in front of a receive', 'refuted', { A: ['s s', 's c?a s'] }],
    ['it spins with no receive ahead', 'exclusion', { A: ['s s'] }],
    ['it can receive', 'exclusion', { A: ['s c?a s'], B: ['u c!a u'] }, one],
    ['another message is at the head', 'refuted', { A: ['s c?a s'], B: ['u c!b v'] }],
    ['it can take one of its messages', 'exclusion', { A: ['s d?b s', 's c?a s'], B: ['u c!a u'] }, one],
    ['it can lose a message', 'exclusion', { A: ['s c!a s'] }, { ...none, lossy: ['c'] }],
    ['it has a receiver', 'exclusion', { A: ['s c!a s'], B: ['u c?a u'] }, none],
    ['it has a sender', 'exclusion', { A: ['s c?a s'], B: ['u c!a u'] }, none],
    ['it has no receiver', 'refuted', { A: ['s c!a s'], B: ['u c?b u'] }, none],
    ['it has no sender', 'refuted', { A: ['s c?a s'], B: ['u c!b u'] }, none],
  ])('%s', (_, expected, machines, extras) =>
    expectFromStart(expected, asking('progress', machines, extras), 'machine A'),
  );

  test('a send is possible on an empty channel', () => {
    const served = asking('progress', { A: ['s c!a s'], B: ['u c?a u'] }, one);
    expectFromStart('exclusion', served, 'machine A');
  });

  test('a send is not possible on a full channel', () => {
    const question = asking('progress', { A: ['s c!a s'] }, { capacity: { c: 2 } });
    const after = (count: number) => Array(count).fill('A s c!a s');
    expectAccepted(question, hang(question, 'machine A', after(2), { table: 's c=aa' }));
    const early = written(question, hang(question, 'machine A', after(1), { table: 's c=a | s c=aa' }));
    expect(judge(question.document, early, 'progress')).toMatchObject([{ rejection: { content: { c: ['a'] } } }]);
  });

  test('a hidden machine may be final', () => {
    expectFromStart('exclusion', asking('progress', { A: ['s'], C: IDLER }), 'machine A', {
      machines: ['C'],
      table: 'x',
    });
  });

  test.each([
    ['s c!a s', 'u c?a u', none],
    ['s c?a s', 'u c!a u', none],
    ['s c?a s', 'u c!a u', one],
    ['s c!a s', 'u c?a u', one],
  ])('the move %s may be served by a hidden machine with %s, at %j', (own, other, extras) => {
    const question = asking('progress', { A: [own], B: [other] }, extras);
    expectFromStart('exclusion', question, 'machine A', { machines: ['A'], table: 's' });
  });

  test('a hidden machine at the same end is no partner', () => {
    const question = asking('progress', { A: ['s c!a s'], B: ['u c!a u'] }, none);
    expectFromStart('refuted', question, 'machine A', { machines: ['A'], table: 's' });
  });

  describe('with priorities', () => {
    test('the machine must be active', () => {
      const question = asking('progress', { A: ['s t', 's c?a t'], C: IDLER });
      expectFromStart('necessary', question, 'machine A', { table: 's x', trees: { 's x': ['C'] } });
    });

    test('an empty channel whose writer is active keeps it waiting', () => {
      const question = asking('progress', { A: ['s c?a t'], B: ['u u', 'v c!a v'], C: IDLER });
      expectFromStart('refuted', question, 'machine A', { table: 's u x', trees: { 's u x': ['A', 'B'] } });
    });

    test('a machine that may become its partner must be active', () => {
      const machines = { A: ['s c!a s'], B: ['u v', 'v c?a v'], H: ['h', 'k c!a k'] };
      const question = asking('progress', machines, { ...none, ...resting });
      expectFromStart('necessary', question, 'machine A', {
        machines: ['A', 'B'],
        table: 's u',
        trees: { 's u': ['A'] },
      });
    });
  });
});

describe('eventual-reception', () => {
  const reception = (reader: string[]) => asking('eventual-reception', { A: ['s c!a t'], B: reader, C: IDLER });
  const afterSend = (question: Question, afterwards: Outline) => hang(question, 'channel c', ['A s c!a t'], afterwards);

  test.each([['u c?b u'], ['u d?a u'], ['u', 'v c?a v'], ['u']])('nobody takes the head beside %s', (...reader) => {
    expectAccepted(reception(reader), afterSend(reception(reader), { table: 't u x c=a' }));
  });

  test('an empty channel is the target', () => {
    expectFromStart('exclusion', asking('eventual-reception', { A: ['s c?a s'] }), 'channel c');
  });

  test('so is a head that can be taken, even if the channel is never empty', () => {
    const question = asking('eventual-reception', { A: ['r c!a s', 's c!a t', 't c?a s'] });
    expectStopped('exclusion', question, hang(question, 'channel c', ['A r c!a s'], { table: 's c=a | t c=aa' }));
  });

  test('a forgotten channel may be empty', () => {
    const question = reception(['u c?a u']);
    expectStopped('exclusion', question, afterSend(question, { machines: ['A'], table: 't' }));
  });

  test('a reader that is not active may come to take the head', () => {
    const question = reception(['u v', 'v c?a v']);
    for (const tree of [['C'], { test: 'c', head: { a: ['A', 'C'] } }])
      expectStopped('necessary', question, afterSend(question, { table: 't u x c=a', trees: { 't u x': tree } }));
    const never = reception(['u u', 'v c?a v']);
    const trees = { 't u x': { test: 'c', head: { a: ['B'] } } };
    expectAccepted(never, afterSend(never, { table: 't u x c=a', trees }));
  });
});

describe('can-finish and canAlwaysReach', () => {
  test.each<[string, Machines, Extras?]>([
    ['exclusion', { A: ['s c!a t'], B: ['u c?a v'] }],
    ['refuted', { A: ['s c!a t'], B: ['u'] }],
    ['refuted', { A: ['s t'], B: ['u u'] }],
  ])('%s: %j', (expected, machines) => expectFromStart(expected, asking('can-finish', machines), 'target'));

  test('the table excludes every alternative', () => {
    const home = (word: string) =>
      asking({ canAlwaysReach: [{ states: { A: 'z' } }, { channels: { c: word } }] }, { A: ['s c!a t', 'z'] });
    expectFromStart('exclusion', home('a'), 'target');
    expectFromStart('refuted', home('a a'), 'target');
    expectStopped('run', home('a'), hang(home('a'), 'alternative 1', []));
  });

  test('an unbounded channel that only grows is never empty again', () => {
    const question = asking({ canAlwaysReach: [{ channels: { c: '()' } }] }, { A: ['s c!a s'] });
    expectAccepted(question, hang(question, 'target', ['A s c!a s'], { table: 's c=aa*' }));
  });
});
