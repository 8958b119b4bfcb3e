// Proofs that split a goal by the state of one machine, so that each case can hide most of the others.
import { Store } from '../automata/store.js';
import type { NamedProof } from '../certificate/name-proof.js';
import { type Goal, isBlocking } from '../model/goal.js';
import { Meter } from '../support/budget.js';
import type { System } from '../model/system.js';
import { Violations } from '../invariant/violations.js';
import type { Board } from './findings.js';
import { grow } from './hiding.js';
import { rewarded, type Task } from './scheduler.js';

/** Whether, in one of these states, the machine of a reception goal could refuse some message of each channel. */
export function mayRefuse(board: Board, goal: Goal, states: Iterable<number>): boolean {
  const target = new Violations(goal, board.whole, new Store(new Meter(board.clock)));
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
