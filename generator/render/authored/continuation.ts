// One way in which a run of a model can go on: begun sends are finished, messages are taken, and no action starts.
import type { Step } from '../../../shared/documents.js';
import type { Authored } from '../../formats/authored.js';
import type { RunInProtocol } from '../../formats/labels.js';
import { extended } from '../../diagnosis/shortest-run.js';
import { after, isLoss, keyOf, snapshotOf, type Transition, transitions } from '../../diagnosis/snapshot.js';

/** Handlers may answer each other for ever. */
const MOST_EVENTS = 12;

/** The run, and then the run with each further event. It loses and repeats a message only where it must. */
export function continuations(authored: Authored, run: RunInProtocol): RunInProtocol[] {
  const runs = [run];
  let now = snapshotOf(run.end);
  const seen = new Set<string>();
  while (runs.length <= MOST_EVENTS) {
    seen.add(keyOf(now));
    const next = choose(authored, [...transitions(run.protocol, now)]);
    if (!next) break;
    now = after(now, next);
    if (seen.has(keyOf(now))) break;
    runs.push(extended(runs.at(-1)!, [next]));
  }
  return runs;
}

function choose(authored: Authored, possible: Transition[]): Transition | undefined {
  const continues = (move: Step): boolean => {
    const { handler, repeats } = authored.accountOf(move)!;
    return move.receive === undefined && !handler && !(repeats && move.send !== undefined);
  };
  const begun = possible.filter(({ moves }) => continues(moves[0]));
  return (
    begun.find((transition) => !isLoss(transition)) ??
    possible.find(({ moves }) => moves[0].receive !== undefined) ??
    begun[0]
  );
}
