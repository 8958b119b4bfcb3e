import { printable } from '../../shared/errors.js';

/** Text that stays text in HTML and XML, in content and in attributes. */
export function escapeMarkup(text: string): string {
  const wellFormed = printable(text).replace(/\p{Surrogate}/gu, '?');
  return wellFormed.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
