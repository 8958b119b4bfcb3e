// What the diagrams of a protocol show, apart from any drawing language.
import { printable } from '../../shared/errors.js';
import type { Machine, System } from '../model/system.js';

export interface Edge {
  from: number;
  to: number;
  /** One line for each move or channel. */
  labels: string[];
}

/** Moves between the same two states share an arrow. */
export function machineEdges({ moves }: Machine): Edge[] {
  return moves.flatMap((list, from) =>
    [...new Set(list.map(({ to }) => to))].map((to) => {
      const steps = list.filter((move) => move.to === to).map(({ step }) => step);
      return {
        from,
        to,
        labels: steps.map(({ send, receive, on }) =>
          printable(on ? `${on} ${send ? `! ${send}` : `? ${receive}`}` : 'τ'),
        ),
      };
    }),
  );
}

/** An arrow from each writer of a channel to each of its readers. */
export function channelEdges({ channels }: System): Edge[] {
  return channels.flatMap(({ name, lossy, writers, readers }) =>
    writers.flatMap((from) =>
      readers.map((to) => ({ from, to, labels: [printable(name) + (lossy ? ' (lossy)' : '')] })),
    ),
  );
}
