// Where ranks end, the target of a "can always" claim must hold, and go on holding whatever the
// machines do that are not active there.
import type { Alternative, Claim } from '../../shared/claims.js';
import type { Cover, Words } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { EMPTY_WORD, type Expression } from '../../shared/expression.js';
import { type Context, type Known, PRICE } from '../core/context.js';
import { ANY_CONTENT, type Clause, type Goal, partsOf } from '../core/goals.js';
import { AllBut } from '../core/heads.js';
import { blockingWays, type Way, withMessageIn } from '../core/moves.js';
import { reject } from '../core/rejection.js';
import type { Entry, Table } from '../core/table.js';
import { type ProgressTarget, takenMessages, type Target, targetOf } from '../core/targets.js';
import { refusedWords } from './words.js';

/**
 * A goal with each global state in which one alternative of a target does not hold, or can cease to
 * hold without a move of the `active` machines.
 */
type Misses = (active: Known | Set<string>) => Goal;

/** Exit: at each leaf of each exit, some alternative of each covered target cannot be missed. */
export function checkExit(table: Table, exitsByStage: Entry[][], claim: Claim, cover: Cover): void {
  const { context } = table;
  const exits = exitsByStage.at(cover.stage ?? 0) ?? reject('rank', 'the cover names no stage');
  const listed = new Set(cover.parts);
  const parts = partsOf(context, claim).filter((part) => !cover.parts || listed.has(part));

  for (const part of parts) {
    const alternatives = missesOf(context, targetOf(context, claim, part), cover.words ?? []);
    for (const exit of context.each(exits)) {
      for (const leaf of context.each(exit.leaves)) {
        // Without a tree all visible machines are active, even where no state is known.
        const active = exit.tree ? leaf.active : table.visible;
        const found = alternatives.map((misses) => table.findInGoal(exit, misses(active), leaf));
        const isSomeNeverMissed = found.includes(undefined);
        if (!isSomeNeverMissed) {
          reject('exit', `the target of ${show(part)} may not hold here, or last`, found[0]);
        }
      }
    }
  }
}

/** One for each alternative of the target. `words` has the cover's automata for each. */
function missesOf(context: Context, target: Target, words: Record<string, Words>[]): Misses[] {
  switch (target.kind) {
    case 'progress':
      return [missesOfProgress(context, target)];
    case 'reception':
      return [missesOfReception(context, target.channel)];
    case 'match':
      return target.alternatives.map((alternative, index) =>
        missesOfMatch(context, alternative, words[index] ?? {}),
      );
  }
}

/** The machine is not known, or it is not final and none of its counted moves is possible. */
function missesOfProgress(context: Context, target: ProgressTarget): Misses {
  const { machine, countedMoves, dependsOn } = target;
  function ways(known: Known): Way[] {
    const state = known.get(machine);
    if (state === undefined) return ANY_CONTENT;
    if (context.machine(machine).final.has(state)) return [];
    return blockingWays(context, countedMoves(state), known);
  }
  return () => [{ dependsOn, ways }];
}

/** No known reader can take the head, or the channel is empty and another machine can fill it. */
function missesOfReception(context: Context, channel: string): Misses {
  const { readers, writers, alphabet } = context.channel(channel);
  return (active) => {
    const staysEmpty = alphabet.size === 0 || context.allIn(writers, active);
    function ways(known: Known): Way[] {
      const heads = new AllBut(context, channel, takenMessages(context, channel, known));
      if (staysEmpty) heads.delete(null);
      return heads.size > 0 ? [new Map([[channel, { heads }]])] : [];
    }
    return [{ dependsOn: [...readers], ways }];
  };
}

/** A machine or a channel of the alternative does not fit it, or another machine can change it. */
function missesOfMatch(
  context: Context,
  { states, channels }: Alternative,
  words: Record<string, Words>,
): Misses {
  const byMachine = context.each(states, PRICE.keep).map(([machine, allowed]): Clause => {
    const fits = (known: Known): boolean => known.has(machine) && allowed.has(known.get(machine)!);
    return { dependsOn: [machine], ways: (known) => (fits(known) ? [] : ANY_CONTENT) };
  });
  const mismatches = context
    .each(channels, PRICE.keep)
    .map(([channel, expression]) => ({
      channel,
      ways: waysToMismatch(context, channel, expression, words),
    }));

  return (active) => {
    const byChannel = (): Way[] =>
      mismatches.flatMap(({ channel, ways }) =>
        context.allIn(context.users(channel), active) ? ways : ANY_CONTENT,
      );
    return [...byMachine, { dependsOn: [], ways: byChannel }];
  };
}

/** Each word that does not match meets one of these. The checker complements only `()` itself. */
function waysToMismatch(
  context: Context,
  channel: string,
  expression: Expression,
  words: Record<string, Words>,
): Way[] {
  if (Object.hasOwn(words, channel)) {
    return [new Map([[channel, refusedWords(context, channel, expression, words[channel])]])];
  }
  if (expression === EMPTY_WORD) return withMessageIn(context, new Map(), [channel]);
  return ANY_CONTENT;
}
