// Cache coherence for one line, by a directory that serves one request at a time and recalls copies before it grants.
import { model } from 'fifocert/model';

type Right = 'shared' | 'exclusive';

type Messages = { request: { right: Right }; grant: { right: Right }; recall: void; dropped: void };

type Cache = { line: Right | 'invalid'; asked: boolean };

type Request = { cache: number; right: Right };
type Home = { holders: Set<number>; exclusive: boolean; serving: Request | null };

export default model<Messages>('Directory cache coherence', (m) => {
  const caches = m.parameter('caches', 2);

  const home = m.machine<Home, 'request' | 'dropped'>('home', { holders: new Set(), exclusive: false, serving: null });
  const cache = m.family<Cache, 'grant' | 'recall'>('cache', caches, { line: 'invalid', asked: false });

  // A request that has to wait must not hold up the answer to a recall.
  m.channel(cache, home, { only: ['dropped'] });

  cache.action('read', (s, step) => {
    if (s.asked || s.line !== 'invalid') return;
    return step.set({ asked: true }).send(home, 'request', { right: 'shared' });
  });

  cache.action('write', (s, step) => {
    if (s.asked || s.line === 'exclusive') return;
    return step.set({ asked: true }).send(home, 'request', { right: 'exclusive' });
  });

  cache.on('grant', (s, step, { right }) => s.asked && step.become({ line: right, asked: false }));
  cache.on('recall', (s, step) => s.line !== 'invalid' && step.set({ line: 'invalid' }).reply('dropped'));

  /** The directory once it has granted a request beside these holders. */
  const granted = ({ cache, right }: Request, holders: Iterable<number>): Home => ({
    holders: new Set([...holders, cache]),
    exclusive: right === 'exclusive',
    serving: null,
  });

  home.on('request', (s, step, { right }) => {
    if (s.serving) return step.wait();
    const request = { cache: step.sender, right };
    const conflicts = s.holders.size > 0 && (s.exclusive || right === 'exclusive');
    if (!conflicts) return step.become(granted(request, s.holders)).reply('grant', { right });
    return step.set({ serving: request }).send([...s.holders].map(cache.at), 'recall');
  });

  home.on('dropped', ({ holders, serving }, step) => {
    if (!serving || !holders.has(step.sender)) return;
    const others = [...holders].filter((id) => id !== step.sender);
    if (others.length > 0) return step.set({ holders: new Set(others) });
    return step.become(granted(serving, [])).send(cache.at(serving.cache), 'grant', { right: serving.right });
  });

  home.final((s) => !s.serving);
  cache.final((s) => !s.asked);

  m.always('coherent', [cache, cache], (a, b) => a.line !== 'exclusive' || b.line === 'invalid');
});
