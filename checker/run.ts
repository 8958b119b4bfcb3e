// Runs, which refute a claim or, for `reachable`, prove it.
import type { Claim } from '../shared/claims.js';
import type { Run } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Witness } from './check.js';
import type { Context, Known } from './context.js';
import type { CheckTable } from './proof.js';
import { type GlobalState, reject } from './rejection.js';
import { Table } from './table.js';
import { targetOf } from './targets.js';
import { isSafety, partsOf, violationsOf, waysOf } from './violations.js';

const FIELDS = ['from', 'send', 'receive', 'on', 'to'] as const;

/** Run: it ends in a violation, or in a global state from which a table shows that a target cannot be reached. */
export function checkRun(context: Context, claim: Claim, run: Run, checkTable: CheckTable): Witness {
  const end = replay(context, run);
  const { part = '', afterwards, steps: trace } = run;
  if (!isSafety(claim)) {
    if (!afterwards || !partsOf(context, claim).includes(part)) reject('run', 'it needs a "part" and "afterwards"');
    checkTable(afterwards, end).exclude(targetOf(context, claim, part).met);
    return { trace, end, part };
  }
  // With all states known and no channel forgotten, the ways are exact.
  const table = new Table(context, { machines: Object.keys(end.state), table: [] });
  const last = { known: new Map(Object.entries(end.state)), set: table.setOf(end.content) };
  const ways = waysOf(context, violationsOf(context, claim), last.known);
  const violates = ways.some((way) => table.escape(last, table.place(way)));
  return violates ? { trace, end } : reject('run', 'the run does not end in a violation', end);
}

/** Replays a run from an initial state, and gives its last one. */
function replay(context: Context, { start, steps }: Run): GlobalState {
  const known: Known = new Map();
  for (const [name, { initial }] of context.protocol.machines) {
    const state = context.each(initial).find((state) => Object.hasOwn(start, name) && state === start[name]);
    known.set(name, state ?? reject('run', `${show(name)} does not start in an initial state`));
  }
  const queues = new Map(context.names('channel').map((channel) => [channel, { sent: [] as string[], taken: 0 }]));
  function now(): GlobalState {
    const words = [...queues].map(([channel, { sent, taken }]) => [channel, sent.slice(taken)] as const);
    return { state: Object.fromEntries(known), content: Object.fromEntries(words.filter(([, word]) => word.length)) };
  }

  for (const [index, step] of steps.entries()) {
    const { machine, from, send, receive, on, lost } = step;
    const stop = (reason: string): never => reject('run', `step ${index + 1} ${reason}`, now(), step);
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
