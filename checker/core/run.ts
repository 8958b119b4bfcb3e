// Runs, which refute a claim or, for `reachable`, prove it.
import type { Claim } from '../../shared/claims.js';
import type { Rows, Run, Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Context, Known } from './context.js';
import { type Goal, isSafety, partsOf } from './goals.js';
import { PlainTable } from './plain-table.js';
import { type GlobalState, reject } from './rejection.js';
import { goalOf, targetOf } from './targets.js';
import { violationsOf } from './violations.js';

/**
 * A run. Its `end` is a violation, a match of a `reachable` claim, or a global state from which no
 * run reaches the target of `part`.
 */
export type Witness = { trace: Step[]; end: GlobalState; part?: string };

/** Returns only if a table shows that no run from `start` reaches the goal. */
type CheckUnreachable = (rows: Rows, start: GlobalState, goal: Goal) => void;

/** Run: it can happen, and it ends in a violation or where a target can no longer be reached. */
export function checkRun(
  context: Context,
  claim: Claim,
  run: Run,
  checkUnreachable: CheckUnreachable,
): Witness {
  const end = replay(context, run);
  if (isSafety(claim)) {
    if (!isInGoal(context, end, violationsOf(context, claim))) {
      reject('run', 'the run does not end in a violation', end);
    }
    return { trace: run.steps, end };
  }
  const { part = '', afterwards } = run;
  if (!afterwards || !partsOf(context, claim).includes(part)) {
    reject('run', 'it needs a "part" and "afterwards"');
  }
  checkUnreachable(afterwards, end, goalOf(context, targetOf(context, claim, part)));
  return { trace: run.steps, end, part };
}

/** With all states known and no channel forgotten, the ways of a goal are exact. */
function isInGoal(context: Context, { state, content }: GlobalState, goal: Goal): boolean {
  const table = new PlainTable(context, { machines: Object.keys(state), table: [] });
  const slice = { known: new Map(Object.entries(state)), set: table.setOf(content) };
  return table.findInGoal(slice, goal) !== undefined;
}

/** A channel during a replay. It holds the messages of `sent` after the first `taken`. */
type Queue = { sent: string[]; taken: number };

/** Replays a run from an initial state, and gives its last global state. */
function replay(context: Context, { start, steps }: Run): GlobalState {
  const known = initialStates(context, start);
  const queues = new Map<string, Queue>();
  for (const channel of context.channelNames()) queues.set(channel, { sent: [], taken: 0 });

  for (const [index, step] of steps.entries()) {
    const queue = step.on && !step.lost ? queues.get(step.on) : undefined;
    const fault =
      faultOfMove(context, known, step) ??
      (queue && faultOnChannel(context, queue, step, steps.at(index + 1)));
    if (fault) reject('run', `step ${index + 1} ${fault}`, globalState(known, queues), step);

    known.set(step.machine, step.to);
    if (queue && step.send) queue.sent.push(step.send);
    if (queue && step.receive) queue.taken++;
  }
  return globalState(known, queues);
}

/** `start` must give each machine one of its initial states. */
function initialStates(context: Context, start: Run['start']): Known {
  const known: Known = new Map();
  for (const [machine, { initial }] of context.protocol.machines) {
    if (!Object.hasOwn(start, machine) || !context.each(initial).includes(start[machine])) {
      reject('run', `${show(machine)} does not start in an initial state`);
    }
    known.set(machine, start[machine]);
  }
  return known;
}

/** A step must be a move of its machine in its state, and only a lossy channel loses a send. */
function faultOfMove(context: Context, known: Known, step: Step): string | undefined {
  const { machine, from, send, receive, on, to, lost } = step;
  const isThisStep = (move: Step): boolean =>
    move.send === send && move.receive === receive && move.on === on && move.to === to;
  const isMove = known.get(machine) === from && context.moves(machine, from).some(isThisStep);
  if (!isMove) return 'is not a possible move';
  const canBeLost = send !== undefined && context.channel(on!).lossy;
  if (lost && !canBeLost) return 'cannot lose a message';
  return undefined;
}

/**
 * A receive needs its message at the head. A send needs room or, at capacity 0, its receive next.
 */
function faultOnChannel(
  context: Context,
  { sent, taken }: Queue,
  { machine, receive, on }: Step,
  next: Step | undefined,
): string | undefined {
  if (receive) {
    return sent[taken] === receive ? undefined : 'receives a message that is not at the head';
  }
  const { capacity = Infinity } = context.channel(on!);
  if (capacity === 0) {
    // That the next step receives this very message is checked in its turn, as for any receive.
    const isHandedOver = next?.receive && next.on === on && next.machine !== machine;
    return isHandedOver ? undefined : 'is not received at once by another machine';
  }
  return sent.length - taken < capacity ? undefined : 'sends on a full channel';
}

function globalState(known: Known, queues: Map<string, Queue>): GlobalState {
  const content = new Map<string, string[]>();
  for (const [channel, { sent, taken }] of queues) {
    if (taken < sent.length) content.set(channel, sent.slice(taken));
  }
  return { state: Object.fromEntries(known), content: Object.fromEntries(content) };
}
