// The obligation `exit`.
import { agrees, coveredParts, type Alternative, type Claim, type Part } from './claims.ts';
import { own, type Cover, type Words } from './documents.ts';
import { demand } from './faults.ts';
import { countedMoves, takenBy } from './goals.ts';
import { isFinal, isStray, type Channel, type Known, type Protocol } from './protocol.ts';
import type { Exit } from './ranks.ts';
import { meetsNone, only, slicesOf, type Table } from './table.ts';
import { leavesOf } from './trees.ts';
import { ANYTHING, blocking, not, possible, type Way } from './ways.ts';
import { accepting, checkWords } from './words.ts';

/** The ways to miss one alternative of a target, given the states of the active machines. */
export type Miss = (active: Known) => Way[];

function missProgress(protocol: Protocol, machine: string, active: Known): Way[] {
  if (!active.has(machine)) return [ANYTHING];
  if (isFinal(protocol, active, machine) || isStray(protocol, active, machine)) return [];
  return blocking(protocol, active, countedMoves(protocol, machine, active.get(machine)!));
}

function missReception(protocol: Protocol, channel: Channel, active: Known): Way[] {
  if (channel.readers.some((reader) => isStray(protocol, active, reader))) return [];
  const taken = takenBy(protocol, active, channel);
  const refused = channel.alphabet.filter((message) => !taken.includes(message));
  const mayFill = channel.alphabet.length > 0 && channel.writers.some((writer) => !active.has(writer));
  return possible([[{ channel: channel.name, heads: mayFill ? [null, ...refused] : refused }]]);
}

function missAlternative(
  protocol: Protocol,
  alternative: Alternative,
  words: Record<string, Words> | undefined,
  active: Known,
): Way[] {
  const users = [...alternative.channels.keys()].flatMap((channel) => protocol.channels.get(channel)!.users);
  const named = [...alternative.states.keys(), ...users];
  const placed = new Map([...active].filter(([machine]) => !isStray(protocol, active, machine)));
  if (named.some((machine) => !active.has(machine)) || !agrees(alternative, placed)) return [ANYTHING];
  return [...alternative.channels].flatMap(([channel, expression]) => {
    const automaton = own(words, channel);
    if (automaton) return [[{ channel, test: not(accepting(automaton)) }]];
    return expression.justEmpty
      ? possible([[{ channel, heads: protocol.channels.get(channel)!.alphabet }]])
      : [ANYTHING];
  });
}

export function missesOf(protocol: Protocol, { machine, channel, alternatives }: Part, words: Cover['words']): Miss[] {
  if (machine !== undefined) return [(active) => missProgress(protocol, machine, active)];
  if (channel !== undefined) return [(active) => missReception(protocol, protocol.channels.get(channel)!, active)];
  return alternatives!.map((one, index) => (active) => missAlternative(protocol, one, words?.[index], active));
}

/** A way together with the heads of a leaf. One that `words` give, and so has no heads, ignores its own channel's test. */
function atLeaf(path: Way, way: Way): Way {
  return [...path.filter((test) => !way.some(({ channel, heads }) => channel === test.channel && !heads)), ...way];
}

export function checkExits(table: Table, stages: Exit[][], claim: Claim, cover: Cover): void {
  const exits = stages[cover.stage ?? 0];
  demand(exits && !cover.when, 'exit: no such stage, or a when');
  for (const part of coveredParts(table.protocol, claim, cover.parts)) {
    part.alternatives?.forEach(({ channels }, index) => {
      for (const [channel, expression] of channels) {
        const words = own(cover.words?.[index], channel);
        if (words) checkWords(words, expression);
      }
    });
    const misses = missesOf(table.protocol, part, cover.words);
    for (const [entry, owned] of exits) {
      for (const { path, active } of leavesOf(table, entry)) {
        const slices = slicesOf(table, entry, owned);
        const avoided = (miss: Miss): boolean =>
          slices.every(({ known, contents }) =>
            meetsNone(
              table,
              contents,
              miss(only(known, active)).map((way) => atLeaf(path, way)),
            ),
          );
        demand(misses.some(avoided), 'exit: misses the target');
      }
    }
  }
}
