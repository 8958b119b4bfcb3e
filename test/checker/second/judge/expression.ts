// Expressions as position automata: a point is an occurrence of a message or a dot, or the end.
import { wellFormed } from './faults.ts';
import type { WordTest } from './language.ts';

export const END = -1;

export interface Expression {
  /** For each point but the end, the messages that it reads. */
  reads: string[][];
  first: number[];
  follow: number[][];
  /** Whether it is `()` up to parentheses. */
  justEmpty: boolean;
}

interface Fragment {
  nullable: boolean;
  first: number[];
  last: number[];
}

const TOKEN = /[()|*+?.]|'(?:[^']|'')*'|[^\s()|*+?.']+|'/g;

export const quoted = (message: string): string => `'${message.replaceAll("'", "''")}'`;

export function parseExpression(text: string, alphabet: string[], nameable: string[]): Expression {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const reads: string[][] = [];
  const follow: number[][] = [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const connect = (from: number[], to: number[]): void => from.forEach((point) => follow[point].push(...to));

  function point(messages: string[]): Fragment {
    follow.push([]);
    const index = reads.push(messages) - 1;
    return { nullable: false, first: [index], last: [index] };
  }

  function atom(): Fragment {
    if (take('.')) return point(alphabet);
    if (take('(')) {
      const inner = tokens[0] === ')' ? { nullable: true, first: [], last: [] } : choice();
      wellFormed(take(')'), 'an open parenthesis');
      return inner;
    }
    const token = tokens.shift();
    wellFormed(token !== undefined && !/^[)|*+?']$/.test(token), 'a missing message');
    const message = token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") : token;
    wellFormed(nameable.includes(message), 'an unknown message');
    return point([message]);
  }

  function repeated(): Fragment {
    const inner = atom();
    const sign = ['*', '+', '?'].find(take);
    if (sign === '*' || sign === '+') connect(inner.last, inner.first);
    return { ...inner, nullable: inner.nullable || sign === '*' || sign === '?' };
  }

  function sequence(): Fragment {
    const left = repeated();
    if ([undefined, '|', ')'].includes(tokens[0])) return left;
    const right = sequence();
    connect(left.last, right.first);
    return {
      nullable: left.nullable && right.nullable,
      first: left.nullable ? [...left.first, ...right.first] : left.first,
      last: right.nullable ? [...left.last, ...right.last] : right.last,
    };
  }

  function choice(): Fragment {
    const left = sequence();
    if (!take('|')) return left;
    const right = choice();
    return {
      nullable: left.nullable || right.nullable,
      first: [...left.first, ...right.first],
      last: [...left.last, ...right.last],
    };
  }

  const whole = choice();
  wellFormed(tokens.length === 0, 'text after an expression');
  connect(whole.last, [END]);
  const first = whole.nullable ? [END, ...whole.first] : whole.first;
  return { reads, first, follow, justEmpty: /^[\s(]+[\s)]+$/.test(text) };
}

/** The points that can come next after one of these has read the message. */
export function pointsAfter({ reads, follow }: Expression, points: number[], message: string): number[] {
  const next = points.flatMap((point) => (point !== END && reads[point].includes(message) ? follow[point] : []));
  return [...new Set(next)].sort((a, b) => a - b);
}

export function matching(expression: Expression): WordTest<number[]> {
  return {
    start: expression.first,
    next: (points, message) => pointsAfter(expression, points, message),
    accepts: (points) => points.includes(END),
  };
}

/** The first messages of its words, with null for the empty word. */
export function headsOf({ reads, first, follow }: Expression): (string | null)[] {
  const ending = new Set([END]);
  for (const later of ending) {
    follow.forEach((next, point) => reads[point].length > 0 && next.includes(later) && ending.add(point));
  }
  return first.filter((point) => ending.has(point)).flatMap((point) => (point === END ? [null] : reads[point]));
}
