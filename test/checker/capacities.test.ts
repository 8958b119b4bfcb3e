// Capacities under each rule, and the claims of version 2 that single states violate or match.
import { describe, expect, test } from 'vitest';
import { describeResult } from '../../checker/index.ts';
import type { PatternDocument } from '../../shared/documents.ts';
import type { Extras } from '../support/build.ts';
import { judge, run } from '../support/certificates.ts';
import type { Outline } from '../support/outlines.ts';
import {
  asking,
  expectAccepted,
  expectOutcome,
  expectStopped,
  holds,
  type Machines,
  type Question,
  written,
} from './verdicts.ts';

type Never = NonNullable<PatternDocument['never']>[0];
const never = (alternative: Never, machines: Machines, extras?: Extras) =>
  asking({ never: [alternative] }, machines, extras);
const [NONE, ONE, TWO] = [0, 1, 2].map((c) => ({ capacity: { c } }));

function byRun(question: Question, ...steps: string[]) {
  const start = Object.fromEntries(question.document.machines.map(({ name, initial }) => [name, String(initial)]));
  return { ...written(question), runs: [run(question.claim, start, steps)] };
}

describe('step', () => {
  const flood = { A: ['s c!a s'] };

  test('a send is followed until the channel is full, and no further', () => {
    expectStopped('step', asking({ bound: { c: 1 } }, flood, TWO), { table: 's | s c=a' });
    expectAccepted(asking({ bound: { c: 1 } }, flood, ONE), { table: 's | s c=a' });
    expectAccepted(asking({ bound: { c: 2 } }, flood, TWO), {});
  });

  test('a full lossy channel still loses messages', () => {
    const reachesZ = (extras: Extras) =>
      never({ states: { A: 'z' }, channels: { c: 'b' } }, { A: ['r c!b s', 's c!a z'] }, extras);
    expectStopped('step', reachesZ({ ...ONE, lossy: ['c'] }), { table: 'r | s | s c=b | z | z c=a' });
    expectAccepted(reachesZ(ONE), { table: 'r | s c=b' });
  });

  test('with capacity 0, a send is followed with each partner, and both machines move', () => {
    const machines = { A: ['s c!a t'], B: ['u c?a v', 'u c?a w'], C: ['x c?a y'] };
    const reached = ['s u x', 't v x', 't w x', 't u y'];
    for (const [at, states] of [{ B: 'v' }, { B: 'w' }, { C: 'y' }].entries()) {
      const table = reached.toSpliced(at + 1, 1).join(' | ');
      expectStopped('step', never({ states: states as never }, machines, NONE), { table });
    }
    expectAccepted(never({ states: { A: 't', B: 'u', C: 'x' } }, machines, NONE), {});
  });

  test('with capacity 0, nothing moves alone or with itself, but for a loss', () => {
    const machines = { A: ['s c!a t', 's c?a t'], B: ['u c?b v', 'u d?a v'] };
    expectAccepted(never({ states: { A: 't' } }, machines, NONE), { table: 's u' });
    expectStopped('step', never({ states: { A: 't' } }, machines, { ...NONE, lossy: ['c'] }), { table: 's u' });
  });

  test('a send on a forgotten channel is followed, whatever its capacity', () => {
    const question = never({ states: { A: 't' } }, { A: ['s c!a t'], B: ['u c?a v'] }, NONE);
    expectStopped('step', question, { machines: ['A'], table: 's' });
  });
});

describe('what blocks', () => {
  const CLAIMS = ['deadlock-free', 'never-stuck', 'no-unspecified-reception', 'no-unexpected-message'];

  test.each<[string, string, Machines, Extras?]>([
    ['a sender at a full channel', 'pxpp', { A: ['s c!a s'] }, TWO],
    ['a sender that may lose its message', 'pppp', { A: ['s c!a s'] }, { ...ONE, lossy: ['c'] }],
    ['a sender that is read', 'pppp', { A: ['s c!a s'], B: ['u c?a u'] }, ONE],
    ['a sender with room left', 'pppp', { A: ['s c!a t', 't c!b w', 'w w'] }, TWO],
    ['a sender that can take what fills the channel', 'pppp', { A: ['s c!a s', 's c?a s'] }, ONE],
    ['a sender that cannot', 'pxpx', { A: ['s c!a s', 's c?b s'] }, TWO],
    ['the same, with the receive first', 'pxpx', { A: ['s c?b s', 's c!a s'] }, TWO],
    ['room between a send and a receive', 'pppx', { A: ['r c!a s', 's c!a t', 's c?b t', 't t'] }, TWO],
    ['a receiver of what waits outside a full channel', 'pxxx', { A: ['r c!b s', 's c!a t'], B: ['u c?a v'] }, ONE],
    ['a send without a partner', 'xxpp', { A: ['s c!a s'], B: ['u c?b u'] }, NONE],
    ['a send with a partner', 'pppp', { A: ['s c!a s'], B: ['u c?a u'] }, NONE],
    ['two senders', 'xxpp', { A: ['s c!a s'], B: ['u c!a u'] }, NONE],
    ['two receivers', 'xxpp', { A: ['s c?a s'], B: ['u c?a u'] }, NONE],
    ['a machine that would meet itself', 'xxpp', { A: ['s c!a s', 's c?a s'] }, NONE],
    ['a partner on another channel', 'xxpp', { A: ['s c!a s'], B: ['u d?a u', 'v c?a v'] }, NONE],
    ['a final sender without a partner', 'pppp', { A: ['s c!a s'] }, { ...NONE, final: { A: ['s'] } }],
    ['a wrong head in a mixed state', 'pppx', { A: ['s c!b t'], B: ['u c?a u', 'u u'] }],
    ['a wrong head on one of two channels', 'pxpx', { A: ['s c!b t'], B: ['u c?a u', 'u d?b u'] }],
    ['a head that the second receive takes', 'pppp', { A: ['s c!b t'], B: ['u c?a u', 'u c?b u', 'u u'] }],
    ['a head at a channel that is not listened to', 'pppp', { A: ['s c!b t'], B: ['u u', 'u d?a u', 'v c?a v'] }],
    ['a wrong head with two readers', 'pppp', { A: ['s c!b t'], B: ['u c?a u', 'u u'], C: ['x', 'y c?a y'] }],
  ])('%s', (_, expected, machines, extras) => {
    const questions = CLAIMS.map((claim) => asking(claim, machines, extras));
    expect(questions.map((question) => (holds(question) ? 'p' : 'x')).join('')).toBe(expected);
    for (const question of questions) expectOutcome(holds(question) ? 'proved' : 'exclusion', question, {});
  });

  test.each([NONE, ONE])('a send on a forgotten channel may wait, at %j', (extras) => {
    const question = (more?: Extras) => asking('never-stuck', { A: ['s c!a s'], B: ['u c?b u'] }, more);
    expectStopped('exclusion', question(extras), { machines: ['A'], table: 's' });
    expectAccepted(question(), { machines: ['A'], table: 's' });
  });

  test('no-unexpected-message has a part for each channel, and its reader may be hidden or idle', () => {
    const question = asking(
      'no-unexpected-message',
      { A: ['s c!b t'], B: ['u v', 'v c?a v'], C: ['x x'] },
      { channels: ['d'] },
    );
    expectStopped('coverage', question, { covers: [{ parts: ['channel d', 'machine B'] }] });
    expectStopped('exclusion', question, { machines: ['C'], table: 'x' });
    expectStopped('necessary', question, { machines: ['B', 'C'], table: 'u x', trees: { 'u x': ['C'] } });
  });
});

describe('closed', () => {
  // A can go on only once B has made room. If A alone is active at the full channel, nothing seems to move.
  const machines = { A: ['r c!a s', 's c!a z'], B: ['u c?a v'] };
  const reachesZ = never({ states: { A: 'z' } }, machines, ONE);

  test.each([[['A']], [{ test: 'c', head: { a: ['A'] } }]])(
    'a send that may find no room needs the readers: %j',
    (tree) => {
      expectStopped('closed', reachesZ, { table: 'r u | s u c=a', trees: { 's u': tree } });
    },
  );

  test('a send on an empty channel does not', () => {
    const question = never({ states: { A: 'z', B: 'u' } }, machines, ONE);
    expectAccepted(question, { trees: { 'r u': { test: 'c', empty: ['A'] } } });
  });

  test.each([
    ['s c!a z', 'u c?a v'],
    ['s c?a z', 'u c!a v'],
  ])('with capacity 0, %s needs the other end, though the channel is empty', (own, other) => {
    const question = never({ states: { A: 'z' } }, { A: [own], B: ['t u', other] }, NONE);
    expectStopped('closed', question, { table: 's t', trees: { 's t': { test: 'c', empty: ['A'] } } });
  });
});

test('a protocol with a capacity has no synchronous channels, since a full channel holds up its writer', () => {
  const machines = { A: ['s c!a t', 't d?b w'], B: ['u d!b v', 'v d!b x', 'x c?a z', 'z y'] };
  const question = (extras?: Extras) => never({ states: { A: 'w', B: 'x' }, channels: { c: '()' } }, machines, extras);
  const reachesZ = never({ states: { B: 'z' }, channels: { c: '()' } }, machines, { capacity: { d: 1 } });
  expectStopped('synchronous', reachesZ, { synchronous: ['c'], table: 's u | s v d=b' });
  const table = 's u | s v d=b | s x d=bb | t z d=bb | t y d=bb | w z d=b | w y d=b';
  expectAccepted(question(), { synchronous: ['c'], table });
  expectOutcome('synchronous', question({ capacity: { e: 1 }, channels: ['e'] }), { synchronous: ['c'], table });
});

describe('runs', () => {
  const reachesZ = (machines: Machines, extras: Extras) => never({ states: { A: 'z' } }, machines, extras);

  test('a send needs room, unless it is lost', () => {
    const [twice, steps] = [{ A: ['r c!a s', 's c!a z'] }, ['A r c!a s', 'A s c!a z']];
    expectStopped('run', reachesZ(twice, ONE), byRun(reachesZ(twice, ONE), ...steps));
    expectAccepted(reachesZ(twice, TWO), byRun(reachesZ(twice, TWO), ...steps));
    const lossy = reachesZ(twice, { ...ONE, lossy: ['c'] });
    expectAccepted(lossy, byRun(lossy, steps[0], `${steps[1]} lost`));
    expectOutcome('run', lossy, byRun(lossy, ...steps));
  });

  test('a receive makes room', () => {
    const question = reachesZ({ A: ['r c!a s', 's c?a t', 't c!a z'] }, ONE);
    expectAccepted(question, byRun(question, 'A r c!a s', 'A s c?a t', 'A t c!a z'));
  });

  test.each<[string, Machines, string[]]>([
    ['the run ends', { A: ['s c!a z'] }, ['A s c!a z']],
    ['its own machine receives it', { A: ['s c!a t', 't c?a z'] }, ['A s c!a t', 'A t c?a z']],
    ['another message is received', { A: ['s c!a z'], B: ['u c?b v'] }, ['A s c!a z', 'B u c?b v']],
    ['another send follows', { A: ['s c!a z'], B: ['u c!a v'] }, ['A s c!a z', 'B u c!a v']],
    ['a move comes between', { A: ['s c!a z'], B: ['u v'] }, ['A s c!a z', 'B u v']],
    ['another channel is read', { A: ['s c!a z'], B: ['t d!a u', 'u d?a v'] }, ['B t d!a u', 'A s c!a z', 'B u d?a v']],
    ['nothing was sent', { A: ['s c?a z'] }, ['A s c?a z']],
  ])('with capacity 0, a step is not whole if %s', (_, machines, steps) => {
    expectStopped('run', reachesZ(machines, NONE), byRun(reachesZ(machines, NONE), ...steps));
  });

  test('with capacity 0, a send is received at once or lost', () => {
    const question = reachesZ({ A: ['s c!a z'], B: ['u c?a v', 'u c!a v'] }, { ...NONE, lossy: ['c'] });
    expectAccepted(question, byRun(question, 'A s c!a z', 'B u c?a v'));
    expectAccepted(question, byRun(question, 'A s c!a z lost'));
    expectOutcome('run', question, byRun(question, 'A s c!a z lost', 'B u c?a v'));
    expectOutcome('run', question, byRun(question, 'A s c!a z', 'B u c!a v lost'));
  });

  test('with capacity 0, each send has its own receive, after it', () => {
    const question = (...moves: string[]) => reachesZ({ A: ['q r', 'r c!a s', 's c!a z'], B: moves }, NONE);
    const [once, twice] = [question('u c?a v'), question('u c?a v', 'v c?a w')];
    const steps = ['A q r', 'A r c!a s', 'B u c?a v', 'A s c!a z'];
    expectStopped('run', once, byRun(once, ...steps));
    expectAccepted(twice, byRun(twice, ...steps, 'B v c?a w'));
    expect(judge(once.document, byRun(once, ...steps), 'p')).toMatchObject([
      { rejection: { reason: expect.stringMatching(/^step 4 \w/) } },
    ]);
  });

  test('a run starts in the initial state that it names', () => {
    const question = reachesZ({ A: ['s', 't z'] }, { initial: { A: ['s', 't'] } });
    expectAccepted(question, { ...written(question), runs: [run('p', { A: 't' }, ['A t z'])] });
  });

  test('a run to a sender that has room or a partner shows nothing stuck', () => {
    const filling = (extras: Extras) => asking('never-stuck', { A: ['s c!a t', 't c!a w', 'w w'] }, extras);
    expectStopped('run', filling(TWO), byRun(filling(TWO), 'A s c!a t'));
    expectAccepted(filling(ONE), byRun(filling(ONE), 'A s c!a t'));
    const meeting = asking('deadlock-free', { A: ['s c!a s'], B: ['u c?a u'] }, NONE);
    expectStopped('run', meeting, byRun(meeting));
  });
});

describe('reachable', () => {
  const reachable = (...states: string[]) =>
    asking({ reachable: states.map((A) => ({ states: { A } })) }, { A: ['s c!a t', 'y', 'z'] });

  test('a run to a match of any alternative proves it', () => {
    const question = reachable('z', 't');
    expectAccepted(question, byRun(question, 'A s c!a t'));
    const [result] = judge(question.document, byRun(question, 'A s c!a t'), 'p');
    expect(describeResult(result)).toEqual(['proved   p: a run of length 1 reaches it']);
    expectStopped('run', reachable('z'), byRun(reachable('z'), 'A s c!a t'));
  });

  test('a table without a match of any alternative refutes it', () => {
    expectAccepted(reachable('y', 'z'), {});
    const [result] = judge(reachable('z').document, written(reachable('z'), {}), 'p');
    expect(result).toMatchObject({ trace: [], end: { state: { A: 's' }, content: {} } });
    expect(describeResult(result)).toEqual(['refuted  p: no run reaches it']);
    const half: Outline = { covers: [{ parts: ['alternative 1'] }] };
    expectStopped('exclusion', reachable('z', 't'), {});
    expectStopped('coverage', reachable('z', 't'), half);
  });

  test('without either it is unknown', () => expectOutcome('unknown', reachable('z'), []));
});
