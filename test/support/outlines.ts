// Version 2 certificates from lists of global states, as rows or folded, without the generator.
import type * as Format from '../../shared/documents.ts';
import { type Letter, Nodes } from './nodes.ts';
import { type Global, Plain } from './plain.ts';

/**
 * Global states such as `idle busy c=ab* d=<ping>`: a state for each visible machine, then the channels that are not
 * empty. Several are joined by ` | `.
 */
export type States = string;

/**
 * A piece has these states and those of the pieces before it in its row. A step is like `A`, `A c?m`, `A c!m lost` or
 * `A#1 c!m B#1`, where B is the partner and #1 is `nth`. `landing` counts among all pieces of the stage.
 */
export type Piece = [exit: States] | [States, offset: number, step: string, landing: number];
export type Stage = Omit<Format.Stage, 'rows'> & { pieces: Piece[] };

export interface Outline {
  /** Default: all. */
  machines?: string[];
  /** Default: the reachable states. */
  table?: States;
  trees?: Record<string, Format.Tree>;
  synchronous?: string[];
  /** Names of machines and channels. It makes the table a folded one. */
  order?: string[];
  blocked?: [machines: string[], States | null][];
  stages?: Stage[];
  /** Short for one stage without weights. */
  pieces?: Piece[];
  /** Default: one cover of the whole claim. */
  covers?: Partial<Format.Cover>[];
  /** It makes the table the `afterwards` of this run. */
  run?: Format.Run;
}

export function spell({ machines, channels }: Format.ProtocolDocument, global: Global, visible?: string[]): States {
  const states = global.states.filter((_, at) => visible?.includes(machines[at].name) ?? true);
  const letters = (queue: string[]) => queue.map((message) => (message.length > 1 ? `<${message}>` : message)).join('');
  const words = global.queues.flatMap((queue, at) =>
    queue.length > 0 ? `${channels[at].name}=${letters(queue)}` : [],
  );
  return [...states, ...words].join(' ');
}

function read(states: States) {
  return states.split(' | ').map((text) => {
    const parts = text.split(' ').filter(Boolean);
    const words = parts.filter((part) => part.includes('=')).map((part) => part.split('='));
    const letters = (word: string) =>
      [...word.matchAll(/(?:<(\w+)>|(\w))(\*)?/g)].map(([, long, short, star]): Letter =>
        star ? { repeat: long ?? short } : (long ?? short),
      );
    return {
      states: parts.filter((part) => !part.includes('=')),
      words: new Map(words.map(([channel, word]) => [channel, letters(word)])),
    };
  });
}
type Parsed = ReturnType<typeof read>[0];

function choiceOf(step: string): Format.Choice {
  const [mover, action, ...more] = step.split(' ');
  const picking = (text: string) => {
    const [machine, nth] = text.split('#');
    return { machine, ...(nth && { nth: Number(nth) }) };
  };
  const [on, message] = action?.split(/[!?]/) ?? [];
  const partner = more.find((word) => word !== 'lost');
  return {
    ...picking(mover),
    ...(message && { [action.includes('!') ? 'send' : 'receive']: message, on }),
    ...(step.includes(' lost') && { lost: true }),
    ...(partner && { partner: picking(partner) }),
  };
}

function tableOf(document: Format.ProtocolDocument, outline: Outline, shared: Nodes) {
  const { machines = document.machines.map(({ name }) => name), order, trees = {}, synchronous } = outline;
  const reachable = () => new Plain(document).search(500, []).reached.map((global) => spell(document, global));
  const names = order ?? shared.places;
  const isMachine = (name: string) => document.machines.some((machine) => machine.name === name);
  const nodes = order ? new Nodes(order.map((name) => `${isMachine(name) ? 'machine' : 'channel'} ${name}`)) : shared;
  const contentOf = ({ states, words }: Parsed) =>
    names.map((name) => (isMachine(name) ? [states[machines.indexOf(name)]] : (words.get(name) ?? [])));
  const nodeOf = (set: Parsed[]) => nodes.of(set.map(contentOf));

  const all = read(outline.table ?? reachable().join(' | '));
  const keyOf = ({ states }: Parsed) => (order ? '' : states.join(' '));
  const keys = [...new Set(all.map(keyOf))];
  const table = keys.map((key): Format.Entry => {
    const [states, node] = [key.split(' ').filter(Boolean), nodeOf(all.filter((state) => keyOf(state) === key))];
    return Object.hasOwn(trees, key) ? [states, node, trees[key]] : [states, node];
  });
  const blocked = outline.blocked?.map(([idle, set]): [string[], string | null] => [
    idle,
    set === null ? null : nodeOf(read(set)),
  ]);
  const rows: Format.Rows = order
    ? { machines: [], folded: { order: nodes.places, nodes: nodes.rows, blocked }, table }
    : { machines, table };
  const indexOf = (state: Parsed) => (keys.includes(keyOf(state)) ? keys.indexOf(keyOf(state)) : keys.length);
  return { rows: synchronous ? { ...rows, synchronous } : rows, nodeOf, indexOf };
}

function ranksOf(outlines: Stage[], { nodeOf, indexOf }: ReturnType<typeof tableOf>) {
  const steps = [...new Set(outlines.flatMap(({ pieces }) => pieces.flatMap(([, , step]) => step ?? [])))];
  const stages = outlines.map(({ pieces, ...stage }): Format.Stage => {
    const sets = pieces.map(([states]) => read(states));
    const entries = sets.map(([first]) => indexOf(first));
    const row = (entry: number) => [...pieces.keys()].filter((at) => entries[at] === entry);
    const placeInRow = (at: number) => (at < pieces.length ? row(entries[at]).indexOf(at) : at);
    function pieceAt(at: number): Format.Piece {
      const [piece, upTo] = [pieces[at], row(entries[at]).filter((other) => other <= at)];
      const node = nodeOf(upTo.flatMap((other) => sets[other]));
      return piece.length === 1 ? [node] : [node, piece[1], steps.indexOf(piece[2]), placeInRow(piece[3])];
    }
    return { ...stage, rows: [...new Set(entries)].map((entry) => [entry, row(entry).map(pieceAt)]) };
  });
  return { steps: steps.map(choiceOf), stages };
}

export function outlined(
  document: Format.ProtocolDocument,
  claim: string,
  outlines: Outline[],
): Format.CertificateDocument {
  const channels = document.channels.map(({ name }) => name);
  const nodes = new Nodes(channels);
  const [proofs, runs]: [Format.Proof[], Format.Run[]] = [[], []];
  for (const outline of outlines) {
    const { run, pieces, stages = pieces && [{ pieces }], covers = [{}] } = outline;
    const table = tableOf(document, outline, nodes);
    if (run) runs.push({ ...run, afterwards: table.rows });
    else {
      const ranks = stages && ranksOf(stages, table);
      proofs.push({ covers: covers.map((cover) => ({ claim, ...cover })), ...table.rows, ...ranks });
    }
  }
  return { format: 'fifocert-certificate', version: 2, channels, runs, proofs, nodes: nodes.rows };
}
