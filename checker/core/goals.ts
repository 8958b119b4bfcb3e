// A goal is a set of global states that a table must keep clear of, such as a claim's violations.
import type { Alternative, Claim } from '../../shared/claims.js';
import type { Context, Known } from './context.js';
import { matching } from './matcher.js';
import type { Way } from './moves.js';

/** The union of some clauses. */
export type Goal = Clause[];

/** The global states in which some machines are in some `states`, and the channels meet a way. */
export interface Clause {
  states?: Map<string, Set<string>>;
  /** The only machines on whose states `ways` depends. */
  dependsOn: string[];
  /**
   * Each global state of the clause that agrees with `known` meets one of these ways. If the states
   * of all of `dependsOn` are known, no other global state that fits `states` does.
   */
  ways: (known: Known) => Way[];
  /**
   * Only for a clause in which no machine can move: what else it needs. The clause is the
   * intersection of the two, and a folded table takes them one at a time.
   */
  besidesBlocking?: () => Goal;
}

/** The list of the one way that every content meets. */
export const ANY_CONTENT: Way[] = [new Map() as Way];

/** The ways of a goal, for the global states that agree with what is known. */
export function waysOf(context: Context, goal: Goal, known: Known): Way[] {
  const mayBeIn = ([machine, states]: [string, Set<string>]): boolean =>
    !known.has(machine) || states.has(known.get(machine)!);
  return context
    .each(goal)
    .filter(({ states = [] }) => context.every(states, mayBeIn))
    .flatMap(({ ways }) => context.each(ways(known)));
}

/** The global states that match an alternative of a named claim. */
export function matchesOf(context: Context, { states, channels }: Alternative): Clause {
  const way: Way = new Map();
  for (const [channel, expression] of context.each(channels)) {
    way.set(channel, matching(expression, channel));
  }
  return { states, dependsOn: [], ways: () => [way] };
}

/** The claims which say that some run always leads to a target. */
const CAN_ALWAYS = ['progress', 'eventual-reception', 'can-finish', 'canAlwaysReach'] as const;

/** A claim about which global states are reachable. */
export type SafetyClaim = Claim & { kind: Exclude<Claim['kind'], (typeof CAN_ALWAYS)[number]> };

export function isSafety(claim: Claim): claim is SafetyClaim {
  return !CAN_ALWAYS.some((kind) => kind === claim.kind);
}

/** The names of the parts of a claim, which holds exactly if each of them does. */
export function partsOf(context: Context, { kind, alternatives }: Claim): string[] {
  const machines = (): string[] => context.machineNames().map((name) => `machine ${name}`);
  const channels = (): string[] => context.channelNames().map((name) => `channel ${name}`);
  switch (kind) {
    case 'deadlock-free':
    case 'no-unspecified-reception':
    case 'progress':
      return machines();
    case 'no-unexpected-message':
    case 'eventual-reception':
      return channels();
    case 'never-stuck':
      return [...machines(), ...channels()];
    case 'pattern':
    case 'reachable':
      return alternatives.map((_, index) => `alternative ${index + 1}`);
    case 'can-finish':
    case 'canAlwaysReach':
      return ['target'];
  }
}
