// The obligation `rank`. Where a claim is false, only the condition that the test names stands before its proof.
import { describe, expect, test } from 'vitest';
import type { Extras } from '../support/build.ts';
import { judge } from '../support/certificates.ts';
import type { Outline, Piece } from '../support/outlines.ts';
import { asking, expectAccepted, expectOutcome, expectStopped, type Machines, written } from './verdicts.ts';

/** The last machine can always reach its state z. */
const toZ = (machines: Machines, extras?: Extras) =>
  asking({ canAlwaysReach: [{ states: { [Object.keys(machines).at(-1)!]: 'z' } }] }, machines, extras);

const DETOUR = toZ({ A: ['s z', 's t', 't z'] });
const DEAD_END = toZ({ A: ['s z', 's t'] });
const SPIN = toZ({ A: ['t t', 'z'] });
const DIRECT: Piece[] = [['z'], ['s', 1, 'A', 0]];

test('ranks do not combine with synchronous channels', () => {
  const question = (...moves: string[]) => toZ({ B: ['u c?b u'], A: moves });
  expectStopped('rank', question('z c!a t'), { table: 'u z', synchronous: ['c'], pieces: [['u z']] });
  expectAccepted(question('z c!a z'), { table: 'u z c=a*', pieces: [['u z c=a*']] });
  expectAccepted(question('z'), written(question('z'), { synchronous: [], pieces: [['u z']] }));
});

describe('where a stage starts', () => {
  test('every entry has a row', () => {
    expectStopped('rank', DEAD_END, { pieces: DIRECT });
    expectAccepted(DETOUR, { pieces: [...DIRECT, ['t', 1, 'A', 0]] });
  });

  test('every content is in the last piece', () => {
    const machines = { A: ['s c!a t', 't c?a z'] };
    const pieces: Piece[] = [['z'], ['t c=a', 1, 'A c?a', 0], ['s', 2, 'A c!a', 1]];
    expectStopped('rank', toZ(machines, { lossy: ['c'] }), { pieces });
    expectAccepted(toZ(machines), { pieces });
  });

  test('a row without pieces ranks nothing, and of two rows the last counts', () => {
    const forged = written(DEAD_END, { pieces: DIRECT });
    forged.proofs[0].stages![0].rows.push([2, []]);
    expectStopped('rank', DEAD_END, forged);
    const honest = written(DETOUR, { pieces: [...DIRECT, ['t', 1, 'A', 0]] });
    honest.proofs[0].stages![0].rows.unshift([2, []]);
    expectAccepted(DETOUR, honest);
  });

  const twoStages = (after: number, ...pieces: Piece[]): Outline => ({
    stages: [{ pieces: [['z'], ['t'], ['s', 1, 'A', 0]] }, { after, pieces: [['z'], ...pieces] }],
    covers: [{ stage: 1 }],
  });

  test('a later stage starts from every exit of the earlier one, and from nothing else', () => {
    expectStopped('rank', DEAD_END, twoStages(0));
    expectAccepted(DETOUR, twoStages(0, ['t', 1, 'A', 0]));
  });

  test.each([1, 2])('a stage cannot follow stage %i, which has no exits yet', (after) => {
    expectStopped('rank', DEAD_END, twoStages(after));
  });

  test('a stage follows the one that it names', () => {
    const stages = (after: number) => [
      { pieces: [['z'], ['t'], ['s']] as Piece[] },
      { pieces: [...DIRECT, ['t', 1, 'A', 0]] as Piece[] },
      { after, pieces: [['z']] as Piece[] },
    ];
    expectOutcome('rank', DETOUR, { stages: stages(0), covers: [{ stage: 2 }] });
    expectAccepted(DETOUR, { stages: stages(1), covers: [{ stage: 2 }] });
  });

  test('a cover has the exits of its own stage, which must exist', () => {
    expectOutcome('exit', DETOUR, { ...twoStages(0, ['t', 1, 'A', 0]), covers: [{}] });
    expectStopped('rank', DEAD_END, {});
    expectStopped('rank', DEAD_END, { pieces: [['s'], ['t'], ['z']], covers: [{ stage: 1 }] });
  });

  test('the table itself must be consistent', () => {
    expectStopped('step', DEAD_END, { table: 's | z', pieces: DIRECT });
    expectStopped('initial', DEAD_END, { table: 'z', pieces: [['z']] });
  });
});

describe('offsets', () => {
  test('they never fall along a row, or a step could land in a piece that owns nothing', () => {
    expectStopped('rank', SPIN, {
      pieces: [
        ['t', 5, 'A', 1],
        ['t', 0, 'A', 9],
      ],
    });
    expectStopped('rank', SPIN, { pieces: [['t', -5, 'A', 1], ['t']] });
  });

  test('they may be equal or negative, and a row may have several exits', () => {
    const question = toZ({ B: ['u c!a v'], A: ['s z'] });
    expectAccepted(question, {
      table: 'u s | u z | v s c=a | v z c=a | v s | v z',
      pieces: [['u z'], ['v z'], ['v z c=a'], ['u s', -7, 'A', 0], ['v s', -7, 'A', 1], ['v s c=a', -7, 'A', 2]],
    });
  });

  test.each([0, -1, 1e15])('a step from %i to the same offset does not lower the rank', (offset) => {
    expectStopped('rank', SPIN, { pieces: [['t', offset, 'A', 0]] });
  });
});

describe('weights', () => {
  /** A sends a message to itself and takes it back, for ever. The lower offset comes first. */
  function circling(offset: number, weights: Record<string, Record<string, number>>, on = 'c', message = 'a') {
    const [full, send, receive] = [`t ${on}=<${message}>`, `${on}!${message}`, `${on}?${message}`];
    const pieces: Piece[] =
      offset < 0
        ? [
            [full, offset, `A ${receive}`, 1],
            ['s', 0, `A ${send}`, 0],
          ]
        : [
            ['s', 0, `A ${send}`, 1],
            [full, offset, `A ${receive}`, 0],
          ];
    expectStopped('rank', toZ({ A: [`s ${send} t`, `t ${receive} s`, 'z'] }), { stages: [{ weights, pieces }] });
  }

  test.each([-3, -2, -1, 0, 1])('a send costs what its receive gains, with the offset %i between them', (offset) => {
    circling(offset, { c: { a: 2 } });
  });

  test('a name that every object has is no weight', () => {
    circling(0, { c: {} }, 'c', 'toString');
    circling(0, {}, 'constructor', 'name');
    circling(0, {}, 'constructor', 'length');
  });

  const drains = asking({ canAlwaysReach: [{ channels: { c: '()' } }] }, { A: ['s c!a s'], B: ['u c?a u'] });
  const draining = (weights: Record<string, Record<string, number>>): Outline => ({
    table: 's u c=a*',
    stages: [{ weights, pieces: [['s u'], ['s u c=a*', 0, 'B c?a', 1]] }],
  });

  test('an unbounded channel drains by the weight of its own message', () => {
    expectAccepted(drains, draining({ c: { a: 1 } }));
    for (const weights of [{}, { c: { a: 0 } }, { c: { b: 1 } }, { d: { a: 1 } }] as never[])
      expectOutcome('rank', drains, draining(weights));
  });

  test('a message that is lost or forgotten weighs nothing', () => {
    const weights = { c: { a: 5 } };
    const stages = (step: string) => [
      { weights, pieces: [['z | z c=a'], ['t | t c=a', 0, 'A', 0], ['s', 1, step, 1]] as Piece[] },
    ];
    const moves = ['s c!a t', 't z'];
    expectAccepted(toZ({ A: moves }, { lossy: ['c'] }), { stages: stages('A c!a lost') });
    expectOutcome('rank', toZ({ A: moves }, { lossy: ['c'] }), { stages: stages('A c!a') });
    expectAccepted(toZ({ H: ['h c?a h'], A: moves }), { machines: ['A'], table: 's | t | z', stages: stages('A c!a') });
  });
});

describe('landing', () => {
  test('the new content is in the piece that is named', () => {
    const outline: Outline = { table: 't | t c=a | z', pieces: [['z'], ['t c=a', 1, 'A c?a', 0], ['t', 2, 'A', 1]] };
    expectStopped('rank', toZ({ A: ['t t', 't c?a z', 'u c!a u'] }), outline);
  });

  test('a piece that does not exist is empty', () => {
    expectStopped('rank', SPIN, { pieces: [['t', 0, 'A', 9]] });
  });

  test('a piece that owns nothing need land nowhere', () => {
    const question = toZ({ A: ['z c?a t'] });
    expectAccepted(question, { table: 'z', pieces: [['z'], ['z', 0, 'A c?a', 9]] });
  });

  test('the step lands in the row of its own new state', () => {
    const question = toZ({ A: ['z t', 't t'] });
    expectStopped('rank', question, { pieces: [['z'], ['t', 0, 'A', 0]] });
  });

  test('a later stage cannot step where it has no row', () => {
    const first = { pieces: [['s'], ['t', 1, 'A', 0]] as Piece[] };
    const outline = { stages: [first, { after: 0, pieces: [['s', 1, 'A', 0]] as Piece[] }], covers: [{ stage: 1 }] };
    expectStopped('rank', toZ({ A: ['s t', 't s', 'z'] }), outline);
  });

  test('a send lands with its message at the tail', () => {
    const question = toZ({ A: ['r c!a s', 's c!b t', 't c?b z', 't t'] });
    expectStopped('rank', question, {
      table: 'r | s c=a | t c=ab | t c=ba | z c=a',
      pieces: [
        ['z c=a'],
        ['t c=ba', 1, 'A c?b', 0],
        ['s c=a', 2, 'A c!b', 1],
        ['t c=ab', 2, 'A', 1],
        ['r', 3, 'A c!a', 2],
      ],
    });
  });

  test('the row of an entry that is missing or ignored is ignored', () => {
    const question = toZ({ A: ['s z'] });
    const pieces: Piece[] = [...DIRECT, ['ghost', 0, 'A', 2], ['nowhere']];
    expectAccepted(question, written(question, { table: 'ghost | s | z', pieces }));
  });

  test('a piece needs a node and a step that exist', () => {
    const [withoutStep, withoutNode] = [0, 1].map(() => written(SPIN, { pieces: [['t', 0, 'A', 9]] }));
    withoutStep.proofs[0].steps = undefined;
    expectStopped('rank', SPIN, withoutStep);
    withoutNode.proofs[0].stages![0].rows = [[0, [['nothing']]]];
    expectStopped('table', SPIN, withoutNode);
  });
});

describe('the step is possible', () => {
  /** One step from s is said to lead to z. The table holds z whether it does or not. */
  const oneStep = (step: string, before = 's', after = 'z'): Outline => ({
    table: `${before} | ${after}`,
    pieces: [[after], [before, 1, step, 0]],
  });

  test.each(['A', 'A c!a', 'A c?a', 'Z'])('a machine that has ended has no step %s', (step) => {
    expectStopped('rank', toZ({ A: ['s', 'u z', 'u c!a z', 'u c?a z'] }), oneStep(step));
  });

  test('`nth` counts among the moves with just that action', () => {
    const moves = ['s z', 's c?a s', 's d!a y', 's c!b y', 's c!a y', 's c!a z', 's y', 'y z'];
    const table = 's | z | y | y c=a | z c=a | y c=b | z c=b | y d=a | z d=a';
    const viaY: Piece[] = [['z | z c=a | z c=b | z d=a'], ['y | y c=a | y c=b | y d=a', 5, 'A', 0]];
    const taking = (step: string): Outline => ({ table, pieces: [viaY[0], ['s', 1, step, 0], viaY[1]] });
    for (const step of ['A', 'A#1 c!a']) expectAccepted(toZ({ A: moves }), taking(step));
    for (const step of ['A#1', 'A c!a', 'A#2 c!a', 'A#1 c!b', 'A#1 d!a'])
      expectOutcome('rank', toZ({ A: moves }), taking(step));
  });

  test('a folded piece needs the move in every state that it owns', () => {
    const outline: Outline = { order: ['A'], pieces: [['z'], ['s | t', 1, 'A', 0]] };
    expectStopped('rank', DEAD_END, outline);
    expectAccepted(DETOUR, outline);
  });

  test('a hidden machine takes no step', () => {
    const outline = { machines: ['A'], table: 't', pieces: [['t', 0, 'H', 9]] as Piece[] };
    expectStopped('rank', toZ({ H: ['h h'], A: ['t', 'z'] }), outline);
  });

  test('a receive needs a message', () => {
    expectStopped('rank', toZ({ A: ['s c?a z'] }), oneStep('A c?a'));
  });

  test('a receive needs its own message at the head', () => {
    const sending = (message: string) => toZ({ A: [`r c!${message} s`, 's c?a z'] });
    const outline = (message: string): Outline => ({
      table: `r | s c=${message} | z`,
      pieces: [['z'], [`s c=${message}`, 1, 'A c?a', 0], ['r', 2, `A c!${message}`, 1]],
    });
    expectStopped('rank', sending('b'), outline('b'));
    expectAccepted(sending('a'), outline('a'));
  });

  const twice = { A: ['r c!a s', 's c!a z'] };
  const second = (step: string): Outline => ({
    table: 'r | s | s c=a | z | z c=a | z c=aa',
    pieces: [['z | z c=a | z c=aa'], ['s | s c=a', 1, step, 0], ['r', 2, 'A c!a', 1]],
  });

  test('a send needs room', () => {
    expectStopped('rank', toZ(twice, { capacity: { c: 1 } }), second('A c!a'));
    expectAccepted(toZ(twice, { capacity: { c: 2 } }), second('A c!a'));
  });

  test('only a lossy channel lets a send get past a full one, and only by losing the message', () => {
    expectStopped('rank', toZ(twice, { capacity: { c: 1 } }), second('A c!a lost'));
    expectAccepted(toZ(twice, { capacity: { c: 1 }, lossy: ['c'] }), second('A c!a lost'));
    expectOutcome('rank', toZ(twice, { capacity: { c: 1 }, lossy: ['c'] }), second('A c!a'));
  });

  test('only a send can be lost', () => {
    expectStopped('rank', toZ({ A: ['s c?a z'] }, { lossy: ['c'] }), oneStep('A c?a lost'));
    expectOutcome('rank', toZ({ A: ['s z'] }), oneStep('A lost'));
  });

  describe('with capacity 0', () => {
    const meeting = (machines: Machines, lossy: string[] = []) => toZ(machines, { capacity: { c: 0 }, lossy });

    test('a send needs a partner, unless it is lost', () => {
      expectStopped('rank', meeting({ A: ['s c!a z'] }), oneStep('A c!a'));
      expectAccepted(meeting({ A: ['s c!a z'] }, ['c']), oneStep('A c!a lost'));
      expectAccepted(meeting({ B: ['u c?a v'], A: ['s c!a z'] }), oneStep('A c!a B', 'u s', 'v z'));
    });

    test('a receive is no step, alone or with a partner', () => {
      expectStopped('rank', meeting({ A: ['s c?a z'] }), oneStep('A c?a'));
      expectStopped('rank', meeting({ B: ['u c?a v'], A: ['s c?a z'] }), oneStep('A c?a B', 'u s', 'v z'));
    });

    test('a machine is not its own partner', () => {
      expectStopped('rank', meeting({ A: ['s c!a z', 's c?a z'] }), oneStep('A c!a A'));
    });

    test.each([['u c?b v'], ['u d?a v'], ['u c!a v'], ['u', 'w c?a v']])('the partner cannot be at %s', (...moves) => {
      expectStopped('rank', meeting({ B: moves, A: ['s c!a z'] }), oneStep('A c!a B', 'u s', 'v z'));
    });

    test('the partner moves too, by its own `nth`', () => {
      const question = meeting({ B: ['u c!a v'], A: ['s c?a t', 's c?a z', 't z'] });
      const taking = (step: string): Outline => ({ pieces: [['v z'], ['u s', 1, step, 0], ['v t', 2, 'A', 0]] });
      expectAccepted(question, taking('B c!a A#1'));
      expectOutcome('rank', question, taking('B c!a A'));
    });
  });

  test.each(['B c!a A', 'B c!a lost A'])('on a channel that holds messages, %s cannot skip the queue', (step) => {
    const question = toZ({ B: ['u c!b v', 'v c!a v'], A: ['s c?a z'] }, { capacity: { c: 2 }, lossy: ['c'] });
    const waiting = ['', 'c=a', 'c=b', 'c=aa', 'c=ba'];
    const all = (states: string) => waiting.map((words) => `${states} ${words}`).join(' | ');
    expectStopped('rank', question, {
      table: `u s | ${all('v s')} | ${all('v z')}`,
      pieces: [
        [all('v z')],
        ['v s | v s c=a | v s c=b', 1, step, 0],
        ['v s c=aa | v s c=ba', 1, 'B c!a lost A', 0],
        ['u s', 2, 'B c!b', 1],
      ],
    });
  });

  describe('on a forgotten channel', () => {
    const hidden = (step: string): Outline => ({ ...oneStep(step), machines: ['A'] });
    const filler = ['h c!a k'];

    test('a receive may wait', () => {
      expectStopped('rank', toZ({ H: ['h c!b k'], A: ['s c?a z'] }), hidden('A c?a'));
    });

    test('a send may wait if there is a capacity, unless it is lost', () => {
      expectStopped('rank', toZ({ H: filler, A: ['s c!a z'] }, { capacity: { c: 1 } }), hidden('A c!a'));
      expectAccepted(toZ({ H: filler, A: ['s c!a z'] }), hidden('A c!a'));
      expectAccepted(toZ({ H: filler, A: ['s c!a z'] }, { capacity: { c: 1 }, lossy: ['c'] }), hidden('A c!a lost'));
    });

    test('nor is a visible one, which need not be active there and may leave', () => {
      const question = toZ({ H: ['h', 'k c?a k'], B: ['u c?a u', 'u v'], A: ['s c!a z'] }, { capacity: { c: 0 } });
      expectStopped('rank', question, {
        machines: ['B', 'A'],
        table: 'u s | u z | v z',
        trees: { 'u s': ['A'] },
        pieces: [['u z'], ['v z'], ['u s', 1, 'A c!a B', 0]],
      });
    });

    test('a hidden machine is no partner', () => {
      expectStopped('rank', toZ({ H: ['h', 'k c?a k'], A: ['s c!a z'] }, { capacity: { c: 0 } }), hidden('A c!a H'));
    });
  });

  describe('with priorities', () => {
    test('the machine is active, or its other moves would never be followed', () => {
      const outline = (active: string) => ({ ...oneStep('A', 'x s', 'x z'), trees: { 'x s': [active] } });
      expectStopped('rank', toZ({ C: ['x x'], A: ['s z', 's t'] }), outline('C'));
      expectAccepted(toZ({ C: ['x x'], A: ['s z'] }), outline('A'));
    });

    test('it is active at each leaf of what the piece owns, and need not be at the others', () => {
      const question = toZ({ B: ['u c!a u'], C: ['x c?a x'], A: ['s z'] });
      const outline = (...pieces: Piece[]): Outline => ({
        table: 'u x s | u x s c=a | u x z c=a*',
        trees: { 'u x s': { test: 'c', empty: ['A'], head: { a: ['C'] } } },
        pieces: [['u x z c=a*'], ...pieces],
      });
      expectAccepted(question, outline(['u x s', 1, 'A', 0], ['u x s c=a', 2, 'C c?a', 1]));
      expectOutcome('rank', question, outline(['u x s | u x s c=a', 1, 'A', 0]));
    });
  });
});

test('a rejection of a folded rank names the move that its step is in the state at fault', () => {
  const question = toZ({ A: ['s c!a z', 's t', 't c!a t'] }, { capacity: { c: 1 }, lossy: ['c'] });
  const pieces: Piece[] = [['z | z c=a'], ['s | t | t c=a', 1, 'A c!a lost', 0]];
  const [result] = judge(question.document, written(question, { order: ['A', 'c'], pieces }), 'p');
  const move = { from: 't', send: 'a', to: 't', lost: true };
  expect(result).toMatchObject({ rejection: { state: { A: 't' }, move } });
});
