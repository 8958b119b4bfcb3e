// Proofs that split a goal by the state of one machine, so that each case can hide most of the others.
import type { NamedProof } from '../../../certificate/name-proof.js';
import { type Goal, isDrained } from '../../../semantics/goal.js';
import { inputCounts, type MachineId, SEND, type StateId, type System } from '../../../semantics/system.js';
import type { Findings } from '../../findings.js';
import { grow } from './hiding.js';
import { race, rewarded, type Task } from '../../schedule/scheduler.js';
import type { Job } from '../../strategy.js';
import { REFINEMENT } from '../../schedule/tuning.js';

/** Tries as pivot first the machines that never wait, then those with the most peers. */
export function* byCases({ findings, goals }: Job): Task<undefined> {
  const { machines } = findings.system;
  const inputs = inputCounts(findings.system);
  const waits = machines.map(({ mayBlock }) => Number(mayBlock.includes(true)));
  const pivots = [...machines.keys()].sort((a, b) => waits[a] - waits[b] || inputs[b] - inputs[a]);
  const tasks = pivots.map((pivot, rank) => ({
    weight: 1 / (rank + 1),
    delay: REFINEMENT.pivotDelay * rank ** 2,
    task: proveByCases(findings, goals, pivot),
  }));
  const restsWhenIdle = machines.every(({ mayBlock, final }) => mayBlock.every((idle, state) => !idle || final[state]));
  if (restsWhenIdle) tasks.unshift({ weight: 1, delay: 0, task: proveByParts(findings, goals) });
  return yield* race<never>(findings.budget, tasks);
}

/** Where every machine that waits has finished, only a message can be left over, and its reader alone may rule that out. */
function* proveByParts(findings: Findings, goals: Goal[]): Task<undefined> {
  const { system, budget, isOpen } = findings;
  const proofs: NamedProof[] = [];
  for (const { group, also } of byPart(system, goals.filter(isOpen))) {
    if (group.length === 0) continue;
    const { channel } = group[0];
    const visible = channel === undefined ? also : system.channels[channel].readers;
    const proof = yield* rewarded(budget, grow(findings, group, new Set(visible), false));
    if (!proof) return undefined;
    proofs.push(proof);
  }
  findings.record({ goals: goals.filter(isOpen).map(({ id }) => id), proofs });
  return undefined;
}

/**
 * Proves blocking goals by cases on the pivot's state. While it waits for a message, it
 * is often enough to look at the sender; once it has finished, at one other machine or channel at a time.
 */
function* proveByCases(findings: Findings, goals: Goal[], pivot: MachineId): Task<undefined> {
  const { system } = findings;
  const { moves, mayBlock, final } = system.machines[pivot];
  const cases = new Map<string, { states: Set<StateId>; visible: MachineId[]; finished: boolean }>();
  moves.forEach((list, state) => {
    if (!mayBlock[state]) return;
    const ends = list.map(({ kind, channel }) => system.channels[channel][kind === SEND ? 'readers' : 'writers']);
    const peers = [...new Set(ends)].flat();
    findings.budget.tick(peers.length);
    const visible = [...new Set([pivot, ...peers])].sort((a, b) => a - b);
    const key = `${final[state]} ${visible.join()}`;
    if (!cases.has(key)) cases.set(key, { states: new Set(), visible, finished: final[state] });
    cases.get(key)!.states.add(state);
  });
  // In its other states the pivot alone rules a violation out, which any of the proofs shows.
  if (cases.size === 0) cases.set('', { states: new Set(), visible: [pivot], finished: false });
  const [first] = cases.values();
  moves.forEach((_, state) => !mayBlock[state] && first.states.add(state));

  const proofs: NamedProof[] = [];
  for (const { states, visible, finished } of cases.values()) {
    const narrowed = goals
      .filter(findings.isOpen)
      .map((goal): Goal => ({ ...goal, pivot, states: new Map([[pivot, states]]) }));
    for (const { group, also } of finished ? byPart(system, narrowed) : [{ group: narrowed, also: [] }]) {
      if (group.length === 0) continue;
      const proof = yield* rewarded(findings.budget, grow(findings, group, new Set([...visible, ...also]), false));
      if (!proof) return undefined;
      proofs.push(proof);
    }
  }
  findings.record({ goals: goals.filter(findings.isOpen).map(({ id }) => id), proofs });
  return undefined;
}

/** Splits blocking goals by what is left unfinished, with the machines that each part is about. */
function byPart({ machines, channels }: System, goals: Goal[]): { group: Goal[]; also: MachineId[] }[] {
  const undrained = goals.filter((goal) => !isDrained(goal));
  return [
    ...machines.map(({ name }, machine) => ({
      group: goals.map((goal) => ({ ...goal, machine, part: `machine ${name}` })),
      also: [machine],
    })),
    ...channels.map(({ name, writers, readers }, channel) => ({
      group: undrained.map((goal) => ({ ...goal, channel, part: `channel ${name}` })),
      also: [...writers, ...readers],
    })),
  ];
}
