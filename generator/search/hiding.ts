// Proofs that leave machines out: start from those that a goal mentions, and add the ones that a spurious run blames.
import { blame, neighbours } from './blame.js';
import { type NamedProof, nameProof } from '../certificate/name-proof.js';
import { type Goal } from '../model/goal.js';
import { Meter } from '../support/budget.js';
import type { Path } from '../model/run.js';
import { hidesMachines, type Projection, projectionOf } from '../model/projection.js';
import { backwardSearch } from './engines/backward.js';
import type { Board } from './findings.js';
import { exactSearch } from './engines/exact.js';
import { fixpointSearch } from './engines/fixpoint.js';
import type { Problem } from './problem.js';
import type { Invariant } from '../invariant/invariant.js';
import { contained, race, rewarded, type Strand, type Task, whilst } from './scheduler.js';

type Outcome = { proof: NamedProof } | { goal: Goal; path: Path };

/** Runs the engines on one projection, until one of them proves the goals or meets a violation. */
export function* attempt(board: Board, projection: Projection, goals: Goal[]): Task<Outcome | undefined> {
  const { clock, isOpen } = board;
  let violation: Outcome | undefined;
  const problem: Problem = { projection, goals, isOpen, violated: (goal, path) => (violation ??= { goal, path }) };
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
  const prioritised = projection.machines.length > 1;
  const strands = [
    strand(2, 0, (meter) => exactSearch({ ...problem, policy: prioritised ? 'drain' : undefined }, meter)),
    strand(2, 4000, (meter) => fixpointSearch({ ...problem, policy: prioritised ? 'symbolic' : undefined }, meter)),
  ];
  if (hidesMachines(projection)) strands.push(strand(1, 40_000, (meter) => backwardSearch(problem, meter)));
  return (yield* whilst(() => !violation, race(clock, strands))) ?? violation;
}

/** Proves goals on a growing set of machines. Without `toTheEnd`, it gives up rather than take in all of them. */
export function* grow(
  board: Board,
  goals: Goal[],
  visible: Set<number>,
  toTheEnd: boolean,
): Task<NamedProof | undefined> {
  const { system } = board;
  while (toTheEnd || visible.size < system.machines.length) {
    const projection = projectionOf(system, visible);
    const size = projection.machines.reduce((sum, { states }) => sum + states.length, 0);
    new Meter(board.clock).spend(500 + 15 * size + 3 * system.channels.length);
    const outcome = yield* attempt(board, projection, goals);
    if (!outcome || 'proof' in outcome) return outcome?.proof;
    if (!hidesMachines(projection)) {
      board.refute(outcome.goal, outcome.path);
      return undefined;
    }
    const blamed = blame(projection, outcome.goal, outcome.path).filter((machine) => !visible.has(machine));
    if (blamed.length === 0 && !toTheEnd) return undefined;
    // With no one to blame the run is real, and the whole protocol will confirm it.
    const added =
      blamed.length > 0 ? [...new Set(blamed)].slice(0, Math.ceil(visible.size / 2)) : system.machines.keys();
    for (const machine of added) visible.add(machine);
    if (visible.size > 6) for (const machine of neighbours(system, visible, visible.size >> 1)) visible.add(machine);
  }
  return undefined;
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
