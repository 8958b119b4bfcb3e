// Which searches run, on which of the two threads, and with what share of the work.
import { END, Store } from '../automata/store.js';
import { nameProof } from '../certificate/name-proof.js';
import { type Goal, isBlocking } from '../model/goal.js';
import { Meter } from '../support/budget.js';
import { projectionOf, wholeProjection } from '../model/projection.js';
import { backwardSearch } from './engines/backward.js';
import type { Board } from './findings.js';
import { exactSearch, type Reach } from './engines/exact.js';
import { fixpointSearch } from './engines/fixpoint.js';
import { attempt, proveLocally } from './hiding.js';
import { mayRefuse, proveByCases } from './by-cases.js';
import type { Policy } from '../invariant/priorities.js';
import type { Problem } from './problem.js';
import type { Entry, Invariant } from '../invariant/invariant.js';
import { contained, race, type Strand, type Task, whilst } from './scheduler.js';
import { randomWalks } from './engines/random-walk.js';
import { emptyChannels, synchronousChoices } from '../invariant/synchronous.js';

/** `relations` allows only plain tables (Thm 9.4), and `sets` only tables with synchronous channels (Thm 8.5). */
export type Rule = 'auto' | 'relations' | 'sets';

/** A table to start from. */
export interface Hint {
  synchronous: number[];
  entries: (store: Store) => Entry[];
}

type Search = (problem: Problem, meter: Meter) => Task<Invariant | undefined>;

export class Portfolio {
  /** How far the plain enumeration has come. */
  readonly reach: Reach = { states: 0, bound: 0 };
  private readonly blocking: Goal[];
  private readonly local: Goal[];
  /** Scales the share of the searches that follow every interleaving, which grow hopeless with many machines. */
  private readonly unreduced: number;

  constructor(
    private readonly board: Board,
    private readonly rule: Rule,
  ) {
    this.unreduced = rule === 'auto' ? Math.min(1, 4 / board.system.machines.length) : 1;
    this.blocking = board.goals.filter(isBlocking);
    this.local = board.goals.filter((goal) => !isBlocking(goal));
  }

  /** Settles, with one table of one entry, the machines that have no message to refuse. */
  settleTrivial(): void {
    const { board } = this;
    const trivial = (goal: Goal): boolean =>
      goal.kind === 'reception' && !mayRefuse(board, goal, board.system.machines[goal.machine!].states.keys());
    const goals = this.rule === 'auto' ? this.local.filter(trivial) : [];
    if (goals.length === 0) return;
    const store = new Store(new Meter(board.clock));
    const proof = nameProof({
      projection: projectionOf(board.system, new Set()),
      store,
      entries: [{ states: [], set: END }],
      goals,
    });
    board.record({ goals: goals.map(({ id }) => id), proofs: [proof] });
  }

  /** The searches that stay on the main thread. */
  primary(hint?: Hint): Strand<never>[] {
    const { board, rule, blocking } = this;
    const plain: Search = (problem, meter) => exactSearch(problem, meter, this.reach);
    const strands = [this.strand(2 * this.unreduced, 0, board.goals, this.repeat(board.goals, plain, rule !== 'sets'))];
    if (hint) strands.push(this.hinted(hint));
    strands.push(this.strand(4, 2000, blocking, this.repeat(blocking, exactSearch, rule === 'auto', 'drain')));
    if (rule !== 'auto') return strands;
    const locally = this.local.map((goal) => this.strand(1, 0, [goal], proveLocally(board, goal)));
    for (const goal of this.local) {
      // A hub that listens to many peers is best taken one peer at a time.
      const inputs = board.system.channels.filter(({ readers }) => readers.includes(goal.machine ?? -1));
      if (inputs.length > 2) locally.push(this.strand(4, 20_000, [goal], proveByCases(board, [goal], goal.machine!)));
    }
    // With two machines there is little to hide, and only the priorities of each goal are left to gain.
    strands.push(this.strand(board.system.machines.length > 2 ? 4 : 1, 2000, this.local, race(board.clock, locally)));
    strands.push(this.strand(2, 4000, blocking, this.byCases()));
    return strands;
  }

  /** The searches that move to a second thread once the protocol has proved hard. */
  secondary(): Strand<never>[] {
    const { board, rule, blocking } = this;
    const { goals, clock } = board;
    const lossy = board.system.channels.some((channel) => channel.lossy);
    const strands = [this.strand(1, 300_000, goals, this.repeat(goals, randomWalks, false))];
    if (rule === 'sets') return [...strands, this.strand(8, 0, goals, this.synchronous())];

    const claims = new Map<string, Goal[]>();
    for (const goal of goals) claims.set(goal.claim, [...(claims.get(goal.claim) ?? []), goal]);
    const backward = [...claims.values()].map((group) =>
      this.strand(1, 0, group, this.repeat(group, backwardSearch, true)),
    );
    strands.push(this.strand(this.unreduced * (lossy ? 16 : 1), lossy ? 2000 : 30_000, goals, race(clock, backward)));
    strands.push(
      this.strand(rule === 'auto' ? 3 * this.unreduced : 6, 4000, goals, this.repeat(goals, fixpointSearch, true)),
    );
    if (rule === 'relations') return strands;

    const deadlock = blocking.filter(({ kind }) => kind === 'deadlock');
    strands.push(this.strand(3, 4000, blocking, this.repeat(blocking, fixpointSearch, true, 'symbolic')));
    strands.push(this.strand(2, 10_000, blocking, this.repeat(blocking, exactSearch, true, 'narrow')));
    strands.push(this.strand(1, 20_000, deadlock, this.alone(deadlock)));
    strands.push(this.strand(1, 50_000, goals, this.synchronous()));
    return strands;
  }

  private strand(weight: number, delay: number, goals: Goal[], task: Task<undefined>): Strand<never> {
    return {
      weight,
      delay,
      task: whilst(
        () => goals.some(this.board.isOpen),
        contained(this.board.clock, () => task),
      ),
    };
  }

  /** Runs a search on the whole protocol, and again for the goals that its invariant leaves open. */
  private *repeat(
    goals: Goal[],
    search: Search,
    proves: boolean,
    policy?: Policy,
    projection = this.board.whole,
  ): Task<undefined> {
    const { board } = this;
    const problem: Problem = { projection, goals, policy, isOpen: board.isOpen, violated: board.refute };
    for (let open = Infinity; goals.filter(board.isOpen).length < open;) {
      open = goals.filter(board.isOpen).length;
      yield* contained(board.clock, function* (meter): Task<undefined> {
        const invariant = yield* search(problem, meter);
        if (!invariant || !proves) open = 0;
        if (invariant && proves) board.prove(invariant);
      });
      if (search === backwardSearch || search === randomWalks) break;
    }
    return undefined;
  }

  private hinted({ synchronous, entries }: Hint): Strand<never> {
    const { system, goals } = this.board;
    const fitting = goals.filter((goal) =>
      synchronous.every((channel) => emptyChannels(system, goal).includes(channel)),
    );
    const search: Search = (problem, meter) => fixpointSearch(problem, meter, entries);
    return this.strand(
      20,
      -200_000,
      fitting,
      this.repeat(fitting, search, true, undefined, wholeProjection(system, synchronous)),
    );
  }

  /** Deadlock alone allows sharper priorities: a run can be dropped once some message can never be received. */
  private *alone(goals: Goal[]): Task<undefined> {
    const { board } = this;
    const outcome = yield* attempt(board, board.whole, goals);
    if (outcome && 'proof' in outcome) board.record({ goals: goals.map(({ id }) => id), proofs: [outcome.proof] });
    else if (outcome) board.refute(outcome.goal, outcome.path);
    return undefined;
  }

  /** Tries as pivot first the machines that never wait, then those with the most peers. */
  private *byCases(): Task<undefined> {
    const { board, blocking } = this;
    const { machines, channels } = board.system;
    const degrees = machines.map(({ waiting }): number => (waiting.includes(true) ? 0 : 2 ** 20));
    for (const { readers } of channels) for (const reader of readers) degrees[reader]++;
    const pivots = [...machines.keys()].sort((a, b) => degrees[b] - degrees[a]);
    const strands = pivots.map((pivot, rank) => ({
      weight: 1 / (rank + 1),
      delay: 50_000 * rank ** 2,
      task: proveByCases(board, blocking, pivot),
    }));
    return yield* race<never>(board.clock, strands);
  }

  private *synchronous(): Task<undefined> {
    const { system, goals, clock, isOpen } = this.board;
    const groups = new Map<string, { empty: number[]; goals: Goal[] }>();
    for (const goal of goals.filter(isOpen)) {
      const empty = emptyChannels(system, goal);
      if (!groups.has(empty.join())) groups.set(empty.join(), { empty, goals: [] });
      groups.get(empty.join())!.goals.push(goal);
    }
    // Finding the channels takes cubic time, which only a user who asked for this rule should pay on a large graph.
    if (this.rule === 'auto' && system.channels.length > 32) return undefined;
    const strands = [...groups.values()].flatMap((group) =>
      synchronousChoices(system, group.empty, new Meter(clock)).map((channels, rank) => {
        const task = this.repeat(group.goals, fixpointSearch, true, undefined, wholeProjection(system, channels));
        return this.strand(rank === 0 ? 4 : 1, rank * 1_000_000, group.goals, task);
      }),
    );
    return yield* race(clock, strands);
  }
}
