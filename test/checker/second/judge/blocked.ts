// How a folded table excludes `deadlock-free` and `never-stuck`.
import type { Claim, Part } from './claims.ts';
import type { Cover, Link } from './documents.ts';
import { demand } from './faults.ts';
import { fitsWhen } from './goals.ts';
import { NOTHING, within, type Language } from './language.ts';
import { isFinal, isStray, movesAt, type Known, type Protocol } from './protocol.ts';
import { channelPlace, isKept, machinePlace, meeting, meetsNone, slicesOf, type Table } from './table.ts';
import { ANYTHING, blocking, possible, withMessage, type Way } from './ways.ts';

export const idleWays = (protocol: Protocol, machine: string, state: string): Way[] =>
  blocking(protocol, new Map(), movesAt(protocol, machine, state));

function spanOf(table: Table, machine: string): { places: number[]; canBeIdle: boolean } {
  const { protocol } = table;
  const ways = [...protocol.machines.get(machine)!.states.keys()].flatMap((state) =>
    idleWays(protocol, machine, state),
  );
  const kept = ways.flat().filter(({ channel }) => isKept(table, protocol.channels.get(channel)!));
  const places = [machinePlace(table, machine), ...kept.map(({ channel }) => channelPlace(table, channel))];
  return { places, canBeIdle: ways.length > 0 };
}

function checkSpans(table: Table, machines: string[]): void {
  demand(
    machines.every((machine) => table.visible.includes(machine)),
    'blocked: a machine that is not visible',
  );
  const spans = machines.map((machine) => spanOf(table, machine));
  spans.slice(1).forEach((next, before) => {
    const { places, canBeIdle } = spans[before];
    demand(!canBeIdle || Math.max(...places) < Math.min(...next.places), 'blocked: spans out of order');
  });
}

/** Checks the chain, and gives its last set. */
export function lastBlocked(table: Table, links: Link[]): Language {
  const entry = table.entries[0]!;
  let set = entry.contents;
  for (const [machines, node] of links) {
    checkSpans(table, machines);
    const next = node === null ? NOTHING : table.setOf(node);
    demand(next, 'blocked: an unknown node');
    for (const { known, contents } of slicesOf(table, entry, set)) {
      const idle = machines.reduce((left, machine) => {
        const [way] = idleWays(table.protocol, machine, known.get(machine)!);
        return way && !isStray(table.protocol, known, machine) ? meeting(table, left, way) : NOTHING;
      }, contents);
      demand(within(idle, next), 'blocked: an idle state is missing');
    }
    set = next;
  }
  return set;
}

export function checkBlockedExclusion(
  table: Table,
  last: Language,
  claim: Claim,
  parts: Part[],
  { when }: Cover,
): void {
  const { protocol } = table;
  const allEmpty = [...protocol.channels.keys()].map((channel) => ({ channel, heads: [null] }));
  const waysOf = ({ machine, channel }: Part, known: Known): Way[] => {
    if (channel !== undefined) return possible([withMessage(ANYTHING, protocol.channels.get(channel)!)]);
    if (isFinal(protocol, known, machine!) || isStray(protocol, known, machine!)) return [];
    return [claim.kind === 'deadlock-free' ? allEmpty : ANYTHING];
  };
  for (const { known, contents } of slicesOf(table, table.entries[0]!, last)) {
    const ways = fitsWhen(protocol, when, known) ? parts.flatMap((part) => waysOf(part, known)) : [];
    demand(meetsNone(table, contents, ways), 'exclusion: a blocked state');
  }
}
