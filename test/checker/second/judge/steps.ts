import { demand } from './faults.ts';
import { append, holds, NOTHING, replaceHead, where, within, type Language } from './language.ts';
import { channelAt, isSend, knownMoves, partnersOf, type Channel, type Known, type Move } from './protocol.ts';
import { channelPlace, isKept, machinePlace, meeting, slicesOf, type Table, type View } from './table.ts';
import { leavesOf } from './trees.ts';
import { full, not } from './ways.ts';

export interface Step {
  move: Move;
  partner?: Move;
  lost?: true;
  /** The channel that the move appends to or removes from, if the table sees that. */
  changes?: Channel;
}

export function stepsOf(view: View, known: Known, move: Move): Step[] {
  const channel = channelAt(view.protocol, move);
  if (!channel || !isKept(view, channel)) return [{ move }];
  const losses: Step[] = isSend(move) && channel.lossy ? [{ move, lost: true }] : [];
  if (channel.capacity !== 0 && !view.synchronous.includes(channel.name))
    return [{ move, changes: channel }, ...losses];
  const partners = isSend(move) ? partnersOf(view.protocol, known, move) : [];
  return [...partners.map((partner) => ({ move, partner })), ...losses];
}

export function statesAfter(known: Known, { move, partner }: Step): Known {
  const after = new Map(known).set(move.machine, move.to);
  return partner ? after.set(partner.machine, partner.to) : after;
}

export function contentsAfter(table: Table, contents: Language, { move, changes }: Step): Language {
  // A folded table keeps no channel on which two machines meet, so only one moves.
  if (table.folded) contents = replaceHead(contents, machinePlace(table, move.machine), move.from, move.to);
  if (!changes) return contents;
  const place = channelPlace(table, changes.name);
  if (move.send === undefined) return replaceHead(contents, place, move.receive!);
  return append(
    changes.capacity === undefined ? contents : where(contents, place, not(full(changes))),
    place,
    move.send,
  );
}

export function checkSteps(table: Table): void {
  for (const entry of table.entries.filter((one) => one !== undefined)) {
    for (const { path, active } of leavesOf(table, entry)) {
      for (const { known, contents } of slicesOf(table, entry, meeting(table, entry.contents, path))) {
        const moves = knownMoves(table.protocol, known).filter((move) => active.includes(move.machine));
        for (const step of moves.flatMap((move) => stepsOf(table, known, move))) {
          const target = table.entryAt(statesAfter(known, step))?.contents ?? NOTHING;
          demand(within(contentsAfter(table, contents, step), target), 'step: leaves the table');
        }
      }
    }
  }
}

/** The table holds this global state, with the forgotten channels empty. */
export function checkHolds(table: Table, known: Known, queues: Map<string, string[]>): void {
  const words = table.places.map((): string[] => []);
  for (const [channel, word] of queues) {
    if (isKept(table, table.protocol.channels.get(channel)!)) words[channelPlace(table, channel)] = word;
  }
  if (table.folded) for (const machine of table.visible) words[machinePlace(table, machine)] = [known.get(machine)!];
  demand(holds(table.entryAt(known)?.contents ?? NOTHING, words), 'initial: not in the table');
}

export function initialStates({ protocol, visible }: View): Known[] {
  const extend = (starts: Known[], machine: string): Known[] =>
    starts.flatMap((known) =>
      protocol.machines.get(machine)!.initial.map((state) => new Map(known).set(machine, state)),
    );
  return visible.reduce(extend, [new Map()]);
}
