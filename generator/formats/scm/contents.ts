// The expression after `with`, which describes all channels at once as `w0 # w1 # ...`.
import { unknownName } from '../../../shared/errors.js';
import type { Lexer, Token } from '../lexer.js';

/** One of our expressions for each stretch between separators. Names in this format never need quotes. */
type Product = string[];

/** A union of products, which all have the same length. It is never empty. */
type Union = Product[];

const EMPTY = '()';
const OPERATORS = /[ ()|*+]+/;

/** Splitting by channel multiplies choices out. All of a file's expressions may grow by this many characters. */
const MOST_GROWTH = 2_000_000;
/** What an atom may take, besides its text, without any multiplying. */
const ATOM_SIZE = 12;
/** What one stretch counts for, in characters, besides its text. */
const STRETCH_SIZE = 4;

const separators = (union: Union): number => union[0].length - 1;

/** The messages that one of the expressions made here names. */
export const messagesIn = (expression: string): string[] => expression.split(OPERATORS).filter(Boolean);

/** Reads the expressions of one file, and splits each into products of one expression for each channel. */
export class ContentsReader {
  private budget = MOST_GROWTH;
  private start: Token;

  constructor(
    private readonly lexer: Lexer,
    private readonly declared: Set<string>,
    private readonly channels: number,
    private readonly maxDepth: number,
  ) {
    this.start = lexer.token;
  }

  read(): Product[] {
    const { lexer, channels } = this;
    this.start = lexer.token;
    const union = this.choice(0);
    if (!lexer.is(')')) lexer.expected('".", "|", "^*", "^+" or ")"');
    const needed = Math.max(channels - 1, 0);
    if (separators(union) !== needed) {
      const rule = `every word needs ${needed} "#", since nb_channels is ${channels}`;
      lexer.fail(`${rule}, but those of this expression have ${separators(union)}`, this.start);
    }
    if (channels === 0 && messagesIn(union[0][0]).length > 0)
      lexer.fail('there is no channel to hold these messages', this.start);
    for (const product of union) for (const stretch of product) this.spend(stretch.length + STRETCH_SIZE);
    return union.map((product) => product.slice(0, channels));
  }

  /** Refuses the file once its expressions have grown too far. */
  spend(size: number): void {
    this.budget -= size;
    if (this.budget < 0) this.lexer.fail('this expression is too large to split by channel', this.start);
  }

  private choice(depth: number): Union {
    const { lexer } = this;
    const union = this.sequence(depth);
    while (lexer.accept('|')) {
      const start = lexer.token;
      const more = this.sequence(depth);
      if (separators(more) !== separators(union)) {
        const counts = `this alternative has ${separators(more)} and the one before it ${separators(union)}`;
        lexer.fail(`every word needs all its "#", but ${counts}`, start);
      }
      for (const product of more) union.push(product);
    }
    // Alternatives within one channel stay one expression.
    return separators(union) === 0 && union.length > 1 ? [[`(${union.join(' | ')})`]] : union;
  }

  private sequence(depth: number): Union {
    let union = this.repeated(depth);
    while (this.lexer.accept('.')) {
      const rights = this.repeated(depth);
      const copies = rights.length > 1;
      this.spend(union.length * rights.length * (rights[0].length + (copies ? union[0].length : 0)));
      if (copies) union = union.flatMap((left) => rights.map((right) => append([...left], right)));
      else for (const left of union) append(left, rights[0]);
    }
    return union;
  }

  private repeated(depth: number): Union {
    const { lexer } = this;
    const union = this.atom(depth);
    if (!lexer.is('^')) return union;
    if (separators(union) > 0) lexer.fail('"#" cannot be repeated: every word needs the same number of them');
    // A run of repetitions is one, which allows the empty word if any of them does.
    let mark = '+';
    while (lexer.accept('^')) {
      if (lexer.accept('*')) mark = '*';
      else if (!lexer.accept('+')) lexer.expected('"*" or "+"');
    }
    const [[stretch]] = union;
    return [[(OPERATORS.test(stretch) ? `(${stretch})` : stretch) + mark]];
  }

  private atom(depth: number): Union {
    const { lexer, declared, maxDepth } = this;
    this.budget += ATOM_SIZE + lexer.token.text.length;
    if (lexer.accept('#')) return [[EMPTY, EMPTY]];
    if (lexer.accept('_')) return [[EMPTY]];
    if (lexer.accept('(')) {
      if (10 * depth >= maxDepth)
        lexer.fail(`nested deeper than the limit of ${maxDepth / 10} (a tenth of --max-depth)`, lexer.token, 'depth');
      const inner = this.choice(depth + 1);
      lexer.expect(')');
      return inner;
    }
    const message = lexer.word('a message, "_", "#" or "("');
    if (!declared.has(message.text)) lexer.fail(unknownName('message', message.text, declared), message);
    return [[message.text]];
  }
}

/** Extends `left` in place. Its last stretch and the first of `right` are one. */
function append(left: Product, right: Product): Product {
  const [last, first] = [left.pop()!, right[0]];
  if (last === EMPTY) left.push(first);
  else left.push(first === EMPTY ? last : `${last} ${first}`);
  for (const stretch of right.slice(1)) left.push(stretch);
  return left;
}
