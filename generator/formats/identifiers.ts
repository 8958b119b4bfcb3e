import { quote } from '../../shared/errors.js';

/** Distinct identifiers for names. The prefix keeps them clear of the other language's keywords. */
export function identifiers(prefix: string, names: Iterable<string>): Map<string, string> {
  const result = new Map<string, string>();
  const used = new Set<string>();
  for (const name of new Set(names)) {
    let identifier = prefix + name.replace(/[^A-Za-z0-9]/g, '_').slice(0, 40);
    while (used.has(identifier)) identifier += `_${result.size}`;
    used.add(identifier);
    result.set(name, identifier);
  }
  return result;
}

/**
 * A name inside a C-style comment, in ASCII, where it can neither end the comment nor open another,
 * nor be a command to a CI runner.
 */
export function commented(name: string): string {
  return quote(name).replace(/[*?#\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
