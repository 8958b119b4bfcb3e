import { END, NONE } from '../shared/certificate.js';
import type { Run } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Context, Known } from './context.js';
import { compilerFor } from './filter.js';
import { type Content, escape } from './inclusion.js';
import { type GlobalState, reject } from './rejection.js';
import type { Goal } from './violations.js';

const FIELDS = ['from', 'send', 'receive', 'on', 'to'] as const;

/** Replays a run from an initial state, and returns its last global state, which must be a violation. */
export function checkRun(context: Context, run: Run, goal: Goal): GlobalState {
  const { machines, channels } = context.protocol;
  const start = new Map(Object.entries(run.start));
  const known: Known = new Map([...machines.keys()].map((name) => [name, start.get(name)!]));
  for (const [name, { initial }] of machines) {
    if (!context.paid(initial).includes(known.get(name)!))
      reject('run', `${show(name)} does not start in an initial state`);
  }

  const queues = new Map(context.paid(context.order).map((name) => [name, { sent: [] as string[], taken: 0 }]));
  const words = (): [string, string[]][] => [...queues].map(([name, { sent, taken }]) => [name, sent.slice(taken)]);
  const content = (): Content => Object.fromEntries(words().filter(([, word]) => word.length > 0));

  for (const [index, step] of run.steps.entries()) {
    const stop = (reason: string): never => reject('run', `step ${index + 1} ${reason}`, known, content(), step);
    const moves = known.has(step.machine) ? context.moves(step.machine, known.get(step.machine)!) : [];
    if (!moves.some((move) => FIELDS.every((field) => move[field] === step[field]))) stop('is not a possible move');
    if (step.lost && !(step.send && channels.get(step.on!)!.lossy)) stop('cannot lose a message');
    const queue = queues.get(step.on!)!;
    if (step.receive && queue.sent[queue.taken] !== step.receive) stop('receives a message that is not at the head');
    if (step.receive) queue.taken++;
    if (step.send && !step.lost) queue.sent.push(step.send);
    known.set(step.machine, step.to);
  }

  // The last content, as an automaton of one path. Its ids are its own, so it gets its own compiler and memo.
  let node = END;
  for (const [name, word] of words().reverse()) {
    const { position } = context.usage(name);
    for (const message of word.reverse())
      node = { id: node.id + 1, position, edges: new Map([[message, node]]), next: NONE };
  }
  const compile = compilerFor(context);
  const violated = goal.ways(known).some((violation) => escape(context, node, compile([...violation.values()]), NONE));
  if (!violated) reject('run', 'the run does not end in a violation', known, content());
  return { state: Object.fromEntries(known), content: content() };
}
