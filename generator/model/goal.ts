import type { Claim } from '../../shared/claims.js';
import type { Cover } from '../../shared/documents.js';
import type { Expression } from '../../shared/expression.js';
import { numbered, type System } from './system.js';

/** A part of a claim that one proof can cover. Numbers are those of the whole protocol. */
export interface Goal {
  /** Narrowed copies of a goal keep its id. */
  id: number;
  claim: string;
  kind: 'deadlock' | 'stuck' | 'reception' | 'pattern';
  /** The checker's name for the part, unless the goal is the whole claim. */
  part?: string;
  /** The machine that receives or, in a part of `deadlock` or `stuck`, has not finished. */
  machine?: number;
  /** In a part of `stuck`, the channel that is not empty. */
  channel?: number;
  /** Violations count only while these machines are in these states. */
  states: Map<number, Set<number>>;
  expressions: Map<number, Expression>;
  /** The machine of `states` by which the claim was split into cases. */
  pivot?: number;
}

export function goalsOf(system: System, claims: Claim[]): Goal[] {
  const machineNumbers = numbered(system.machines.map(({ name }) => name));
  const channelNumbers = numbered(system.channels.map(({ name }) => name));
  const goals: Goal[] = [];
  const add = (claim: Claim, kind: Goal['kind'], rest: Partial<Goal> = {}): void => {
    goals.push({ id: goals.length, claim: claim.name, kind, states: new Map(), expressions: new Map(), ...rest });
  };
  for (const claim of claims) {
    if (claim.kind === 'deadlock-free') add(claim, 'deadlock');
    if (claim.kind === 'never-stuck') add(claim, 'stuck');
    if (claim.kind === 'no-unspecified-reception') {
      system.machines.forEach(({ name }, machine) => add(claim, 'reception', { machine, part: `machine ${name}` }));
    }
    claim.alternatives.forEach((alternative, index) => {
      const states = new Map<number, Set<number>>();
      for (const [name, names] of alternative.states) {
        const machine = machineNumbers.get(name)!;
        states.set(machine, new Set([...names].map((state) => system.machines[machine].states.indexOf(state))));
      }
      const expressions = new Map([...alternative.channels].map(([name, e]) => [channelNumbers.get(name)!, e]));
      add(claim, 'pattern', { states, expressions, part: `alternative ${index + 1}` });
    });
  }
  return goals;
}

/** Whether the violations are states in which no machine can move. */
export function isBlocking({ kind }: Goal): boolean {
  return kind === 'deadlock' || kind === 'stuck';
}

export function coverOf(system: System, { claim, part, pivot, states }: Goal): Cover {
  const cover: Cover = { claim };
  if (part) cover.parts = [part];
  if (pivot !== undefined) {
    const machine = system.machines[pivot];
    cover.when = { machine: machine.name, states: machine.states.filter((_, state) => states.get(pivot)!.has(state)) };
  }
  return cover;
}
