// The syntax of one session type, as a list of points.
import { quote, unknownName } from '../../../shared/errors.js';
import type { Lexer, Token } from '../lexer.js';
import { type Communication, readDirection, readMessage } from './actions.js';

/** A place in a session type. It has an action, or branches, or a variable, or is an `end`. */
export interface Point {
  /** Its index in the list, in which each point comes before those written inside it. */
  id: number;
  offset: number;
  /** The outermost choice of which it is a branch, or else itself. */
  head: Point;
  /** The variable of a `rec` that stands here. */
  binds?: Token;
  step?: { action: Communication; then: Point };
  branches: Point[];
  variable?: { name: string; binder: Point };
}

/** Reads a type. Its start is the first point. */
export function readPoints(lexer: Lexer, maxDepth: number): Point[] {
  const points: Point[] = [];
  const binders = new Map<string, Point>();

  function fresh(head?: Point): Point {
    const point = { id: points.length, offset: lexer.token.offset, branches: [] as Point[] } as Point;
    point.head = head ?? point;
    points.push(point);
    return point;
  }

  function variable(word: Token, point: Point): Point['variable'] {
    const binder = binders.get(word.text);
    if (!binder) return lexer.fail(unknownName('variable', word.text, ['end', ...binders.keys()]), word);
    if (binder === point) lexer.fail(`${quote(word.text)} recurs before any action`, word);
    return { name: word.text, binder };
  }

  // A sequence is read in a loop, so that only braces use the stack.
  function readType(first: Point, depth: number): Point {
    if (depth > maxDepth) lexer.fail(`nested deeper than the limit of ${maxDepth} (--max-depth)`, lexer.token, 'depth');
    const shadowed: [string, Point | undefined][] = [];
    for (let point = first; ;) {
      if (lexer.accept('{')) {
        do point.branches.push(readType(fresh(point.head), depth + 1));
        while (lexer.accept(','));
        if (!lexer.accept('}')) lexer.expected('"," or "}"');
        break;
      }
      const word = lexer.word('an action, "{", "rec", a variable or "end"');
      if (lexer.is('!') || lexer.is('?')) {
        const action = { peer: word, sends: readDirection(lexer), message: readMessage(lexer) };
        lexer.expect(';');
        point.step = { action, then: fresh() };
        point = point.step.then;
      } else if (word.text === 'rec') {
        if (lexer.is('end') || lexer.is('rec')) lexer.expected('a variable');
        point.binds = lexer.word('a variable');
        lexer.expect('.');
        shadowed.push([point.binds.text, binders.get(point.binds.text)]);
        binders.set(point.binds.text, point);
      } else {
        if (word.text !== 'end') point.variable = variable(word, point);
        break;
      }
    }
    for (const [name, outer] of shadowed.reverse()) {
      if (outer) binders.set(name, outer);
      else binders.delete(name);
    }
    return first;
  }

  readType(fresh(), 0);
  return points;
}

/** For each point, by its id, the one that stands for all that are written alike. A `rec` is like no other. */
export function representatives(points: Point[]): Point[] {
  const same = [...points];
  const byText = new Map<string, Point>();
  for (const point of points.toReversed()) {
    if (point.binds) continue;
    const { step } = point;
    const text = step
      ? `${step.action.peer.text}${step.action.sends ? '!' : '?'}${step.action.message};${same[step.then.id].id}`
      : included(point)
          .map(({ id }) => same[id].id)
          .join();
    if (!byText.has(text)) byText.set(text, point);
    same[point.id] = byText.get(text)!;
  }
  return same;
}

/** The points whose actions this one offers. */
export function included({ variable, branches }: Point): Point[] {
  return variable ? [variable.binder] : branches;
}
