// The words and comments of scribble-java and of nuScr, which adds primes and the comments of ML.
import { type BlockComments, LETTERS, type Syntax } from '../lexer.js';

/** As in C, and unlike in the other formats, the first closing mark ends the comment. */
function endOfC(text: string, start: number): number | undefined {
  const end = text.indexOf('*/', start + 2);
  return end < 0 ? undefined : end + 2;
}

/** These nest. `(*)` starts a line comment, and means nothing inside another. */
function endOfMl(text: string, start: number): number | undefined {
  if (text.startsWith('(*)', start)) {
    const end = text.indexOf('\n', start);
    return end < 0 ? text.length : end;
  }
  const marks = /\(\*\)?|\*\)/g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(text)?.[0];
    if (!mark) return undefined;
    if (mark !== '(*)') depth += mark === '(*' ? 1 : -1;
  }
  return marks.lastIndex;
}

/** A pragma of nuScr, `(*# ... #*)`, is a comment too: a feature that it turns on is read or refused where it is used. */
export const SCRIBBLE_COMMENTS: BlockComments = {
  opens: (text, at) => text[at + 1] === '*' && (text[at] === '/' || text[at] === '('),
  end: (text, start) => (text[start] === '/' ? endOfC(text, start) : endOfMl(text, start)),
  neverClosed: 'this comment is never closed',
};

export const SCRIBBLE_SYNTAX: Syntax = {
  word: new RegExp(`[${LETTERS}][${LETTERS}']*`, 'y'),
  lineComment: '//',
  blockComments: SCRIBBLE_COMMENTS,
};
