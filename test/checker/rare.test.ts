// Conditions on priorities that random certificates seldom break alone. Each false proof here is whole but for one.
import { expect, test } from 'vitest';
import { outcome } from '../support/certificates.ts';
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
