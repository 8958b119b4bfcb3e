import { quote, unknownName } from './errors.js';

/** A regular expression over the messages of one channel. An empty sequence is the empty word. */
export type Expression =
  | { kind: 'message'; name: string }
  | { kind: 'any' }
  | { kind: 'sequence' | 'choice'; items: Expression[] }
  | { kind: 'star' | 'plus'; item: Expression };

export const EMPTY_WORD: Expression = { kind: 'sequence', items: [] };

type Refuse = (reason: string, offset: number) => never;

/** Parses `.`, `( )`, `|`, `*`, `+`, `?` and names of `messages`, bare or in single quotes. */
export function parseExpression(
  source: string,
  messages: Set<string>,
  maxDepth: number,
  refuse: Refuse,
): Expression {
  // A token is a quoted name, a bare name or any one other character.
  const pattern = /'(?:[^']|''){0,1000}'|[^\s()|*+?.']+|\S/g;
  let token = pattern.exec(source);
  const stop = (reason: string): never => refuse(reason, token?.index ?? source.length);

  /** Moves on to the next token, if this one has this text. */
  function accept(text: string): boolean {
    if (token?.[0] !== text) return false;
    token = pattern.exec(source);
    return true;
  }

  function atom(depth: number): Expression {
    if (accept('.')) return { kind: 'any' };
    if (accept('(')) {
      // One level of parentheses can hold five levels of the tree.
      if (5 * depth >= maxDepth) {
        stop(`nested deeper than the limit of ${maxDepth / 5} (a fifth of --max-depth)`);
      }
      if (accept(')')) return EMPTY_WORD;
      const inner = choice(depth + 1);
      return accept(')') ? inner : stop('expected ")"');
    }
    const text = token?.[0] ?? '';
    const isName = !/^[)|*+?']?$/.test(text);
    if (!isName) stop(`expected a message or "()", found ${text ? quote(text) : 'nothing'}`);
    const name = text.startsWith("'") ? text.slice(1, -1).replaceAll("''", "'") : text;
    if (!messages.has(name)) stop(unknownName('message', name, messages));
    accept(text);
    return { kind: 'message', name };
  }

  function repeated(depth: number): Expression {
    const item = atom(depth);
    if (accept('*')) return { kind: 'star', item };
    if (accept('+')) return { kind: 'plus', item };
    return accept('?') ? { kind: 'choice', items: [item, EMPTY_WORD] } : item;
  }

  function choice(depth: number): Expression {
    const choices: Expression[] = [];
    do {
      const items = [repeated(depth)];
      while (token && token[0] !== '|' && token[0] !== ')') items.push(repeated(depth));
      choices.push(items.length === 1 ? items[0] : { kind: 'sequence', items });
    } while (accept('|'));
    return choices.length === 1 ? choices[0] : { kind: 'choice', items: choices };
  }

  const expression = choice(0);
  return token ? stop('unmatched ")"') : expression;
}
