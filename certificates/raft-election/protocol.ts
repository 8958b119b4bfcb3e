// Raft's leader election, without logs. A node that times out stands for the next term, and wins it with a majority.
import { model } from 'fifocert/model';

type Messages = { ask: { term: number }; vote: { term: number } };

type Node = {
  term: number;
  role: 'follower' | 'candidate' | 'leader';
  voted: boolean;
  /** Counted only by a candidate, so that states which behave alike are equal. */
  votes: number;
};

const follower = (term: number): Node => ({ term, role: 'follower', voted: false, votes: 0 });

export default model<Messages>("Raft's leader election", (m) => {
  const nodes = m.parameter('nodes', 3);
  const terms = m.parameter('terms', 1);

  const node = m.family<Node>('node', nodes, follower(0));
  node.final();

  node.action('timeout', (s, step) => {
    if (s.role === 'leader' || s.term === terms) return;
    const term = s.term + 1;
    return step.become({ term, role: 'candidate', voted: true, votes: 1 }).broadcast(node, 'ask', { term });
  });

  node.on('ask', (s, step, { term }) => {
    const now = term > s.term ? follower(term) : s;
    if (term < now.term || now.voted) return step.ignore();
    return step.become({ ...now, voted: true }).reply('vote', { term });
  });

  node.on('vote', (s, step, { term }) => {
    if (term !== s.term || s.role !== 'candidate') return step.ignore();
    const votes = s.votes + 1;
    return 2 * votes > nodes ? step.set({ role: 'leader', votes: 0 }) : step.set({ votes });
  });

  m.never('two-leaders', [node, node], (a, b) => a.role === 'leader' && b.role === 'leader' && a.term === b.term);
  m.reachable('elects', node, (s) => s.role === 'leader');
});
