import { describeContent, describeStep, type GlobalState } from '../../checker/index.js';
import type { Step } from '../../shared/documents.js';
import type { Expression } from '../../shared/expression.js';
import type { ContentSet, Store } from '../sets/store.js';
import type { Entry } from '../invariant/invariant.js';
import type { Projection } from '../semantics/projection.js';
import { nameContent, nameStates, nameSteps } from '../semantics/run.js';
import { type Allowance, Stopped } from '../support/allowance.js';
import { type Gap, repair } from './complete.js';
import { isBare, printProducts, printStates } from './print.js';
import { Simplifier } from './simplify.js';
import { describeEnough } from './skeleton.js';
import type { Product, Row } from './table.js';

/** Why a table cannot be extended: from `from`, the `moves` lead to `to`, which its entry lacks. */
export interface TableGap {
  /** The line of the entry, if the table has one. */
  line?: number;
  /** What the entry lacks, as an expression; or one content of it, if time or memory did not allow more. */
  missing: string;
  /** If one was found, an expression that makes the table consistent when it is added to the entry. */
  repair?: string;
  from: GlobalState;
  moves: Step[];
  to: GlobalState;
  /** The same in words, a line at a time. */
  explanation: string[];
}

/** A gap, with the table in which it was found. */
export interface Inconsistency {
  store: Store;
  projection: Projection;
  rows: Row[];
  given: Entry[];
  gap: Gap;
}

/** The gap is a verdict on the table whether or not there is time to say all that it lacks, or how to mend it. */
export function describeGap(
  { store, projection, rows, given, gap }: Inconsistency,
  file: string,
  allowance: Allowance,
): TableGap {
  const print = (products: Product[]): string => printProducts(projection, products, isBare(projection)).join(' | ');
  const printSet = (find: () => ContentSet | undefined): string | undefined => {
    const text = allowance.attempt(() => {
      const set = find();
      return set === undefined ? undefined : print(new Simplifier(store, projection).products(set));
    });
    return text instanceof Stopped ? undefined : text;
  };
  const everything = printSet(() => gap.missing);
  const missing = everything ?? print([productOf(projection, gap.content)]);
  const enough = everything && printSet(() => repair(store, projection, given, gap));

  const lineOf = (states: number[]): number | undefined =>
    rows.find((row) => row.states.every((state, machine) => state === states[machine]))?.line;
  const [line, origin] = [lineOf(gap.states), lineOf(gap.from.states)];
  const from = { state: nameStates(projection, gap.from.states), content: nameContent(projection, gap.from.content) };
  const to = { state: nameStates(projection, gap.states), content: nameContent(projection, gap.content) };
  const moves = nameSteps(gap.steps);
  const entry = printStates(projection, gap.states);
  const explanation = [
    gap.given
      ? `${file}:${line}: the entry for ${entry} lacks ${everything ? '' : 'at least '}${missing}`
      : `${file}: the table needs an entry for ${entry}, with at least ${missing}`,
    moves.length === 0
      ? '  it is an initial state, where all channels are empty'
      : `  from ${printStates(projection, gap.from.states)} (${origin ? `line ${origin}` : 'the start'}), with channels ${describeContent(from.content)}`,
    ...moves.map((move) => `    ${describeStep(move)}`),
    ...(moves.length > 0 ? [`  to ${entry}, with channels ${describeContent(to.content)}`] : []),
    ...(enough ? [`  adding ${enough} to this entry makes the table consistent`] : []),
    ...(gap.given ? [] : [`  ${describeEnough(projection)}; --skeleton writes them`]),
  ];
  return { line, missing, repair: enough, from, moves, to, explanation };
}

function productOf({ channels }: Projection, content: Gap['content']): Product {
  const product: Product = new Map();
  content.forEach((word, channel) => {
    const items = word.map((message): Expression => ({ kind: 'message', name: channels[channel].messages[message] }));
    if (items.length > 0) product.set(channel, { kind: 'sequence', items });
  });
  return product;
}
