// Where KMC makes another machine of a session type than the type describes. We read the type, and say so.
import { show } from '../../../shared/errors.js';
import type { Lexer } from '../lexer.js';
import type { Communication } from './actions.js';
import type { Point } from './points.js';

const DIFFERS = "KMC's reading differs";

/** `same` has the representative of each point. */
export function warnOfDifferences(points: Point[], same: Point[], lexer: Lexer): void {
  warnOfBranches(points, lexer);
  warnOfMergedStates(points, same, lexer);
}

/** KMC has one state for a whole choice, and gives it only the actions that are written in it. */
function warnOfBranches(points: Point[], lexer: Lexer): void {
  const written = points.map(({ step }) => Number(step !== undefined));
  for (const { id, branches } of points.toReversed()) for (const branch of branches) written[id] += written[branch.id];

  const widened = new Set<Point>();
  for (const point of points) {
    const { head, variable } = point;
    const isBranch = head !== point;
    if (variable && !isBranch) {
      if (written[variable.binder.id] < written[variable.binder.head.id]) widened.add(variable.binder);
    } else if (variable) {
      if (variable.binder.head === head) continue;
      lexer.warn(
        `the branch ${show(variable.name)} offers the actions of its rec; ${DIFFERS}: it drops the branch`,
        point,
      );
    } else if (isBranch && !point.step && point.branches.length === 0 && written[head.id] > 0) {
      lexer.warn('this branch "end" has no effect, as in KMC: a machine cannot stop where it has an action', point);
    }
  }
  for (const { binds } of widened)
    lexer.warn(
      `rec ${show(binds!.text)} repeats only its own branch; ${DIFFERS}: it returns to the whole choice`,
      binds,
    );
}

/**
 * KMC names a state by the messages and sorts on the way to it, run together in upper case, without peers or
 * directions. States with one name are one state.
 */
function warnOfMergedStates(points: Point[], same: Point[], lexer: Lexer): void {
  const text = ({ peer, sends, message }: Communication): string =>
    `${show(peer.text)}${sends ? '!' : '?'}${show(message)}`;
  const names = points.map(() => START);
  const firstInto = new Map<number, NonNullable<Point['step']>>();
  const merged = new Set<number>();
  for (const { head, step } of points) {
    if (!step || step.then.variable) continue;
    names[step.then.id] = extend(names[head.id], step.action.message);
    const name = keyOf(names[step.then.id]);
    const first = firstInto.get(name) ?? step;
    firstInto.set(name, first);
    if (same[first.then.id] === same[step.then.id] || merged.has(name)) continue;
    merged.add(name);
    // What follows a merged state is merged for the same reason.
    if (merged.has(keyOf(names[head.id]))) continue;
    const actions = `${text(first.action)} and ${text(step.action)}`;
    lexer.warn(
      `${actions} lead to separate states; ${DIFFERS}: it merges states whose messages spell alike`,
      step.action.peer,
    );
  }
}

/** A name grows with the way to its state, so only two 32-bit hashes are kept. A collision costs a needless warning. */
type Name = [number, number];

const START: Name = [1, 1];
const FACTORS = [0x01000193, 0x5bd1e995];

function extend([first, second]: Name, message: string): Name {
  const letters = message.toUpperCase().replace(/[<>]/g, '');
  for (let at = 0; at < letters.length; at++) {
    first = Math.imul(first ^ letters.charCodeAt(at), FACTORS[0]);
    second = Math.imul(second ^ (second >>> 15) ^ letters.charCodeAt(at), FACTORS[1]);
  }
  return [first, second];
}

/** As many of the bits as a number holds exactly. */
const keyOf = ([first, second]: Name): number => first * 2 ** 21 + (second >>> 11);
