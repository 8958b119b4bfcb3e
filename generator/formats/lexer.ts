import { fail, quote } from '../../shared/errors.js';
import type { Limits } from '../../shared/limits.js';
import { NOT_UNICODE, placeOf } from '../../shared/text.js';

/** A word or a mark. The text is '' at the end of the file. */
export interface Token {
  text: string;
  offset: number;
  isWord: boolean;
}

/** Something in a text that was read, but perhaps not as its author or its own tool would. */
export interface Remark {
  message: string;
  offset: number;
}

export interface Syntax {
  /** A sticky pattern. */
  word: RegExp;
  lineComment: string;
  /** By default, `NESTED_COMMENTS`. */
  blockComments?: BlockComments;
}

export interface BlockComments {
  opens(text: string, at: number): boolean;
  /** The offset after the comment that opens at `start`, if it is closed. */
  end(text: string, start: number): number | undefined;
  /** The error if it is not. */
  neverClosed: string;
}

/** For a character class: what words are made of. That is any script, without its spaces and general punctuation. */
export const LETTERS = '\\w\\u00a1-\\u1fff\\u2070-\\u2fff\\u3001-\\ufefe\\uff00-\\uffff';

/** Comments nest, in KMC as in McScM. */
export const NESTED_COMMENTS: BlockComments = {
  opens: (text, at) => text.startsWith('/*', at),
  end: endOfComment,
  neverClosed: 'this comment is never closed; comments nest, so each "/*" in it needs its own "*/"',
};

const SPACE = /\s*/y;
const LONGEST_NAME = 1000;

function endOfComment(text: string, start: number): number | undefined {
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
  readonly remarks: Remark[] = [];
  private at = 0;

  constructor(
    readonly text: string,
    private readonly syntax: Syntax,
  ) {
    this.next();
  }

  /** Returns the current token and moves on. */
  next(): Token {
    const current = this.token;
    this.skipBlanks();
    this.scan(this.syntax.word, this.at);
    return current;
  }

  is(text: string): boolean {
    return this.token.text === text;
  }

  /** Whether a sticky pattern matches where the current token starts. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.token.offset;
    return pattern.test(this.text);
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.next();
    return true;
  }

  /** Passes over what a sticky pattern matches where the current token starts, if it does. */
  skip(pattern: RegExp): boolean {
    if (!this.sees(pattern)) return false;
    this.at = pattern.lastIndex;
    this.next();
    return true;
  }

  expect(...texts: string[]): void {
    for (const text of texts) if (!this.accept(text)) this.expected(quote(text));
  }

  /** Reads a word of the syntax, or of another sticky pattern. */
  word(what: string, pattern?: RegExp): Token {
    if (pattern) this.scan(pattern, this.token.offset);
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

  fail(reason: string, { offset }: { offset: number } = this.token, limit?: keyof Limits): never {
    return fail(placeOf(this.text, offset), reason, limit);
  }

  warn(message: string, { offset }: { offset: number } = this.token): void {
    this.remarks.push({ message, offset });
  }

  private scan(word: RegExp, offset: number): void {
    word.lastIndex = offset;
    const isWord = word.test(this.text);
    this.at = isWord ? word.lastIndex : Math.min(offset + 1, this.text.length);
    this.token = { text: this.text.slice(offset, this.at), offset, isWord };
    if (this.is('\0')) this.fail(NOT_UNICODE);
    if (this.at - offset > LONGEST_NAME && isTooLong(this.token.text))
      this.fail(`a name can have at most ${LONGEST_NAME} characters`);
  }

  private skipBlanks(): void {
    const { text } = this;
    const { lineComment, blockComments = NESTED_COMMENTS } = this.syntax;
    for (;;) {
      SPACE.lastIndex = this.at;
      SPACE.test(text);
      this.at = SPACE.lastIndex;
      if (text.startsWith(lineComment, this.at)) {
        const end = text.indexOf('\n', this.at);
        this.at = end < 0 ? text.length : end;
      } else if (blockComments.opens(text, this.at)) {
        this.at = blockComments.end(text, this.at) ?? this.fail(blockComments.neverClosed, { offset: this.at });
      } else return;
    }
  }
}

/** Counts code points, as the schema does. Each takes at most two units. */
function isTooLong(name: string): boolean {
  return [...name.slice(0, 2 * LONGEST_NAME + 1)].length > LONGEST_NAME;
}
