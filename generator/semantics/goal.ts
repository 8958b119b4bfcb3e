import type { Alternative, Claim } from '../../shared/claims.js';
import type { Cover } from '../../shared/documents.js';
import { EMPTY_WORD, type Expression } from '../../shared/expression.js';
import { type Channel, type ChannelId, type MachineId, numbered, type StateId, type System } from './system.js';

export type GoalKind =
  'deadlock' | 'stuck' | 'reception' | 'unexpected' | 'pattern' | 'progress' | 'delivery' | 'reach';

/** What searches may assume of the violations of one kind of goal. They ask this, and never test the kind itself. */
interface Traits {
  /** Which machines are unable to move: all of them, the goal's own machine, or none for certain. */
  waiting: 'all' | 'own' | 'none';
  /** Whether every channel is empty. */
  drained: boolean;
  /** Whether the states and the heads of the channels tell a violation, so that a test needs no automata. */
  byHeads: boolean;
  /**
   * Whether the goal is that a target can always be reached. What engines call its violations are then the states of the
   * target: a table that excludes them, from the end of some run, refutes the goal.
   */
  live: boolean;
}

const TRAITS: Record<GoalKind, Traits> = {
  deadlock: { waiting: 'all', drained: true, byHeads: true, live: false },
  stuck: { waiting: 'all', drained: false, byHeads: true, live: false },
  reception: { waiting: 'own', drained: false, byHeads: true, live: false },
  unexpected: { waiting: 'own', drained: false, byHeads: true, live: false },
  progress: { waiting: 'none', drained: false, byHeads: true, live: true },
  delivery: { waiting: 'none', drained: false, byHeads: true, live: true },
  reach: { waiting: 'none', drained: false, byHeads: false, live: true },
  pattern: { waiting: 'none', drained: false, byHeads: false, live: false },
};

/** A part of a claim that one proof can cover. Numbers are those of the whole protocol. */
export interface Goal {
  /** Narrowed copies of a goal keep its id. */
  id: number;
  claim: string;
  kind: GoalKind;
  /** The checker's name for the part, unless the goal is the whole claim. */
  part?: string;
  /** The machine that receives, that is to make progress or, in a part of `deadlock` or `stuck`, has not finished. */
  machine?: MachineId;
  /** The channel that is received from or, in a part of `stuck`, is not empty. */
  channel?: ChannelId;
  /** Violations count only while these machines are in these states. */
  states: Map<MachineId, Set<StateId>>;
  expressions: Map<ChannelId, Expression>;
  /** The machine of `states` by which the claim was split into cases. */
  pivot?: MachineId;
  /** For `reach`, the alternatives of the target. */
  alternatives?: Pattern[];
}

export type Pattern = Pick<Goal, 'states' | 'expressions'>;

type Part = Pick<Goal, 'kind'> & Partial<Goal>;

export function goalsOf(system: System, claims: Claim[]): Goal[] {
  const numberAlternative = alternativeNumberer(system);
  /** Without channels there is nothing to show, but the claim still needs a goal for a proof to cover. */
  function eachChannel(kind: GoalKind, machineOf: (channel: Channel) => MachineId | undefined): Part[] {
    if (system.channels.length === 0) return [{ kind }];
    return system.channels.map((each, channel) => ({
      kind,
      channel,
      machine: machineOf(each),
      part: `channel ${each.name}`,
    }));
  }
  function partsOf({ kind, alternatives }: Claim): Part[] {
    switch (kind) {
      case 'deadlock-free':
        return [{ kind: 'deadlock' }];
      case 'never-stuck':
        return [{ kind: 'stuck' }];
      case 'no-unspecified-reception':
        return system.machines.map(({ name }, machine) => ({ kind: 'reception', machine, part: `machine ${name}` }));
      case 'no-unexpected-message':
        return eachChannel('unexpected', ({ readers }) => (readers.length === 1 ? readers[0] : undefined));
      case 'progress':
        return system.machines.map(({ name }, machine) => ({ kind: 'progress', machine, part: `machine ${name}` }));
      case 'eventual-reception':
        return eachChannel('delivery', () => undefined);
      case 'can-finish':
        return [{ kind: 'reach', part: 'target', alternatives: [finished(system)] }];
      case 'canAlwaysReach':
        return [{ kind: 'reach', part: 'target', alternatives: alternatives.map(numberAlternative) }];
      case 'pattern':
      case 'reachable':
        return alternatives.map((alternative, at) => ({
          kind: 'pattern',
          ...numberAlternative(alternative),
          part: `alternative ${at + 1}`,
        }));
    }
  }
  return claims
    .flatMap((claim) => partsOf(claim).map((part) => ({ claim: claim.name, ...part })))
    .map((part, id) => ({ id, states: new Map(), expressions: new Map(), ...part }));
}

function finished({ machines, channels }: System): Pattern {
  const finals = machines.map(({ final }) => new Set([...final.keys()].filter((state) => final[state])));
  return {
    states: new Map(finals.entries()),
    expressions: new Map(channels.map((_, channel) => [channel, EMPTY_WORD])),
  };
}

function alternativeNumberer({ machines, channels }: System): (alternative: Alternative) => Pattern {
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

export const isLive = ({ kind }: Goal): boolean => TRAITS[kind].live;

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
