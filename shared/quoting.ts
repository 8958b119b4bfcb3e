// How text from a file is shown, so that it cannot pose as anything else.

// eslint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x1f\x7f-\x9f]/g;
const INVISIBLE = /[\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;
/** CI runners obey `##[` and `##vso[` anywhere in a line, and `::` at its start. */
const CI_COMMAND = /(?<=#)#(?=\[|vso\[)|:(?=:)(?<=^\s*:)/gi;
const BARE_NAME = /^[\w<>.+\-\u00c0-\u05ff]+$/;
const LONGEST_QUOTE = 1100;

function escaped(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Escapes whatever could move the cursor, start a line or reorder text in a terminal. */
export function printable(text: string): string {
  return text.replace(CONTROL, escaped).replace(INVISIBLE, escaped);
}

/** A line for a terminal or a log, which no CI runner takes for a command. */
export function forLog(line: string): string {
  return printable(line).replace(CI_COMMAND, escaped);
}

export function quote(text: string): string {
  return printable(JSON.stringify(text.slice(0, LONGEST_QUOTE)));
}

/** A name as it is shown: bare if it cannot be mistaken for the text around it. */
export function show(name: string): string {
  return BARE_NAME.test(name) ? name : quote(name);
}

/** A key as a step of a JSON pointer. */
export function key(name: string): string {
  return name.replaceAll('~', '~0').replaceAll('/', '~1');
}
