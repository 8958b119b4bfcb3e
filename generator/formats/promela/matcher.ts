// Tests the content of a channel against an expression, in code that grows only as the expression does. Each part of the
// expression has a mark, which is set when the messages read so far can end with a word of that part.
import type { Expression } from '../../../shared/expression.js';
import type { Names } from './names.js';
import { all, any } from './syntax.js';

/** The variables of all matchers, which are no part of the global state. */
export const matcherVariables = (marks: number): string[] => [
  'hidden int n, head;',
  `hidden byte first, mark[${Math.max(1, marks)}];`,
];

/** The condition on the length of a channel that an expression amounts to, if it names no message. */
export function lengthCondition(expression: Expression, length: string): string | undefined {
  let least = 0;
  let open = false;
  for (const part of expression.kind === 'sequence' ? expression.items : [expression]) {
    const repeated = 'item' in part;
    if ((repeated ? part.item : part).kind !== 'any') return undefined;
    if (part.kind !== 'star') least++;
    open ||= repeated;
  }
  return `${length} ${open ? '>=' : '=='} ${least}`;
}

interface Part {
  mark: string;
  /** Whether it has the empty word. */
  nullable: boolean;
  /** Statements that move its marks past `head`, given whether a word of it may start there. */
  advance: (starts: string) => string[];
}

/** Statements that turn a channel once round and clear `hit` unless it matches, with the number of marks they use. */
export function matcher(names: Names, channel: number, expression: Expression): { lines: string[]; marks: number } {
  let marks = 0;
  const newMark = (): string => `mark[${marks++}]`;

  function headTest(part: Expression): string | undefined {
    if (part.kind === 'any') return 'true';
    return part.kind === 'message' ? `head == ${names.messages.get(part.name)}` : undefined;
  }

  function letter(test: string): Part {
    const mark = newMark();
    return { mark, nullable: false, advance: (starts) => [`${mark} = ${all([starts, test])};`] };
  }

  function repetition(item: Part, nullable: boolean): Part {
    const again = newMark();
    const advance = (starts: string): string[] => [`${again} = ${any([starts, item.mark])};`, ...item.advance(again)];
    return { mark: item.mark, nullable: nullable || item.nullable, advance };
  }

  function choice(items: Part[]): Part {
    const mark = newMark();
    const advance = (starts: string): string[] => [
      ...items.flatMap((item) => item.advance(starts)),
      `${mark} = ${any(items.map((item) => item.mark))};`,
    ];
    return { mark, nullable: items.some(({ nullable }) => nullable), advance };
  }

  function sequence(items: Part[]): Part {
    const mark = newMark();
    const lastRequired = items.findLastIndex(({ nullable }) => !nullable);
    function advance(starts: string): string[] {
      const skips: string[] = [];
      const steps = items.map((item) => {
        const step = item.advance(starts);
        const next = item.nullable ? newMark() : item.mark;
        if (item.nullable) skips.push(`${next} = ${any([starts, item.mark])};`);
        starts = next;
        return step;
      });
      const ends = items.slice(Math.max(0, lastRequired)).map((item) => item.mark);
      // The last item goes first, so that each sees the mark before it as it was.
      return [...skips, ...steps.reverse().flat(), `${mark} = ${any(ends)};`];
    }
    return { mark, nullable: lastRequired < 0, advance };
  }

  function partOf(part: Expression): Part {
    switch (part.kind) {
      case 'any':
      case 'message':
        return letter(headTest(part)!);
      case 'star':
      case 'plus':
        return repetition(partOf(part.item), part.kind === 'star');
      case 'sequence':
        return sequence(part.items.map(partOf));
      case 'choice': {
        const tests = part.items.map(headTest);
        return tests.every((test) => test !== undefined) ? letter(any(tests)) : choice(part.items.map(partOf));
      }
    }
  }

  const whole = partOf(expression);
  const step = whole.advance('first');
  const id = names.channels[channel];
  const lines = [
    `n = ${marks};`,
    'do :: n > 0 -> n--; mark[n] = false :: else -> break od;',
    `n = ${names.length(channel)}; first = true;`,
    'do',
    `:: n > 0 -> ${id}?head; ${id}!head; n--;`,
    ...[...step, 'first = false'].map((line) => `   ${line}`),
    ':: else -> break',
    'od;',
    `hit = ${all(['hit', any([whole.mark, whole.nullable ? 'first' : 'false'])])};`,
  ];
  return { lines, marks };
}

/** The statements of a matcher, as spin counts them, beyond one for each line. */
export const MATCHER_OVERHEAD = 15;
