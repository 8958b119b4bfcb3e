// What the text of the author's functions suggests. It chooses hints, and no verdict rests on it.
import type { Code } from './design.js';

const textOf = ({ run }: Code): string => Function.prototype.toString.call(run);

export const wordsOf = (code: Code): string[] => textOf(code).match(/[\p{L}\d_$]+/gu) ?? [];

export function stringsOf(code: Code): string[] {
  return Array.from(textOf(code).matchAll(/(['"])((?:\\.|(?!\1)[^\\\n])*)\1/g), ([, , text]) => text);
}

/** Whether a handler is written to do nothing but ignore its message. */
export function onlyIgnores(code: Code): boolean {
  return /^[^{}?&|]*(=>|\{\s*return)\s*[\w$]+\.ignore\(\)[\s;}]*$/.test(textOf(code));
}
