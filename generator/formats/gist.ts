// The start of a text in a form that is cheap to recognise, whatever its layout and however long its comments are.
import { type BlockComments, LETTERS, type Remark } from './lexer.js';

const MOST_TOKENS = 120;
const LONGEST_TOKEN = 24;

export interface Gist {
  /** The first words and marks outside comments, each followed by one space. Long words are cut. */
  tokens: string;
  /** The offset of the first of them. */
  start: number;
  /** A comment that is never closed. */
  unclosed?: Remark;
  /** Whether more text could not change the tokens. */
  full: boolean;
}

/** Skips the line comments of every format, since the format is not known yet. */
export function gistOf(text: string, comments: BlockComments): Gist {
  const blank = /\s+|(?:--|\/\/|#)[^\n]*/y;
  const token = new RegExp(`[${LETTERS}']+|[^]`, 'y');
  const tokens: string[] = [];
  let start = text.length;
  let unclosed: Remark | undefined;
  for (let at = 0; at < text.length && tokens.length < MOST_TOKENS;) {
    blank.lastIndex = token.lastIndex = at;
    if (blank.test(text)) at = blank.lastIndex;
    else if (comments.opens(text, at)) {
      // What follows a comment that is never closed still tells whose error that is.
      const end: number | undefined = unclosed === undefined ? comments.end(text, at) : undefined;
      if (end === undefined) unclosed ??= { message: comments.neverClosed, offset: at };
      at = end ?? at + 2;
    } else {
      start = Math.min(start, at);
      tokens.push(`${token.exec(text)![0].slice(0, LONGEST_TOKEN)} `);
      at = token.lastIndex;
    }
  }
  return { tokens: tokens.join(''), start, unclosed, full: tokens.length === MOST_TOKENS && unclosed === undefined };
}
