import type { Alternative, Claim } from '../shared/claims.js';
import type { Expression } from '../shared/expression.js';
import type { Context, Head, Known } from './context.js';
import type { Action } from './filter.js';

/** One way to violate a claim: a test for each of some channels. With an expression, `heads` are its words' heads. */
export type Violation = Map<string, Action>;

/**
 * Some of a claim's violations. `ways` misses none of them, and is exact when every state is known.
 * It looks only at the states of `machines`.
 */
export type Goal = { machines: Set<string>; ways: (known: Known) => Violation[] };

/** A claim's violations are the union of those of its parts. */
export function partsOf({ protocol }: Context, claim: Claim): string[] {
  if (claim.kind === 'pattern') return claim.alternatives.map((_, index) => `alternative ${index + 1}`);
  const channels = claim.kind === 'never-stuck' ? [...protocol.channels.keys()].map((name) => `channel ${name}`) : [];
  return [...[...protocol.machines.keys()].map((name) => `machine ${name}`), ...channels];
}

const test = (channel: string, heads: Head[]): [string, Action] => [channel, { kind: 'test', channel, heads }];
const satisfiable = (violation: Violation): boolean => [...violation.values()].every(({ heads }) => heads.length > 0);

export function goalOf(context: Context, claim: Claim, parts = new Set(partsOf(context, claim))): Goal {
  if (claim.kind !== 'pattern') return builtInGoal(context, claim, parts);
  const chosen = context.paid(claim.alternatives, 32).filter((_, index) => parts.has(`alternative ${index + 1}`));
  const goals = chosen.map((alternative) => patternGoal(context, alternative));
  return union(context, goals);
}

function builtInGoal(context: Context, claim: Claim, parts: Set<string>): Goal {
  const { machines, channels } = context.protocol;
  context.spend(32 * (machines.size + channels.size));
  const everyone = new Set(machines.keys());
  const ownMachines = [...everyone].filter((name) => parts.has(`machine ${name}`));
  const ownChannels = [...channels.keys()].filter((name) => parts.has(`channel ${name}`));
  const allEmpty = new Map([...channels.keys()].map((channel) => test(channel, [null])));

  const waiting = (known: Known): boolean =>
    [...known].every(([m, state]) => context.moves(m, state).every((move) => move.receive));
  const unfinished = (known: Known): boolean => ownMachines.some((m) => !machines.get(m)!.final.has(known.get(m)!));

  /** Each channel that these machines listen to has a head that none of them can take, or one of `also`. */
  function refusing(known: Known, also: Head[]): Violation {
    const violation: Violation = new Map();
    for (const { on, receive } of [...known].flatMap(([machine, state]) => context.moves(machine, state))) {
      const heads = context.paid(violation.get(on!)?.heads ?? [...also, ...context.messages(on!)]);
      violation.set(
        ...test(
          on!,
          heads.filter((head) => head !== receive),
        ),
      );
    }
    return violation;
  }

  function stuck(known: Known): Violation[] {
    if (!waiting(known)) return [];
    const blocked = refusing(known, [null]);
    if (unfinished(known)) return [blocked];
    const filled = (channel: string): Head[] =>
      blocked.get(channel)?.heads.filter((head) => head) ?? context.messages(channel);
    return ownChannels
      .map((channel) => new Map([...context.paid(blocked, 32), test(channel, filled(channel))]))
      .filter(satisfiable);
  }

  function reception(machine: string): Goal {
    const byState = new Map<string, Violation[]>();
    for (const [state, moves] of machines.get(machine)!.states) {
      const known = new Map([[machine, state]]);
      byState.set(state, waiting(known) && moves.length > 0 ? [refusing(known, [])].filter(satisfiable) : []);
    }
    const anywhere = [...byState.values()].flat();
    return { machines: new Set([machine]), ways: (known) => byState.get(known.get(machine)!) ?? anywhere };
  }

  const deadlock = (known: Known): Violation[] => (waiting(known) && unfinished(known) ? [allEmpty] : []);
  if (claim.kind === 'deadlock-free') return { machines: everyone, ways: deadlock };
  if (claim.kind === 'never-stuck') return { machines: everyone, ways: stuck };
  return union(context, ownMachines.map(reception));
}

function patternGoal(context: Context, { states, channels }: Alternative): Goal {
  const violation: Violation = new Map();
  for (const [channel, expression] of context.paid(channels)) {
    violation.set(channel, { kind: 'test', channel, expression, heads: [...headsOf(context, expression, channel)] });
  }
  const fits = (known: Known): boolean =>
    [...context.paid(states)].every(([m, set]) => !known.has(m) || set.has(known.get(m)!));
  return { machines: new Set(context.paid(states).keys()), ways: (known) => (fits(known) ? [violation] : []) };
}

function union(context: Context, goals: Goal[]): Goal {
  const ways = (known: Known): Violation[] => context.paid(goals, 4).flatMap((goal) => context.paid(goal.ways(known)));
  return { machines: new Set(goals.flatMap((goal) => [...goal.machines])), ways };
}

/** The heads of the words of an expression. */
function headsOf(context: Context, expression: Expression, channel: string): Set<Head> {
  context.spend(16);
  if (expression.kind === 'message') return new Set([expression.name]);
  if (expression.kind === 'any') return new Set(context.messages(channel));
  if ('item' in expression) {
    const heads = headsOf(context, expression.item, channel);
    return expression.kind === 'star' ? heads.add(null) : heads;
  }
  const heads = new Set<Head>(expression.kind === 'sequence' ? [null] : []);
  for (const item of expression.items) {
    // An item of a sequence can supply the head only while all before it can be empty.
    if (expression.kind === 'sequence' && !heads.delete(null)) break;
    for (const head of context.paid(headsOf(context, item, channel))) heads.add(head);
  }
  return heads;
}
