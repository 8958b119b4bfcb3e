// Tells a hidden write that changes an answer from one that does not, such as a cache's. It puts the questions again, in
// other orders, to fresh copies of the model.
import { groupBy } from '../../support/group-by.js';
import { Caller, type Setup } from '../calls.js';
import { type Code, codesOf, type Design, type Member, membersOf } from '../design.js';
import type { Graph } from '../graph.js';
import { frozen } from '../likeness/copies.js';
import { refuse } from '../site.js';
import type { Part, Value } from '../values.js';
import { constantsOf, reachOfDesign } from './watch.js';

/** The most fresh copies, and the milliseconds that may go into making them, for the trials in mixed order. */
const MOST_ROUNDS = 2000;
const LONGEST_SETUP = 3000;
const ROUND_LENGTH = 24;
/** How often one question is put in a row, as far as the calls for all of them allow. */
const MOST_REPEATS = 10_000;
const REPEATED_CALLS = 100_000;
/** The most lists of states on which one test is tried. */
const MOST_CASES = 100_000;
/** A prime. Steps of this length through a list come to each item once, and seldom to neighbours in a row. */
const STRIDE = 1_000_003;

const HIDDEN =
  'this answers differently in a fresh copy of the model, so it depends on a write outside the state; keep everything in the state';

/** A copy of the model, with what stands in it for each function and each machine of the original. */
interface Copy {
  caller: Caller;
  code: (original: Code) => Code;
  member: (original: Member) => Member;
  /** The same value with the copy's constants. */
  value: (original: Value) => Value;
}

interface Trial {
  code: Code;
  put: (copy: Copy) => string | boolean;
  expected: string | boolean;
}

/** The design of `setup` has been asked everything, and `redeclare` runs the model again. */
export function* tryAfresh(setup: Setup, graphs: Graph[], redeclare: () => Design): Generator<void> {
  const caller = new Caller(setup);
  const trials = [...trialsOfHandlers(graphs)];
  for (const [code, states] of casesOfTests(setup.design, graphs)) {
    const put: Trial['put'] = (copy) => copy.caller.testOf(copy.code(code))(states.map(copy.value));
    yield void trials.push({ code, put, expected: caller.testOf(code)(states) });
  }

  function* round(some: Trial[], copy: Copy): Generator<void> {
    for (const { put, expected } of some) yield put(copy) === expected ? undefined : refuse(HIDDEN);
  }
  // A function that only reads what others write sees no write at all in its own round.
  for (const own of groupBy(trials, ({ code }) => code).values()) yield* round(own, copyOf(setup, redeclare));

  // A count of calls may matter only once it is high, and another function may reset it.
  const repeats = Math.min(MOST_REPEATS, Math.ceil(REPEATED_CALLS / trials.length));
  const worn = copyOf(setup, redeclare);
  for (const [turn, trial] of trials.slice(0, REPEATED_CALLS).entries())
    yield* round([...Array<Trial>(repeats).fill(trial), ...seriesOf(trials, turn).slice(0, repeats)], worn);

  // Each trial comes first in a round, if there are few enough, and the others follow at a stride that varies.
  let spent = 0;
  for (let turn = 0; turn < Math.min(MOST_ROUNDS, 4 * trials.length) && spent < LONGEST_SETUP; turn++) {
    const start = performance.now();
    const copy = copyOf(setup, redeclare);
    spent += performance.now() - start;
    yield* round(seriesOf(trials, turn), copy);
  }
}

function seriesOf(trials: Trial[], turn: number): Trial[] {
  const stride = 1 + Math.floor(turn / trials.length) + turn * turn;
  return Array.from({ length: ROUND_LENGTH }, (_, at) => trials[(turn * STRIDE + at * stride) % trials.length]);
}

function copyOf(setup: Setup, redeclare: () => Design): Copy {
  setup.watch.undoWrites();
  const design = redeclare();
  function counterpart<T extends object>(listOf: (design: Design) => T[]): (original: T) => T {
    const [originals, copies] = [setup.design, design].map(listOf);
    if (originals.length !== copies.length) refuse('the model declares other things when it is run again');
    const byOriginal = new Map(originals.map((original, at) => [original, copies[at]]));
    return (original) => byOriginal.get(original)!;
  }
  return {
    caller: new Caller({ ...setup, design }),
    code: counterpart(codesOf),
    member: counterpart(membersOf),
    value: withConstantsOf(design, setup),
  };
}

function withConstantsOf(copy: Design, { design, watch, likeness }: Setup): Copy['value'] {
  const { constants } = likeness;
  if (!constants.areHeld) return (value) => value;
  const fresh = constantsOf(copy, reachOfDesign(copy)) as Part[];
  const originals = constantsOf(design, watch.reach) as Part[];
  const counterparts = new Map(originals.map((original, at) => [original, fresh[at] ?? original]));
  for (const [original, counterpart] of counterparts) constants.alias(counterpart, original);
  return (value) => frozen(value, likeness.manner, (constant) => counterparts.get(constant) ?? constant);
}

function* trialsOfHandlers(graphs: Graph[]): Generator<Trial> {
  for (const { member, states } of graphs) {
    for (const { value: state, reactions } of states.values()) {
      for (const { code, letter, key } of reactions) {
        if (!code) continue;
        const put: Trial['put'] = (copy) => {
          const delivery = letter && { ...letter, sender: copy.member(letter.sender), value: copy.value(letter.value) };
          return copy.caller.askOnce({
            code: copy.code(code),
            member: copy.member(member),
            state: copy.value(state),
            delivery,
          }).key;
        };
        yield { code, put, expected: key };
      }
    }
  }
}

function* casesOfTests({ kinds, claims }: Design, graphs: Graph[]): Generator<[Code, Value[]]> {
  const statesOf = (members: Member[]): Value[] =>
    graphs
      .filter(({ member }) => members.includes(member))
      .flatMap(({ states }) => Array.from(states.values(), ({ value }) => value));
  const tests = [
    ...kinds.flatMap(({ final, members }) => (final ? { test: final, domains: [statesOf(members)] } : [])),
    ...claims.map(({ test, subjects }) => ({ test, domains: subjects.map(({ members }) => statesOf(members)) })),
  ];
  for (const { test, domains } of tests) {
    const total = domains.reduce((product, { length }) => product * length, 1);
    for (let turn = 0; turn < Math.min(total, MOST_CASES); turn++)
      yield [test, caseAt((turn * STRIDE) % total, domains)];
  }
}

/** One state of each domain, picked by the digits of a number. */
function caseAt(index: number, domains: Value[][]): Value[] {
  if (domains.length === 0) return [];
  const [first, ...others] = domains;
  return [first[index % first.length], ...caseAt(Math.floor(index / first.length), others)];
}
