// Names, messages and lists, as both headers and statements have them.
import { quote } from '../../../shared/errors.js';
import type { Lexer, Token } from '../lexer.js';
import { skipRefinement } from './data.js';
import { type Message, type Scope, sortOf } from './syntax.js';

/** Reads items with commas between them, and the mark that closes the list. */
export function readList<T>(lexer: Lexer, close: string, readItem: () => T): T[] {
  const items: T[] = [];
  if (lexer.accept(close)) return items;
  do items.push(readItem());
  while (lexer.accept(','));
  if (!lexer.accept(close)) lexer.expected(`"," or ${quote(close)}`);
  return items;
}

/** Reads the rest of a name with dots. One that starts with the file's own module is the same name without it. */
export function readQualified(lexer: Lexer, first: Token, module: string): string {
  const parts = [first.text];
  while (lexer.accept('.')) parts.push(lexer.word('a name').text);
  return parts.slice(0, -1).join('.') === module ? parts.at(-1)! : parts.join('.');
}

/** Reads a message whose first word, if it has one, has been read. */
export function readMessage(scope: Scope, first: Token | undefined): Message {
  const { lexer, module } = scope;
  const { offset } = first ?? lexer.token;
  const label = first ? readQualified(lexer, first, module.name) : '';
  if (lexer.accept('(')) return { offset, label, payload: readList(lexer, ')', () => readPayloadType(scope)) };
  return first ? { offset, label } : lexer.expected('a message');
}

/** In `amount: int{amount > 0}`, only the type is part of the message. A type need not be declared, as in nuScr. */
export function readPayloadType(scope: Scope): string {
  const { lexer, module, header, ignored } = scope;
  let first = lexer.word('a type');
  if (lexer.accept(':')) first = lexer.word('a type');
  const type = readQualified(lexer, first, module.name);
  if (lexer.accept('@')) {
    ignored.delegation ??= first;
    return `${type}@${lexer.word('a role').text}`;
  }
  skipRefinement(scope);
  if (sortOf(type, header, module) === 'sig') lexer.fail(`${quote(type)} is a message (sig), not a type`, first);
  return type;
}
