import type { TableDocument } from './documents.ts';
import { demand } from './faults.ts';
import type { Goal } from './goals.ts';
import type { View } from './table.ts';

function otherPath({ protocol, synchronous }: View, without: string, from: string, to: string): boolean {
  const reached = new Set([from]);
  for (const machine of reached) {
    for (const { name, writers, readers, users } of protocol.channels.values()) {
      if (name === without) continue;
      if (writers.includes(machine)) users.forEach((user) => reached.add(user));
      if (readers.includes(machine))
        (synchronous.includes(name) ? users : readers).forEach((user) => reached.add(user));
    }
  }
  return reached.has(to);
}

export function checkSynchronous(view: View, { table }: TableDocument, goals: Goal[]): void {
  const { protocol, visible, synchronous } = view;
  if (synchronous.length === 0) return;
  demand(visible.length === protocol.machines.size, 'synchronous: a hidden machine');
  demand(
    table.every(([, , tree]) => !tree),
    'synchronous: a tree',
  );
  demand(
    [...protocol.channels.values()].every(({ capacity }) => capacity === undefined),
    'synchronous: a capacity',
  );
  const ways = goals.flatMap((goal) => goal.ways(new Map()));
  for (const name of synchronous) {
    const channel = protocol.channels.get(name);
    demand(channel?.writers.length === 1 && channel.readers.length === 1, 'synchronous: not one writer and one reader');
    demand(!otherPath(view, name, channel.writers[0], channel.readers[0]), 'synchronous: another path');
    for (const way of ways) {
      const heads = way.find((condition) => condition.channel === name)?.heads;
      demand(
        heads?.every((head) => head === null),
        'synchronous: a way with a message',
      );
    }
  }
}
