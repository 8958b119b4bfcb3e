// Runs the author's tests of states, and makes sure that they cannot tell apart the values merged into a state.
import type { Caller, Test } from '../calls.js';
import type { Code } from '../design.js';
import type { State } from '../graph.js';
import type { Value } from '../values.js';
import { CallLimit } from './call-limit.js';
import type { Likeness } from './likeness.js';
import { requireUnchanged, type Variant, type Variants } from './variants.js';

const FIRST_CALLS = 5_000_000;

/** A state of one or more machines, as an argument of a test. The first variant is like `value`. */
export interface Case {
  key: string;
  value: Value;
  variants: Variant[];
  unsorted?: Value;
}

export class Tester {
  readonly limit = new CallLimit(FIRST_CALLS);
  /** The first test that depends on the order of a set. */
  ordersSet?: Code;

  constructor(
    private readonly caller: Caller,
    private readonly likeness: Likeness,
    private readonly variants: Variants,
  ) {}

  /**
   * `states` are the states of some machines that have one key. Each call makes copies of its own, since two arguments of
   * a test are two objects even if their states are equal.
   */
  caseOf(states: State[]): Case {
    const variants = new Map<string, Variant>();
    for (const { value, exactKey } of states.flatMap((state) => this.variants.of(state)))
      if (!variants.has(exactKey)) variants.set(exactKey, this.variants.variantOf(value, exactKey));
    const [{ key, value }] = states;
    const unsorted = states.find((state) => state.unsorted !== undefined)?.unsorted;
    return { key, value: this.likeness.stored(value), variants: [...variants.values()], unsorted };
  }

  /** The answers of a test whose first arguments are `chosen`, for each case of its last argument. */
  answers(code: Code, chosen: Case[], domain: Case[]): boolean[] {
    // A test of two machines is called millions of times, so these lists are made once and their last item replaced.
    const stored = chosen.map(({ value }) => value);
    const firstVariants = chosen.map(({ variants }) => variants[0].value);
    const test = this.caller.testOf(code);
    const areSimple = chosen.every(isSimple);
    return domain.map((last) => {
      stored[chosen.length] = last.value;
      firstVariants[chosen.length] = last.variants[0].value;
      const answer = test(stored);
      this.limit.earn();
      const isSettled = areSimple && isSimple(last) && attempt(test, firstVariants) === answer;
      if (!isSettled) this.tryVariants(code, test, [...chosen, last], answer);
      return answer;
    });
  }

  /** Runs a test of one state, as `final` is. */
  holdsIn(code: Code, state: State): boolean {
    const cases = [{ ...state, variants: this.variants.of(state) }];
    const [answer] = this.answers(code, [], cases);
    this.finish(code, cases);
    return answer;
  }

  /** A test is called far more often than there are states, so its writes are looked for once, when it is done. */
  finish(code: Code, cases: Case[]): void {
    for (const { variants } of cases) requireUnchanged(variants, code.site);
  }

  private tryVariants(code: Code, test: Test, cases: Case[], answer: boolean): void {
    const stored = cases.map(({ value }) => value);
    if (!this.ordersSet && cases.some(({ unsorted }) => unsorted !== undefined)) {
      const asBuilt = cases.map(({ unsorted, value }) => unsorted ?? value);
      if (attempt(test, asBuilt) !== answer) this.ordersSet = code;
    }
    const picks = cases.map(() => 0);
    do {
      const values = picks.map((pick, at) => cases[at].variants[pick].value);
      if (attempt(test, values) === answer) continue;
      this.finish(code, cases);
      this.likeness.explain(stored, values, () => test(stored) === answer);
    } while (!this.likeness.told && advance(picks, cases) && this.limit.spend(code));
  }
}

const isSimple = ({ variants, unsorted }: Case): boolean => variants.length === 1 && unsorted === undefined;

/** To throw is one more way to answer differently. */
function attempt(test: Test, values: Value[]): boolean | undefined {
  try {
    return test(values);
  } catch {
    return undefined;
  }
}

/** Moves on to the next way of picking one variant of each case. Gives false after the last. */
function advance(picks: number[], cases: Case[]): boolean {
  const at = picks.findIndex((pick, index) => pick + 1 < cases[index].variants.length);
  if (at < 0) return false;
  picks.fill(0, 0, at);
  picks[at]++;
  return true;
}
