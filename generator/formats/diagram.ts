// What the diagrams of a protocol show, apart from any drawing language. Each is linear in the size of the protocol.
import { printable } from '../../shared/errors.js';
import type { Channel, Machine, System } from '../semantics/system.js';
import { chunks } from './chunks.js';

export type Shape = 'machine' | 'channel' | 'state' | 'final' | 'start';

/** Titles and labels are lines of printable text, short enough for any renderer. */
export interface Drawing {
  title: string[];
  nodes: { shape: Shape; label: string[] }[];
  arrows: { from: number; to: number; label: string[] }[];
}

/** Graphviz gives up on a node or a label that is thousands of points wide or high. */
const LONGEST_LINE = 80;
const MOST_MOVES_PER_ARROW = 40;

function lines(text: string): string[] {
  const safe = printable(text).replace(/\p{Surrogate}/gu, '?');
  return safe.length <= LONGEST_LINE ? [safe] : chunks([...safe], LONGEST_LINE).map((line) => line.join(''));
}

/** Moves between the same two states share an arrow. */
export function machineDiagram({ name, states, initial, final, moves }: Machine): Drawing {
  const nodes: Drawing['nodes'] = states.map((state, at) => ({
    shape: final[at] ? 'final' : 'state',
    label: lines(state),
  }));
  const start = nodes.push({ shape: 'start', label: [] }) - 1;
  const arrows: Drawing['arrows'] = initial.map((to) => ({ from: start, to, label: [] }));
  moves.forEach((list, from) => {
    const actions = new Map(list.map(({ to }) => [to, [] as string[]]));
    for (const { to, step } of list) {
      const { send, receive, on } = step;
      actions.get(to)!.push(on ? `${on} ${send ? `! ${send}` : `? ${receive}`}` : 'τ');
    }
    for (const [to, all] of actions)
      for (const some of chunks(all, MOST_MOVES_PER_ARROW)) arrows.push({ from, to, label: some.flatMap(lines) });
  });
  return { title: lines(name), nodes, arrows };
}

/** What follows the name of a channel that is not unbounded and reliable. */
export function channelTraits({ capacity, lossy }: Channel): string {
  const traits = [...(capacity < Infinity ? [`capacity ${capacity}`] : []), ...(lossy ? ['lossy'] : [])];
  return traits.length > 0 ? ` (${traits.join(', ')})` : '';
}

/** An arrow from each writer of a channel to each of its readers, or through a node if that takes fewer or one end is missing. */
export function communicationDiagram({ machines, channels }: System): Drawing {
  const nodes: Drawing['nodes'] = machines.map(({ name }) => ({ shape: 'machine', label: lines(name) }));
  const arrows = channels.flatMap((channel) => {
    const { name, writers, readers } = channel;
    const label = lines(name + channelTraits(channel));
    const oneSided = (writers.length === 0) !== (readers.length === 0);
    if (!oneSided && writers.length * readers.length <= writers.length + readers.length)
      return writers.flatMap((from) => readers.map((to) => ({ from, to, label })));
    const hub = nodes.push({ shape: 'channel', label }) - 1;
    return [
      ...writers.map((from) => ({ from, to: hub, label: [] })),
      ...readers.map((to) => ({ from: hub, to, label: [] })),
    ];
  });
  return { title: ['channels'], nodes, arrows };
}

/** The communication graph and every machine, each with an identifier. */
export function diagramsOf(system: System): [id: string, Drawing][] {
  const machines = system.machines.map((machine, at): [string, Drawing] => [`m${at}`, machineDiagram(machine)]);
  return [['channels', communicationDiagram(system)], ...machines];
}

export function arrowCount(diagrams: [string, Drawing][]): number {
  return diagrams.reduce((sum, [, { arrows }]) => sum + arrows.length, 0);
}
