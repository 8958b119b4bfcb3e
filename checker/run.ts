import { END, type Node, NONE } from '../shared/certificate.js';
import type { Claim } from '../shared/claims.js';
import type { Rows, Run } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Witness } from './check.js';
import { type Context, type Known, PRICE } from './context.js';
import type { Consistent } from './proof.js';
import { type GlobalState, reject } from './rejection.js';
import { Table } from './table.js';
import { targetOf } from './targets.js';
import { isSafety, partsOf, violationsOf, waysOf } from './violations.js';

const FIELDS = ['from', 'send', 'receive', 'on', 'to'] as const;

/** The last global state of a run, with only the channels that are not empty. */
export type End = { known: Known; words: [channel: string, word: string[]][] };

function stateOf({ known, words }: End): GlobalState {
  return { state: Object.fromEntries(known), content: Object.fromEntries(words) };
}

/** Replays a run from an initial state. */
function replay(context: Context, { start, steps }: Run): End {
  const known: Known = new Map();
  for (const [name, { initial }] of context.protocol.machines) {
    const state = context.each(initial).find((state) => Object.hasOwn(start, name) && state === start[name]);
    known.set(name, state ?? reject('run', `${show(name)} does not start in an initial state`));
  }
  const channels = context.each(context.protocol.channels.keys());
  const queues = new Map(channels.map((channel) => [channel, { sent: [] as string[], taken: 0 }]));
  const words = (): End['words'] => [...queues].map(([channel, { sent, taken }]) => [channel, sent.slice(taken)]);
  const now = (): End => ({ known, words: words().filter(([, word]) => word.length > 0) });

  for (const [index, step] of steps.entries()) {
    const { machine, from, send, receive, on, lost } = step;
    const stop = (reason: string): never => reject('run', `step ${index + 1} ${reason}`, stateOf(now()), step);
    const moves = known.get(machine) === from ? context.moves(machine, from) : [];
    if (!moves.some((move) => FIELDS.every((field) => move[field] === step[field]))) stop('is not a possible move');
    if (lost && !(send && context.channel(on!).lossy)) stop('cannot lose a message');
    if (on && !lost) {
      const [queue, { capacity }, next] = [queues.get(on)!, context.channel(on), steps.at(index + 1)];
      const handedOver = next?.receive && next.on === on && next.machine !== machine;
      if (send && capacity === 0 && !handedOver) stop('is not received at once by another machine');
      if (send && capacity && queue.sent.length - queue.taken >= capacity) stop('sends on a full channel');
      if (receive && queue.sent[queue.taken] !== receive) stop('receives a message that is not at the head');
      if (send) queue.sent.push(send);
      else queue.taken++;
    }
    known.set(machine, step.to);
  }
  return now();
}

/** One global state as a set: its kept channels, and at each of some more positions one of some letters. */
export function startOf(table: Table, { words }: Pick<End, 'words'>, more: [number, string[]][] = []): Node {
  const kept = words.filter(([channel]) => table.kept.has(channel));
  const letters = kept.flatMap(([channel, word]) =>
    word.map((m): [number, string[]] => [table.position(channel), [m]]),
  );
  const inOrder = table.context.each([...letters, ...more], PRICE.keep).sort(([a], [b]) => a - b);
  // The ids are negative, and a table makes one such set, so its memos cannot mistake them.
  return inOrder.reduceRight((rest: Node, [position, choices], at) => {
    return { id: -1 - at, position, edges: new Map(choices.map((letter) => [letter, rest])), next: NONE };
  }, END);
}

/** Run: it ends in a violation, or in a global state from which a table shows that a target cannot be reached. */
export function checkRun(
  context: Context,
  claim: Claim,
  run: Run,
  from: (rows: Rows, end: End) => Consistent,
): Witness {
  const end = replay(context, run);
  const { part = '', afterwards, steps: trace } = run;
  if (!isSafety(claim)) {
    if (!afterwards || !partsOf(context, claim).includes(part)) reject('run', 'it needs a "part" and "afterwards"');
    from(afterwards, end).exclude(targetOf(context, claim, part).met);
    return { trace, end: stateOf(end), part };
  }
  // With all states known and no channel forgotten, the ways are exact.
  const table = new Table(context, { machines: [...end.known.keys()], table: [] });
  const last = { known: end.known, set: startOf(table, end) };
  const violates = waysOf(context, violationsOf(context, claim), end.known).some((way) =>
    table.escape(last, table.place(way)),
  );
  return violates ? { trace, end: stateOf(end) } : reject('run', 'the run does not end in a violation', stateOf(end));
}
