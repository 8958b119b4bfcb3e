import { printable } from '../../shared/errors.js';

/** Text that stays text in HTML and XML, in content and in attributes, and in the log of a runner that obeys `##[`. */
export function escapeMarkup(text: string): string {
  const wellFormed = printable(text).replace(/\p{Surrogate}/gu, '?');
  return wellFormed.replace(/[&<>"']|(?<=##(?:vso)?)\[/gi, (char) => `&#${char.charCodeAt(0)};`);
}
