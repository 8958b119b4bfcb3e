// McScM's numeric data. We have none, so it is read only where it cannot change a run.
import { quote } from '../../../shared/errors.js';
import type { Lexer } from '../lexer.js';

export const NO_DATA = 'is not supported: ignoring data could give a false counterexample';

const KEYWORD = /^(automaton|bad_states|initial|int|real|state|threshold|to|when)$/;
const OPERATOR = /^[-+*/%<>=!&|]$/;

/** Reads a guard that is made of `true` alone, in any parentheses, and is followed by one of `followers`. */
export function readGuard(lexer: Lexer, followers: string[]): void {
  const start = lexer.token;
  const refuse = (): never => lexer.fail(`a guard other than "true" ${NO_DATA}`, start);
  let open = 0;
  do {
    while (lexer.accept('(')) open++;
    if (lexer.is('') || followers.includes(lexer.token.text)) lexer.expected('"true"');
    if (!lexer.accept('true')) refuse();
    while (open > 0 && lexer.accept(')')) open--;
  } while (lexer.accept('and') || lexer.accept('or'));
  if (OPERATOR.test(lexer.token.text)) refuse();
  if (open > 0) lexer.expected('")"');
  if (!followers.includes(lexer.token.text)) lexer.expected(followers.map(quote).join(' or '));
}

/** Passes over an arithmetic expression or a comparison, and never over more than that. */
export function skipExpression(lexer: Lexer): void {
  let open = 0;
  do {
    while (lexer.is('(') || OPERATOR.test(lexer.token.text)) if (lexer.next().text === '(') open++;
    if (KEYWORD.test(lexer.token.text)) lexer.expected('a number or a variable');
    lexer.word('a number or a variable');
    if (lexer.accept('.') && /^\d/.test(lexer.token.text)) lexer.next();
    while (open > 0 && lexer.accept(')')) open--;
  } while (OPERATOR.test(lexer.token.text));
  if (open > 0) lexer.expected('")"');
}
