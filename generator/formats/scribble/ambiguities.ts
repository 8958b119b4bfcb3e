// States in which a role cannot be sure which branch it is in.
import { show } from '../../../shared/errors.js';
import { actionOf, type Transfer } from './interactions.js';
import type { Source } from './source.js';
import type { Offer } from './states.js';

/** Where a role stops for good once it has taken a payload for one of another type. It is not final. */
const WRONG_PAYLOAD = 'wrong-payload';

/** For each state of a machine, the moves that may be compared to spare it a needless warning. */
const COMPARISONS = 50;

const receivedBy = (role: string, offers: Offer[]): Transfer[] =>
  offers.map(({ transfer }) => transfer).filter(({ to }) => to === role);

export function warnOfAmbiguities(states: Map<string, Offer[]>, role: string, source: Source): void {
  const goOnAlike = comparer(states);
  for (const offers of states.values()) {
    if (offers.length < 2) continue;
    const received = receivedBy(role, offers);
    const other = received.find(({ from }) => from !== received[0].from);
    if (other) {
      const senders = `${show(received[0].from)} or from ${show(other.from)}`;
      source.warn(`${show(role)} takes whichever message it finds, from ${senders}; Scribble allows one sender`, other);
    }
    const targets = new Map<string, string>();
    for (const { transfer, to } of offers) {
      const first = targets.get(actionOf(transfer)) ?? to;
      targets.set(actionOf(transfer), first);
      if (goOnAlike(first, to)) continue;
      const doubt = `after ${show(transfer.name)}, ${show(role)} may go on as in any branch that starts so`;
      source.warn(`${doubt}; no claim says that it follows the one that was chosen`, transfer);
    }
  }
}

/** Tests whether two states have the same actions in the same order, and so on from there. In doubt, they have not. */
function comparer(states: Map<string, Offer[]>): (a: string, b: string) => boolean {
  let budget = COMPARISONS * states.size;
  return (...start) => {
    const pairs = new Map([[start.join(' '), start]]);
    for (const [a, b] of pairs.values()) {
      if (a === b) continue;
      const [ours, theirs] = [states.get(a) ?? [], states.get(b) ?? []];
      budget -= ours.length;
      if (budget < 0 || ours.length !== theirs.length) return false;
      for (const [at, { transfer, to }] of ours.entries()) {
        if (actionOf(transfer) !== actionOf(theirs[at].transfer)) return false;
        pairs.set(`${to} ${theirs[at].to}`, [to, theirs[at].to]);
      }
    }
    return true;
  };
}

/** A receiver picks its branch by the label alone, so with two payloads under one label it may expect the wrong one. */
export function misreadings(offers: Offer[], role: string, source: Source): Offer[] {
  if (offers.length < 2) return [];
  const firsts = new Map<string, Transfer>();
  return receivedBy(role, offers).flatMap((transfer) => {
    if (transfer.declared) return [];
    const key = `${transfer.from} ${transfer.label}`;
    const first = firsts.get(key) ?? transfer;
    firsts.set(key, first);
    if (first.name === transfer.name) return [];
    const both = `${show(transfer.name)} from ${show(first.name)}`;
    source.warn(`${show(role)} goes by the label, so it cannot tell ${both} and may misread either`, transfer);
    return [first, transfer].map((misread) => ({ transfer: misread, to: WRONG_PAYLOAD }));
  });
}
