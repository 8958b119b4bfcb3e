// A global state is a value: each change gives a new one.
import type { LocalState } from './behaviour.ts';
import type { Letter, Queue } from './network.ts';

/** Where one machine is. */
export interface Position {
  state: LocalState;
  /** The sends of its last step that it has still to make. */
  unsent: Letter[];
  /** Its last send, if that was on a duplicating channel and its copies have not stopped. */
  copyable?: Letter;
}

export interface GlobalState {
  positions: Position[];
  /** The contents of the queues that are not empty, oldest letter first. */
  contents: ReadonlyMap<Queue, Letter[]>;
}

export function contentOf(global: GlobalState, queue: Queue): Letter[] {
  return global.contents.get(queue) ?? [];
}

/** The letters at the heads of all queues. */
export function headsOf(global: GlobalState): Letter[] {
  return [...global.contents.values()].map((content) => content[0]);
}

export function withPosition(global: GlobalState, position: Position): GlobalState {
  return { ...global, positions: global.positions.with(position.state.machine.index, position) };
}

export function withContent(global: GlobalState, queue: Queue, content: Letter[]): GlobalState {
  const contents = new Map(global.contents);
  if (content.length === 0) contents.delete(queue);
  else contents.set(queue, content);
  return { ...global, contents };
}

export function isBetweenSteps(position: Position): boolean {
  return position.unsent.length === 0;
}

function lettersKey(letters: Letter[]): string {
  return letters.map((letter) => letter.index).join();
}

export function keyOf({ positions, contents }: GlobalState): string {
  const machines = positions.map(({ state, unsent, copyable }) => [state.index, lettersKey(unsent), copyable?.index]);
  const queues = [...contents.values()].map(lettersKey).sort();
  return `${machines.map((parts) => parts.join(':')).join(' ')} / ${queues.join(' ')}`;
}
