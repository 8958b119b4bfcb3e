// Conditions that random certificates seldom break alone. Each false proof here is whole but for one.
import { expect, test } from 'vitest';
import { judge, outcome } from '../support/certificates.ts';
import type { Outline } from '../support/outlines.ts';
import { asking, expectAccepted, expectStopped, written } from './verdicts.ts';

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

test('coverage: a cover of another claim in the same proof neither counts nor is held against this one', () => {
  const question = (last: string) =>
    asking({ never: [{ states: { A: 'y' } }, { states: { A: last } }] }, { A: ['s t', 'y', 'z'] });
  const [first, other] = [{ parts: ['alternative 1'] }, { claim: 'never-stuck' }];
  expectStopped('coverage', question('t'), { covers: [first, other] });
  expectAccepted(question('z'), { covers: [{}, { ...other, when: { machine: 'Z', states: [] } }] });
});

test('coverage: one part may be covered outright and another by cases', () => {
  const question = asking({ never: [{ states: { A: 'y' } }, { states: { A: 'z' } }] }, { A: ['s', 'y', 'z'] });
  const when = { machine: 'A', states: ['s', 'y', 'z'] };
  expectAccepted(question, { covers: [{ parts: ['alternative 1'] }, { parts: ['alternative 2'], when }] });
});
