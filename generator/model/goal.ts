import type { Alternative, Claim } from '../../shared/claims.js';
import type { Cover } from '../../shared/documents.js';
import type { Expression } from '../../shared/expression.js';
import { type ChannelId, type MachineId, numbered, type StateId, type System } from './system.js';

export type GoalKind = 'deadlock' | 'stuck' | 'reception' | 'pattern';

/** What searches may assume of the violations of one kind of goal. They ask this, and never test the kind itself. */
interface Traits {
  /** Which machines are unable to move: all of them, the goal's own machine, or none for certain. */
  waiting: 'all' | 'own' | 'none';
  /** Whether every channel is empty. */
  drained: boolean;
  /** Whether the states and the heads of the channels tell a violation, so that a test needs no automata. */
  byHeads: boolean;
}

const TRAITS: Record<GoalKind, Traits> = {
  deadlock: { waiting: 'all', drained: true, byHeads: true },
  stuck: { waiting: 'all', drained: false, byHeads: true },
  reception: { waiting: 'own', drained: false, byHeads: true },
  pattern: { waiting: 'none', drained: false, byHeads: false },
};

/** A part of a claim that one proof can cover. Numbers are those of the whole protocol. */
export interface Goal {
  /** Narrowed copies of a goal keep its id. */
  id: number;
  claim: string;
  kind: GoalKind;
  /** The checker's name for the part, unless the goal is the whole claim. */
  part?: string;
  /** The machine that receives or, in a part of `deadlock` or `stuck`, has not finished. */
  machine?: MachineId;
  /** In a part of `stuck`, the channel that is not empty. */
  channel?: ChannelId;
  /** Violations count only while these machines are in these states. */
  states: Map<MachineId, Set<StateId>>;
  expressions: Map<ChannelId, Expression>;
  /** The machine of `states` by which the claim was split into cases. */
  pivot?: MachineId;
}

export function goalsOf(system: System, claims: Claim[]): Goal[] {
  const numberAlternative = alternativeNumberer(system);
  function partsOf({ kind, alternatives }: Claim): (Pick<Goal, 'kind'> & Partial<Goal>)[] {
    switch (kind) {
      case 'deadlock-free':
        return [{ kind: 'deadlock' }];
      case 'never-stuck':
        return [{ kind: 'stuck' }];
      case 'no-unspecified-reception':
        return system.machines.map(({ name }, machine) => ({ kind: 'reception', machine, part: `machine ${name}` }));
      case 'pattern':
        return alternatives.map((alternative, at) => ({
          kind,
          ...numberAlternative(alternative),
          part: `alternative ${at + 1}`,
        }));
    }
  }
  return claims
    .flatMap((claim) => partsOf(claim).map((part) => ({ claim: claim.name, ...part })))
    .map((part, id) => ({ id, states: new Map(), expressions: new Map(), ...part }));
}

function alternativeNumberer({
  machines,
  channels,
}: System): (alternative: Alternative) => Pick<Goal, 'states' | 'expressions'> {
  const machineNumbers = numbered(machines.map(({ name }) => name));
  const channelNumbers = numbered(channels.map(({ name }) => name));
  const stateNumbers: Map<string, StateId>[] = [];
  // Claims that name every channel share one map of them, and so must their goals.
  const shared = new Map<Alternative['channels'], Goal['expressions']>();
  return ({ states: stateNames, channels: named }) => {
    const states: Goal['states'] = new Map();
    for (const [name, names] of stateNames) {
      const machine = machineNumbers.get(name)!;
      const numbers = (stateNumbers[machine] ??= numbered(machines[machine].states));
      states.set(machine, new Set([...names].map((state) => numbers.get(state)!)));
    }
    if (!shared.has(named)) shared.set(named, new Map([...named].map(([name, e]) => [channelNumbers.get(name)!, e])));
    return { states, expressions: shared.get(named)! };
  };
}

/** Whether the violations are states in which no machine can move. */
export const isBlocking = ({ kind }: Goal): boolean => TRAITS[kind].waiting === 'all';

/** Whether the violations are states in which every channel is empty. */
export const isDrained = ({ kind }: Goal): boolean => TRAITS[kind].drained;

export const isToldByHeads = ({ kind }: Goal): boolean => TRAITS[kind].byHeads;

/** The machine, if the violations are states in which that one machine refuses what it is offered. */
export function receiverOf({ kind, machine }: Goal): MachineId | undefined {
  return TRAITS[kind].waiting === 'own' ? machine : undefined;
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
