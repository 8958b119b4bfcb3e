import { fail, quote } from '../../shared/errors.js';
import { NOT_UNICODE, placeOf } from '../../shared/text.js';

/** A word or a mark. The text is '' at the end of the file. */
export interface Token {
  text: string;
  offset: number;
  isWord: boolean;
}

export interface Syntax {
  /** Sticky patterns. */
  word: RegExp;
  lineComment: string;
}

const SPACE = /\s*/y;

export const NEVER_CLOSED = 'this comment is never closed; comments nest, so each "/*" in it needs its own "*/"';

/** The offset after the block comment that opens at `start`. Comments nest, in KMC as in McScM. */
export function endOfComment(text: string, start: number): number | undefined {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(text);
    if (!mark) return undefined;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}

/** Splits text into words and single marks, skipping white space and comments. */
export class Lexer {
  token: Token = { text: '', offset: 0, isWord: false };
  private at = 0;

  constructor(
    readonly text: string,
    private readonly syntax: Syntax,
  ) {
    this.next();
  }

  /** Returns the current token and moves on. */
  next(): Token {
    const { text, token: current } = this;
    const { word } = this.syntax;
    this.skipBlanks();
    const offset = (word.lastIndex = this.at);
    const isWord = word.test(text);
    this.at = isWord ? word.lastIndex : Math.min(offset + 1, text.length);
    this.token = { text: text.slice(offset, this.at), offset, isWord };
    if (this.is('\0')) this.fail(NOT_UNICODE);
    return current;
  }

  is(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.next();
    return true;
  }

  expect(...texts: string[]): void {
    for (const text of texts) if (!this.accept(text)) this.expected(quote(text));
  }

  word(what: string): Token {
    return this.token.isWord ? this.next() : this.expected(what);
  }

  integer(what: string): Token {
    if (!/^\d{1,9}$/.test(this.token.text)) this.expected(what);
    const token = this.next();
    return { ...token, text: String(Number(token.text)) };
  }

  expected(what: string): never {
    return this.fail(`expected ${what}, found ${this.is('') ? 'the end of the file' : quote(this.token.text)}`);
  }

  fail(reason: string, { offset }: { offset: number } = this.token): never {
    return fail(placeOf(this.text, offset), reason);
  }

  private skipBlanks(): void {
    const { text } = this;
    for (;;) {
      SPACE.lastIndex = this.at;
      SPACE.test(text);
      this.at = SPACE.lastIndex;
      if (text.startsWith(this.syntax.lineComment, this.at)) {
        const end = text.indexOf('\n', this.at);
        this.at = end < 0 ? text.length : end;
      } else if (text.startsWith('/*', this.at))
        this.at = endOfComment(text, this.at) ?? this.fail(NEVER_CLOSED, { offset: this.at });
      else return;
    }
  }
}
