import { type ModelLike, toModel } from '../formats/model.js';
import { type Projection, wholeProjection } from '../semantics/projection.js';
import { endOf, pathOf } from '../semantics/run.js';
import { compile } from '../semantics/system.js';
import type { RunOptions } from '../prove.js';
import type { Task } from '../search/schedule/scheduler.js';
import { Allowance } from '../support/allowance.js';
import type { Meter } from '../support/budget.js';
import { DEFAULT_TIMEOUT, validateCall } from '../support/options.js';
import { affinityOf } from './affinity.js';
import { agendaOf, MOST_OF_A_KIND } from './agenda.js';
import { type Analysis, answers } from './answers.js';
import { askOfBlocking } from './blocked.js';
import { CheckedAnswers, FOREMOST, type Question } from './checked-answers.js';
import { Exploration } from './exploration.js';
import type { Inquiry } from './inquiry.js';
import { findPump } from './loops.js';
import * as questions from './questions.js';

/** Shares of the time that is left to the stage around each. */
const SHARE = {
  /** Of the whole. The rest is for checking all the answers together. */
  finding: 0.75,
  /** Of the whole: what that check gets even if a search ends late. */
  leastChecking: 0.15,
  /** Of the whole: the most for blocked channels, whose answers may stay open in a decided analysis. */
  mostBlocking: 0.25,
  /** Of finding: what the generator sees for itself, before it asks for proofs. */
  looking: 0.35,
  /** Of looking: each of its steps but the last. */
  step: 0.5,
  /** Of finding: the questions of what can be reached. The rest is for blocked channels. */
  reachability: 0.85,
  /** Of reachability: deadlock and getting stuck alone, if the questions are too many to ask together. */
  foremost: 0.5,
  /** Of reachability: one search. The rest is for the guesses that it refutes. */
  search: 0.8,
};
/** Once less than this share of the time for searches is left, one search gets it all. */
const LAST_SEARCH = 0.25;
/** For checking what was found before the signal. */
const SECONDS_AFTER_ABORT = 1;

/** A search for a loop gets this share of the global states of the exploration. */
const PUMP_STATES_SHARE = 0.05;
/** The rounds of a loop that the checker replays. */
const ROUNDS_REPLAYED = 3;
/** The longest bound for which a proof is sought, and then only in a finite space. */
const LONGEST_PROVED = 5000;

/** Answers the questions of sections 4 and 6 of the paper. What is not decided in time is `unknown`. */
export async function analyze(source: ModelLike, options: RunOptions = {}): Promise<Analysis> {
  options = validateCall(source, options);
  const { timeout = DEFAULT_TIMEOUT } = options;
  const whole = Allowance.of(timeout);
  const finding = Allowance.of(SHARE.finding * timeout, options.signal);
  const model = toModel(source);
  const system = compile(model.protocol);
  const checked = new CheckedAnswers(model, system, options);
  const inquiry = await look(wholeProjection(system), checked, finding.part(SHARE.looking));
  await ask(inquiry, finding.part(SHARE.reachability));
  const blocking = Math.min(finding.secondsLeft, SHARE.mostBlocking * timeout);
  await askOfBlocking(system, checked, Allowance.of(blocking, options.signal));
  const seconds = Math.max(whole.secondsLeft, SHARE.leastChecking * timeout);
  const closing = Allowance.of(options.signal?.aborted ? Math.min(seconds, SECONDS_AFTER_ABORT) : seconds);
  return answers(inquiry, checked.close(closing));
}

async function look(system: Projection, checked: CheckedAnswers, allowance: Allowance): Promise<Inquiry> {
  const exploring = allowance.part(SHARE.step);
  const seen = new Exploration(system, exploring.meter);
  await exploring.run(() => seen.search());
  const inquiry: Inquiry = {
    system,
    agenda: agendaOf(system),
    checked,
    finite: seen.finite,
    stable: [],
    lengths: seen.longest.map(({ length }) => length),
    pumps: new Map(),
    affinity: null,
  };
  for (const state of seen.stable.slice(0, MOST_OF_A_KIND)) addStable(inquiry, seen.statesOf(state));
  if (!seen.finite) await allowance.part(SHARE.step).run((meter) => findPumps(inquiry, system, seen, meter));
  await allowance.part(SHARE.step).run(() => recordWitnesses(inquiry, seen));
  inquiry.affinity = await affinityOf(system, allowance);
  return inquiry;
}

function addStable({ system, stable }: Inquiry, states: number[]): void {
  stable.push({ states, question: questions.notStable(system, states, stable.length + 1) });
}

function* findPumps({ checked, pumps }: Inquiry, system: Projection, seen: Exploration, meter: Meter): Task {
  for (const [channel, { sent, capacity }] of system.channels.entries()) {
    if (sent === 0 || capacity < Infinity) continue;
    const pump = yield* findPump(system, channel, meter, PUMP_STATES_SHARE * seen.mostStates);
    if (!pump) continue;
    pumps.set(channel, pump);
    const rounds = Array.from({ length: ROUNDS_REPLAYED }, () => pump.loop).flat();
    const path = { start: pump.prefix.start, steps: [...pump.prefix.steps, ...rounds] };
    checked.witness(questions.atMost(system, channel, endOf(system, path).content[channel].length - 1), path);
  }
}

/** Runs that the exploration knows, which no search need find again. */
function* recordWitnesses({ system, checked, stable, pumps }: Inquiry, seen: Exploration): Task {
  for (const [channel, { length, state }] of seen.longest.entries()) {
    if (state === undefined || pumps.has(channel) || !checked.takesWitnesses) continue;
    yield checked.witness(questions.atMost(system, channel, length - 1), seen.space.pathTo(state));
  }
  for (let at = 0; at < stable.length && checked.takesWitnesses; at++)
    yield checked.witness(stable[at].question, seen.space.pathTo(seen.stable[at]));
}

/** Asked together, the questions share one invariant. */
async function ask(inquiry: Inquiry, allowance: Allowance): Promise<void> {
  const { agenda, checked } = inquiry;
  const listed = [...agenda.halfDuplex.items, ...agenda.moves.items, ...agenda.arrivals.items];
  const fixed = listed.map(({ question }) => question);
  const current = (): Question[] => [...FOREMOST, ...guesses(inquiry), ...fixed];
  const lastSearch = LAST_SEARCH * allowance.secondsLeft;
  if (allowance.secondsLeft > 0 && !checked.batchOf(current()).all) {
    const found = await checked.ask(FOREMOST, allowance.part(SHARE.foremost));
    if (found > 0) checked.secureForemost(allowance);
  }
  for (let progress = true; progress && allowance.secondsLeft > 0;) {
    const within = allowance.secondsLeft > lastSearch ? allowance.part(SHARE.search) : allowance;
    const decided = await checked.ask(current(), within);
    progress = learn(inquiry) || decided > 0;
  }
}

/** That what has been seen is all there is: no other stable state, and no longer channel. */
function guesses({ system, finite, stable, lengths, pumps }: Inquiry): Question[] {
  const longest = finite ? LONGEST_PROVED : questions.LARGEST_BOUND;
  const bounds = lengths.slice(0, MOST_OF_A_KIND).flatMap((length, channel) => {
    if (pumps.has(channel)) return [];
    return [length - 1, length]
      .filter((most) => most >= 0 && most <= longest && most < system.channels[channel].capacity)
      .map((most) => questions.atMost(system, channel, most));
  });
  const found = stable.map(({ states }) => states);
  const others = stable.length < MOST_OF_A_KIND ? questions.noOtherStable(system, found) : undefined;
  return [...bounds, ...stable.map(({ question }) => question), ...(others ? [others] : [])];
}

/** Takes in the runs that refuted guesses, and says whether there were any. */
function learn(inquiry: Inquiry): boolean {
  const { system, checked, stable, lengths } = inquiry;
  const longer = [...lengths.keys()].filter((channel) =>
    checked.runFound(questions.atMostName(system, channel, lengths[channel])),
  );
  for (const channel of longer) lengths[channel]++;
  const other = checked.runFound(questions.noOtherStableName(stable.length));
  if (other) addStable(inquiry, endOf(system, pathOf(system, other)).states);
  return longer.length > 0 || other !== undefined;
}
