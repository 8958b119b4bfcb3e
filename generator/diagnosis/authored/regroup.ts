import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Authored } from '../../formats/authored.js';

/**
 * The same run with the sends of each handler straight after it, where that changes nothing: a send on an unbounded
 * channel with one writer commutes with the earlier moves of all other machines.
 */
export function regroup({ channels }: Protocol, trace: Step[], authored: Authored): Step[] {
  const groups: Step[][] = [];
  const latest = new Map<string, Step[]>();
  for (const step of trace) {
    const channel = step.send === undefined ? undefined : channels.get(step.on!)!;
    const isFree = channel !== undefined && channel.capacity === undefined && authored.hasOneWriter(step.on!);
    if (!isFree || authored.accountOf(step)!.handler) {
      groups.push([]);
      latest.set(step.machine, groups.at(-1)!);
    }
    latest.get(step.machine)!.push(step);
  }
  return groups.flat();
}
