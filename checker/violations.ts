// What each claim of the form "no reachable global state..." forbids.
import type { Alternative, Claim } from '../shared/claims.js';
import type { Step } from '../shared/documents.js';
import { type Context, type Head, type Known, PRICE } from './context.js';
import { matcher } from './filter.js';
import { blocking, type ByHeads, filled, type Way } from './moves.js';

/**
 * Global states in which some machines are in some `states` and the channels meet one of the `ways`. These miss no such
 * global state, look only at the states of `watches`, and are exact when all of those are known. If the case needs
 * every machine to be blocked, `besides` is what it needs besides.
 */
export type Case = { states?: Map<string, Set<string>>; watches: string[]; ways: Ways; besides?: () => Goal };
type Ways = (known: Known) => Way[];

/** A union of cases. */
export type Goal = Case[];

const EMPTY = { heads: new Set<Head>([null]) };
const CAN_ALWAYS = ['progress', 'eventual-reception', 'can-finish', 'canAlwaysReach'] as const;
type Safety = Claim & { kind: Exclude<Claim['kind'], (typeof CAN_ALWAYS)[number]> };
export const isSafety = (claim: Claim): claim is Safety => !CAN_ALWAYS.some((kind) => kind === claim.kind);

export function waysOf(context: Context, goal: Goal, known: Known): Way[] {
  const fits = ([machine, set]: [string, Set<string>]): boolean => !known.has(machine) || set.has(known.get(machine)!);
  const cases = context.each(goal).filter(({ states }) => context.every(states ?? [], fits));
  return cases.flatMap(({ ways }) => context.each(ways(known)));
}

/** A claim holds exactly if each of its parts does. */
export function partsOf(context: Context, { kind, alternatives }: Claim): string[] {
  const named = (what: 'machine' | 'channel'): string[] => context.names(what).map((name) => `${what} ${name}`);
  if (kind === 'pattern' || kind === 'reachable') return alternatives.map((_, index) => `alternative ${index + 1}`);
  if (kind === 'can-finish' || kind === 'canAlwaysReach') return ['target'];
  if (kind === 'no-unexpected-message' || kind === 'eventual-reception') return named('channel');
  return kind === 'never-stuck' ? [...named('machine'), ...named('channel')] : named('machine');
}

/** The violations of some parts of a claim; for `reachable`, its matches. */
export function violationsOf(context: Context, claim: Safety, parts = partsOf(context, claim)): Goal {
  const [chosen, alternatives] = [new Set(parts), context.each(claim.alternatives, PRICE.keep)];
  const own = (of: 'machine' | 'channel'): string[] => context.names(of).filter((name) => chosen.has(`${of} ${name}`));
  switch (claim.kind) {
    case 'deadlock-free':
    case 'never-stuck':
      return [blocked(context, claim.kind === 'never-stuck', own('machine'), own('channel'))];
    case 'no-unspecified-reception':
      return own('machine').map((name) => refusal(context, name, (all) => (all.every((m) => m.receive) ? all : [])));
    case 'no-unexpected-message':
      return own('channel').flatMap((channel) => {
        const [reader, rival] = context.channel(channel).readers;
        const listening = (all: Step[]): Step[] => all.filter(({ receive, on }) => receive && on === channel);
        return reader && !rival ? refusal(context, reader, listening) : [];
      });
    case 'pattern':
    case 'reachable':
      return alternatives.flatMap((one, at) => (chosen.has(`alternative ${at + 1}`) ? matches(context, one) : []));
  }
}

/** The global states that match an alternative of a named claim. */
export function matches(context: Context, { states, channels }: Alternative): Case {
  const way: Way = new Map();
  for (const [channel, expression] of context.each(channels)) {
    way.set(channel, { custom: (filters, position, next) => matcher(expression, channel, filters, position, next) });
  }
  return { states, watches: [], ways: () => [way] };
}

/**
 * No machine can move. In a deadlock, all channels are empty and one of these machines is not final. To be `stuck`, it
 * is enough that one of them is not final, or one of these channels not empty.
 */
function blocked(context: Context, stuck: boolean, machines: string[], channels: string[]): Case {
  const allEmpty: Way = new Map([...context.protocol.channels.keys()].map((name) => [name, EMPTY]));
  const isOpen = (name: string, known: Known): boolean =>
    !known.has(name) || !context.machine(name).final.has(known.get(name)!);

  function unfinished(way: ByHeads, open: boolean): Way[] {
    if (stuck) return open ? [way] : channels.flatMap((channel) => filled(context, way, [channel]));
    return open && context.every(way.values(), ({ heads }) => heads.has(null)) ? [allEmpty] : [];
  }
  function ways(known: Known): Way[] {
    const open = context.some(machines, (name) => isOpen(name, known));
    return blocking(context, context.movesOf(known), known).flatMap((way) => unfinished(way, open));
  }
  const ifOpen = (name: string, known: Known): Way[] => (isOpen(name, known) ? unfinished(new Map(), true) : []);
  const byChannel: Case = { watches: [], ways: () => unfinished(new Map(), false) };
  const besides = (): Goal => [byChannel, ...machines.map((m) => ({ watches: [m], ways: (k: Known) => ifOpen(m, k) }))];
  return { watches: [...context.protocol.machines.keys()], ways, besides };
}

/** A machine has receives that count, and each channel that they listen to has a message at its head that none takes. */
function refusal(context: Context, machine: string, counted: (moves: Step[]) => Step[]): Case {
  const byState = new Map<string | undefined, Way[]>();
  for (const state of context.states(machine)) {
    const [waiting] = blocking(context, counted(context.moves(machine, state)), new Map());
    byState.set(state, waiting?.size ? filled(context, waiting, waiting.keys()) : []);
  }
  const anywhere = [...byState.values()].flat();
  return { watches: [machine], ways: (known) => byState.get(known.get(machine)) ?? anywhere };
}
