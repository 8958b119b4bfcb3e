// Proofs that leave machines out: start from those that a goal mentions, and add the ones that a spurious run blames.
import { Store } from '../automata/store.js';
import { type NamedProof, nameProof } from '../certificate/name-proof.js';
import { type Goal, isBlocking } from '../core/goal.js';
import { Meter } from '../core/meter.js';
import type { Path } from '../core/run.js';
import { INTERNAL, RECEIVE, type System } from '../core/system.js';
import { Target } from '../core/target.js';
import { hidesMachines, statesAfter, type View, viewOf } from '../core/view.js';
import { backwardSearch } from './backward.js';
import type { Board } from './board.js';
import { exactSearch } from './exact.js';
import { fixpointSearch } from './fixpoint.js';
import type { Invariant, Problem } from './problem.js';
import { contained, race, rewarded, type Strand, type Task, whilst } from './race.js';

type Outcome = { proof: NamedProof } | { goal: Goal; path: Path };

/** Runs the engines on one view, until one of them proves the goals or meets a violation. */
export function* attempt(board: Board, view: View, goals: Goal[]): Task<Outcome | undefined> {
  const { clock, isOpen } = board;
  let violation: Outcome | undefined;
  const problem: Problem = { view, goals, isOpen, violated: (goal, path) => (violation ??= { goal, path }) };
  const strand = (
    weight: number,
    delay: number,
    search: (meter: Meter) => Task<Invariant | undefined>,
  ): Strand<Outcome> => {
    const task = contained(clock, function* (meter): Task<Outcome | undefined> {
      const invariant = yield* search(meter);
      const complete =
        invariant && !violation && goals.every((goal) => !isOpen(goal) || invariant.goals.includes(goal));
      return complete ? { proof: nameProof(invariant) } : undefined;
    });
    return { weight, delay, task };
  };
  // One machine alone has no order of moves to choose.
  const prioritised = view.machines.length > 1;
  const strands = [
    strand(2, 0, (meter) => exactSearch({ ...problem, policy: prioritised ? 'drain' : undefined }, meter)),
    strand(2, 4000, (meter) => fixpointSearch({ ...problem, policy: prioritised ? 'symbolic' : undefined }, meter)),
  ];
  if (hidesMachines(view)) strands.push(strand(1, 40_000, (meter) => backwardSearch(problem, meter)));
  return (yield* whilst(() => !violation, race(clock, strands))) ?? violation;
}

/** Proves goals on a growing set of machines. Without `toTheEnd`, it gives up rather than take in all of them. */
function* grow(board: Board, goals: Goal[], visible: Set<number>, toTheEnd: boolean): Task<NamedProof | undefined> {
  const { system } = board;
  while (toTheEnd || visible.size < system.machines.length) {
    const view = viewOf(system, visible);
    const size = view.machines.reduce((sum, { states }) => sum + states.length, 0);
    new Meter(board.clock).spend(500 + 15 * size + 3 * system.channels.length);
    const outcome = yield* attempt(board, view, goals);
    if (!outcome || 'proof' in outcome) return outcome?.proof;
    if (!hidesMachines(view)) {
      board.refute(outcome.goal, outcome.path);
      return undefined;
    }
    const blamed = blame(view, outcome.goal, outcome.path).filter((machine) => !visible.has(machine));
    if (blamed.length === 0 && !toTheEnd) return undefined;
    // With no one to blame the run is real, and the whole protocol will confirm it.
    const added =
      blamed.length > 0 ? [...new Set(blamed)].slice(0, Math.ceil(visible.size / 2)) : system.machines.keys();
    for (const machine of added) visible.add(machine);
    if (visible.size > 6) for (const machine of neighbours(system, visible, visible.size >> 1)) visible.add(machine);
  }
  return undefined;
}

/** The users of the forgotten channels on which a violation rests, the most suspect first. */
function blame(view: View, goal: Goal, { start, steps }: Path): number[] {
  const end = steps.reduce(statesAfter, start);
  const watched = isBlocking(goal)
    ? view.machines.keys()
    : goal.kind === 'reception'
      ? [view.machineHere[goal.machine!]]
      : [];
  const listened = [...watched].flatMap((machine) => view.machines[machine].moves[end[machine]]);
  const invented = steps.map(({ move }) => move).reverse();
  const forgotten = [...listened, ...invented].filter(
    ({ kind, origin }) => kind === INTERNAL && origin?.kind === RECEIVE,
  );
  const channels = [
    ...goal.expressions.keys(),
    ...(goal.channel === undefined ? [] : [goal.channel]),
    ...forgotten.map(({ origin }) => origin!.channel),
  ];
  return channels.flatMap((channel) => [
    ...view.whole.channels[channel].writers,
    ...view.whole.channels[channel].readers,
  ]);
}

/** The nearest machines upstream of a set. A large set takes them in early, so that it grows in few rounds. */
function neighbours({ machines, channels }: System, visible: Set<number>, count: number): number[] {
  const reached = new Set(visible);
  for (const machine of reached) {
    for (const { kind, channel } of machines[machine].moves.flat()) {
      if (kind === RECEIVE) for (const writer of channels[channel].writers) reached.add(writer);
    }
    if (reached.size >= visible.size + count) break;
  }
  return [...reached].slice(visible.size, visible.size + count);
}

/** Proves one goal that is about a few machines. */
export function* proveLocally(board: Board, goal: Goal): Task<undefined> {
  const visible = new Set(goal.kind === 'reception' ? [goal.machine!] : goal.states.keys());
  for (const channel of goal.expressions.keys()) {
    if (visible.size === 0) visible.add([...board.system.channels[channel].writers, 0][0]);
  }
  const proof = yield* rewarded(board.clock, grow(board, [goal], visible.size > 0 ? visible : visible.add(0), true));
  if (proof) board.record({ goals: [goal.id], proofs: [proof] });
  return undefined;
}

/** Whether, in one of these states, the machine of a reception goal could refuse some message of each channel. */
export function mayRefuse(board: Board, goal: Goal, states: Iterable<number>): boolean {
  const target = new Target(goal, board.whole, new Store(new Meter(board.clock)));
  const composite = board.system.machines.map(() => 0);
  for (const state of states) {
    composite[goal.machine!] = state;
    if (target.ways(composite).length > 0) return true;
  }
  return false;
}

/**
 * Proves blocking goals, or the pivot's own receptions, by cases on the pivot's state. While it waits for a message, it
 * is often enough to look at the sender; once it has finished, at one other machine or channel at a time.
 */
export function* proveByCases(board: Board, goals: Goal[], pivot: number): Task<undefined> {
  const { system } = board;
  const { moves, waiting, final } = system.machines[pivot];
  const cases = new Map<string, { states: Set<number>; visible: number[]; finished: boolean }>();
  const harmless = (state: number): boolean => goals[0].kind === 'reception' && !mayRefuse(board, goals[0], [state]);
  moves.forEach((list, state) => {
    if (!waiting[state] || harmless(state)) return;
    // A reception fails only if it fails on every channel, so one of them may be enough.
    const awaited = isBlocking(goals[0]) ? list : list.slice(0, 1);
    const visible = [...new Set([pivot, ...awaited.flatMap(({ channel }) => system.channels[channel].writers)])].sort(
      (a, b) => a - b,
    );
    const key = `${final[state]} ${visible.join()}`;
    if (!cases.has(key)) cases.set(key, { states: new Set(), visible, finished: final[state] });
    cases.get(key)!.states.add(state);
  });
  // In its other states the pivot alone rules a violation out, which any of the proofs shows.
  if (cases.size === 0) cases.set('', { states: new Set(), visible: [pivot], finished: false });
  const [first] = cases.values();
  waiting.forEach((waits, state) => (!waits || harmless(state)) && first.states.add(state));

  const proofs: NamedProof[] = [];
  for (const { states, visible, finished } of cases.values()) {
    const narrowed = goals
      .filter(board.isOpen)
      .map((goal): Goal => ({ ...goal, pivot, states: new Map([[pivot, states]]) }));
    for (const { group, also } of finished && isBlocking(goals[0])
      ? byPart(system, narrowed)
      : [{ group: narrowed, also: [] }]) {
      if (group.length === 0) continue;
      const proof = yield* rewarded(board.clock, grow(board, group, new Set([...visible, ...also]), false));
      if (!proof) return undefined;
      proofs.push(proof);
    }
  }
  board.record({ goals: goals.filter(board.isOpen).map(({ id }) => id), proofs });
  return undefined;
}

/** Splits blocking goals by what is left unfinished, with the machines that each part is about. */
function byPart({ machines, channels }: System, goals: Goal[]): { group: Goal[]; also: number[] }[] {
  const stuck = goals.filter(({ kind }) => kind === 'stuck');
  return [
    ...machines.map(({ name }, machine) => ({
      group: goals.map((goal) => ({ ...goal, machine, part: `machine ${name}` })),
      also: [machine],
    })),
    ...channels.map(({ name, writers, readers }, channel) => ({
      group: stuck.map((goal) => ({ ...goal, channel, part: `channel ${name}` })),
      also: [...writers, ...readers],
    })),
  ];
}
