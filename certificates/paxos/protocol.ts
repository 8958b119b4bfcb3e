// Single-decree Paxos. Each proposer tries once, with its own number as both its ballot and the value that it wants.
import { model } from 'fifocert/model';

type Vote = { ballot: number; value: number };

type Messages = { prepare: void; promise: { last: Vote | null }; accept: { value: number }; accepted: void };

type Proposer =
  | { phase: 'new' }
  | { phase: 'preparing'; promises: number; best: Vote | null }
  | { phase: 'proposing'; accepts: number; value: number }
  | { phase: 'chosen'; value: number };

type Acceptor = { promised: number; last: Vote | null };

export default model<Messages>('Single-decree Paxos', (m) => {
  const proposers = m.parameter('proposers', 2);
  const acceptors = m.parameter('acceptors', 2);
  const isMajority = (count: number) => 2 * count > acceptors;

  const proposer = m.family<Proposer, 'promise' | 'accepted'>('proposer', proposers, { phase: 'new' });
  const acceptor = m.family<Acceptor, 'prepare' | 'accept'>('acceptor', acceptors, { promised: -1, last: null });

  proposer.action('start', (s, step) => {
    if (s.phase !== 'new') return;
    return step.become({ phase: 'preparing', promises: 0, best: null }).broadcast(acceptor, 'prepare');
  });

  proposer.on('promise', (s, step, { last }) => {
    if (s.phase !== 'preparing') return step.ignore();
    const best = last && (!s.best || last.ballot > s.best.ballot) ? last : s.best;
    if (!isMajority(s.promises + 1)) return step.set({ promises: s.promises + 1, best });
    const value = best ? best.value : step.self;
    return step.become({ phase: 'proposing', accepts: 0, value }).broadcast(acceptor, 'accept', { value });
  });

  proposer.on('accepted', (s, step) => {
    if (s.phase !== 'proposing') return step.ignore();
    if (!isMajority(s.accepts + 1)) return step.set({ accepts: s.accepts + 1 });
    return step.become({ phase: 'chosen', value: s.value });
  });

  acceptor.on('prepare', (s, step) => {
    if (step.sender < s.promised) return step.ignore();
    return step.set({ promised: step.sender }).reply('promise', { last: s.last });
  });

  acceptor.on('accept', (s, step, { value }) => {
    const ballot = step.sender;
    if (ballot < s.promised) return step.ignore();
    return step.become({ promised: ballot, last: { ballot, value } }).reply('accepted');
  });

  // A proposer that has been outbid hears no more. Only the highest ballot is sure of an answer.
  proposer.final((s) => s.phase !== 'new');
  acceptor.final();

  m.always(
    'agreement',
    [proposer, proposer],
    (a, b) => a.phase !== 'chosen' || b.phase !== 'chosen' || a.value === b.value,
  );
  m.canAlwaysReach('decides', proposer, (s) => s.phase === 'chosen');
});
