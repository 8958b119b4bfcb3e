// The moves from a global state: the sections "Steps" and "Channels" of docs/reference/models.md.
import type { Behaviour } from './behaviour.ts';
import type { Machine } from './builder.ts';
import {
  contentOf,
  type GlobalState,
  headsOf,
  isBetweenSteps,
  type Position,
  withContent,
  withPosition,
} from './global-state.ts';
import type { Letter } from './network.ts';

export interface Move {
  next: GlobalState;
  /** The machine that acts or sends, if one does. */
  actor?: Machine;
  /** The letter that its reader takes, if one is taken. On a channel of capacity 0, a move has an actor too. */
  taken?: Letter;
  /** Whether the move sends a copy on a duplicating channel. */
  isCopy?: boolean;
  /** The assertions and ranges that the move breaks. */
  broken: string[];
}

export function movesFrom(behaviour: Behaviour, global: GlobalState): Move[] {
  const moves: Move[] = [];
  for (const position of global.positions) {
    if (isBetweenSteps(position)) moves.push(...actions(behaviour, global, position));
    else moves.push(...nextSend(behaviour, global, position));
    moves.push(...copies(behaviour, global, position));
  }
  for (const head of headsOf(global)) {
    const rest = contentOf(global, head.queue).slice(1);
    moves.push(...receptions(behaviour, withContent(global, head.queue, rest), head));
  }
  return moves;
}

function actions(behaviour: Behaviour, global: GlobalState, position: Position): Move[] {
  return behaviour.act(position.state).effects.flatMap(({ next, letters, broken }) => {
    const begun = { ...position, state: next, unsent: letters };
    // A step that fails makes none of its sends, and so needs no room for them.
    const isSilent = letters.length === 0 || broken.length > 0;
    if (isSilent) return [{ next: withPosition(global, begun), actor: next.machine, broken }];
    // An action that sends starts with its first send, and is not possible without it.
    return nextSend(behaviour, global, begun);
  });
}

function nextSend(behaviour: Behaviour, global: GlobalState, position: Position): Move[] {
  const [letter, ...unsent] = position.unsent;
  const copyable = letter.queue.duplicating ? letter : undefined;
  const sent = withPosition(global, { state: position.state, unsent, copyable });
  const moves = deliveries(behaviour, sent, letter);
  if (letter.queue.lossy) moves.push({ next: sent, actor: letter.sender, broken: [] });
  return moves;
}

/** The last message may be copied once more, or its copies may stop. Neither is an act of the machine that sent it. */
function copies(behaviour: Behaviour, global: GlobalState, position: Position): Move[] {
  if (!position.copyable) return [];
  const stop = { next: withPosition(global, { ...position, copyable: undefined }), broken: [] };
  const copied = deliveries(behaviour, global, position.copyable);
  return [stop, ...copied.map((move) => ({ ...move, actor: undefined, isCopy: true }))];
}

/** The ways in which a letter enters its queue or, with a capacity of 0, is handed to its reader. */
function deliveries(behaviour: Behaviour, global: GlobalState, letter: Letter): Move[] {
  const { queue, sender } = letter;
  if (queue.capacity === 0) {
    // It takes two machines to meet.
    if (queue.reader === sender) return [];
    return receptions(behaviour, global, letter).map((move) => ({ ...move, actor: sender }));
  }
  const content = contentOf(global, queue);
  if (content.length >= queue.capacity) return [];
  return [{ next: withContent(global, queue, [...content, letter]), actor: sender, broken: [] }];
}

/** The ways in which the reader takes a letter, from a global state whose queue no longer holds it. */
function receptions(behaviour: Behaviour, global: GlobalState, letter: Letter): Move[] {
  const position = global.positions[letter.queue.reader.index];
  if (!isBetweenSteps(position)) return [];
  return behaviour
    .receive(position.state, letter)
    .effects.map(({ next, letters, broken }) => ({
      next: withPosition(global, { ...position, state: next, unsent: letters }),
      taken: letter,
      broken,
    }));
}
