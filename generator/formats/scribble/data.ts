// nuScr's annotations, refinements and expressions. Machines have no values, so these are read and then left out.
import type { Lexer } from '../lexer.js';
import type { Scope } from './syntax.js';

/** nuScr has only the double quotes. Annotations in the forks of scribble-java often have single ones. */
const ANNOTATION = /"[^"\n]*"|'[^'\n]*'/y;
const STRING = /"[^"\n]*"/y;

/** nuScr's operators, and the few others that its forks have. */
const PREFIX = /-|!/y;
const INFIX = /&&|\|\||<>|[<>=!]=|[=<>+\-*/%]/y;

/** Accepts a mark that starts something about data, and notes the place for the warning. */
export function acceptData({ lexer, ignored }: Scope, mark: string): boolean {
  if (!lexer.is(mark)) return false;
  ignored.data ??= lexer.token;
  lexer.next();
  return true;
}

/** `@"n > 0"`, if there is one. */
export function skipAnnotation(scope: Scope): void {
  if (acceptData(scope, '@') && !scope.lexer.skip(ANNOTATION))
    scope.lexer.expected('an annotation in straight quotes, on one line');
}

/** `{n > 0}` after a type, if there is one. */
export function skipRefinement(scope: Scope): void {
  if (!acceptData(scope, '{')) return;
  skipExpression(scope.lexer);
  scope.lexer.expect('}');
}

/** Operands and operators alternate. No tree is built, so it is enough to count the brackets. */
export function skipExpression(lexer: Lexer): void {
  let open = 0;
  do {
    open += skipOperand(lexer);
    while (open > 0 && lexer.accept(')')) open--;
  } while (lexer.skip(INFIX));
  if (open > 0) lexer.expected('an operator or ")"');
}

/** Passes over a value and whatever stands before it, and returns how many brackets that opens. */
function skipOperand(lexer: Lexer): number {
  let opened = 0;
  for (;;) {
    if (lexer.skip(PREFIX) || lexer.accept('not')) continue;
    if (lexer.skip(STRING)) return opened;
    if (!lexer.is('(')) {
      const { text } = lexer.word('a value');
      if (text !== 'len' || !lexer.is('(')) return opened;
    }
    lexer.expect('(');
    opened++;
  }
}
