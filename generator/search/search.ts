import { selectClaims } from '../../shared/claims.js';
import type { Protocol } from '../../shared/protocol.js';
import { checkingTime } from '../certificate/name-proof.js';
import { Budget, Meter, OutOfTime } from '../support/budget.js';
import { compile, type System } from '../model/system.js';
import { Board } from './findings.js';
import type { Reach } from './engines/exact.js';
import { advance } from './rounds.js';
import { type Hint, Portfolio, type Rule } from './portfolio.js';
import { race, whilst } from './scheduler.js';
import { type SecondThread, startSecondThread } from './second-thread.js';
import { shorten } from './shorten.js';
import { emptyChannels, maySynchronise } from '../invariant/synchronous.js';

/** How a search is going. */
export interface Progress extends Reach {
  /** Claims, or parts of claims, that are settled, and how many there are. */
  settled: number;
  total: number;
}

export interface SearchOptions {
  claims?: readonly string[];
  rule: Rule;
  hint?: (system: System) => Hint;
  deadline: number;
  /** A bound on counted work, which unlike the deadline gives the same result on every machine. */
  budget: number;
  threads: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Why some claims may be left open. */
export type Stop = 'time' | 'budget' | 'memory' | 'aborted' | 'methods';

export interface SearchResult {
  board: Board;
  stop: Stop;
  reach: Reach;
  /** The claims that the chosen rule cannot prove. */
  outOfScope: Set<string>;
}

/** The work after which a protocol counts as hard, and the work between two exchanges of findings. */
const EASY = 24_000_000;
const ROUND = 3_000_000;
const SHORTENING = 400_000;

/**
 * Runs the portfolio. The two threads exchange findings only after rounds of fixed counted work, and in a fixed order,
 * so that the result does not depend on which of them is faster.
 */
export async function search(protocol: Protocol, options: SearchOptions): Promise<SearchResult> {
  const { claims, rule, deadline, signal } = options;
  const system = compile(protocol);
  const clock = new Budget(deadline);
  const board = new Board(system, selectClaims(protocol, claims), clock);
  const outOfScope = rule === 'sets' ? beyondSets(board) : new Set<string>();
  const portfolio = new Portfolio(board, rule);
  portfolio.settleTrivial();

  let easy = true;
  const early = portfolio.secondary().map((strand) => ({ ...strand, task: whilst(() => easy, strand.task) }));
  const task = race(clock, [...portfolio.primary(options.hint?.(system)), ...early]);
  // Claims that the rule cannot prove still get a brief look for a violating run.
  const wanted = (): boolean =>
    board.goals.some((goal) => board.isOpen(goal) && (clock.work < ROUND || !outOfScope.has(goal.claim)));
  // What has been found must still be written and checked before the deadline.
  const timeLeft = (): boolean => Date.now() < deadline - checkingTime(board.size);

  let second: SecondThread | undefined;
  let [ended, secondEnded, exhausted, late] = [false, false, false, false];
  let work = 0;
  try {
    for (
      ;
      wanted() && timeLeft() && !signal?.aborted && work < options.budget;
      work = Math.max(work + ROUND, clock.work)
    ) {
      if (easy && work >= EASY) {
        easy = false;
        second = startSecondThread({ protocol, claims, rule, deadline }, options.threads);
      }
      const order = { proved: board.proved, refuted: board.refuted, work: ROUND };
      const pending = second && !secondEnded ? second.run(order) : undefined;
      ended ||= advance(task, clock, Math.min(ROUND, options.budget - work), wanted);
      if (!wanted()) break;
      const report = await pending;
      for (const finding of report?.findings ?? []) board.record(finding);
      secondEnded ||= report?.ended ?? false;
      exhausted ||= report?.exhausted ?? false;
      late ||= report?.late ?? false;
      if (ended && (easy || secondEnded)) break;
      const settled = board.goals.filter((goal) => !board.isOpen(goal)).length;
      options.onProgress?.({ settled, total: board.goals.length, ...portfolio.reach });
      await new Promise(setImmediate);
    }
  } finally {
    second?.stop();
    task.return(undefined);
  }

  let stop: Stop = exhausted || clock.exhausted ? 'memory' : 'methods';
  if (work >= options.budget) stop = 'budget';
  if (!timeLeft() || clock.late || late) stop = 'time';
  if (signal?.aborted) stop = 'aborted';
  else shortenRuns(board, SHORTENING + Math.min(work, 50 * ROUND) / 4);
  return { board, stop, reach: portfolio.reach, outOfScope };
}

function beyondSets({ system, goals }: Board): Set<string> {
  const meter = new Meter();
  const usable = system.channels.map((_, channel) => maySynchronise(system, [channel], meter));
  return new Set(goals.filter((goal) => !emptyChannels(system, goal).some((c) => usable[c])).map(({ claim }) => claim));
}

function shortenRuns({ findings, goals, proved, system, clock }: Board, budget: number): void {
  const done = new Set<string>();
  const refutations = findings.filter((finding) => 'run' in finding);
  // Some time is kept back from the search for this, so a claim that timed out does not cost the others their short runs.
  clock.deadline += 50;
  try {
    for (const finding of refutations) {
      const { claim } = finding.run;
      if (done.has(claim)) continue;
      done.add(claim);
      const suspects = goals.filter((goal) => goal.claim === claim && !proved.has(goal.id));
      finding.run = shorten(system, suspects, finding.run, clock, budget / Math.ceil(refutations.length / 3));
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
}
