import { expect, test } from 'vitest';
import type { Builder } from '../../generator/authoring/entry.ts';
import { workspace } from '../support/cli.ts';
import { decide, type Loose } from '../support/models.ts';

type Body = (m: Builder<Loose>) => void;

/** A refused batch is queued again behind later ones, so the assertion on line 8 fails. */
const RETRIES = `import { model } from 'fifocert/model';
export default model('Retries', (m) => {
  const producer = m.machine('producer', { queue: [0, 1], flying: null });
  const broker = m.machine('broker', { next: 0 });
  producer.action('send', (s, step) => s.flying === null && s.queue.length > 0 && step.become({ queue: s.queue.slice(1), flying: s.queue[0] }).send(broker, 'put', s.queue[0]));
  producer.on('ok', (s, step) => s.flying !== null && step.set({ flying: null }));
  producer.on('busy', (s, step) => s.flying !== null && step.become({ queue: [...s.queue, s.flying], flying: null }));
  broker.on('put', (s, step, n) => [step.assert('in-order', n === s.next).set({ next: n + 1 }).reply('ok'), step.reply('busy')]);
  producer.final((s) => s.queue.length === 0 && s.flying === null);
  broker.final();
  m.canFinish();
});
`;
const HANGS = ['deadlock-free', 'never-stuck', 'progress', 'can-finish'];
const all = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, found]) => found);

test('every command leads with the assertion, and says that the hangs follow from it', () => {
  const w = workspace({ 'r.ts': RETRIES });
  for (const line of ['prove r.ts', 'check r.ts', 'check r.json', 'check .', 'explain r.ts', 'report r.ts']) {
    const { stdout } = w.fifocert(...line.split(' '));
    expect(all(stdout, /^(?:# )?refuted +(\S+):/gm), line).toEqual(['in-order', ...HANGS]);
    expect(all(stdout, /refuted +(\S+):.*\n.*note: this follows from the failure of in-order/g), line).toEqual(HANGS);
    expect(stdout).not.toContain('circle');
  }
  const page = w.read('r.html');
  expect(all(page, /refuted<\/span><\/td><th class="name">(.*?)</g)).toEqual(['in-order', ...HANGS]);
  expect(all(page, /<h3>(.*?)<\/h3>/g)[0]).toBe('in-order');
  expect(page.match(/This follows from the failure of in-order/g)).toHaveLength(4);
  expect(page).not.toContain('circle of waits');
});

test('annotations lead with the assertion and point at it, and JSON keeps the order of the claims', () => {
  const { stdout, stderr } = workspace({ 'r.ts': RETRIES }).fifocert('prove', 'r.ts', '--github', '--json');
  expect(all(stderr, /^::error file=r.ts,line=8,title=(\S+)/gm)).toEqual(['in-order', ...HANGS]);
  const refuted = JSON.parse(stdout).claims.filter(({ verdict }: Loose) => verdict === 'refuted');
  expect(refuted.map(({ name }: Loose) => name)).toEqual([...HANGS, 'in-order']);
});

/** For each refuted claim, what its note says: `follows`, `may follow` or nothing. */
async function blamed(body: Body) {
  const { verdicts, text } = await decide(body);
  const refuted = Object.keys(verdicts).filter((name) => verdicts[name] === 'refuted');
  const notes = refuted.map((name) => [name, /note: this (follows|may follow)/.exec(text[name])?.[1] ?? '']);
  return { notes: Object.fromEntries(notes), text };
}

/** A client that asks three times, and waits for each answer. */
function client(m: Builder<Loose>, server: Loose) {
  const asker = m.machine('client', { left: 3, asking: false });
  asker.action('ask', (s, step) => s.left > 0 && !s.asking && step.set({ asking: true }).send(server, 'ask'));
  asker.on('ok', (s, step) => s.asking && step.set({ left: s.left - 1, asking: false }));
  asker.final((s) => s.left === 0);
  server.final();
  return asker;
}

test('hangs follow from a range that is left, though the answer would come from a later step', async () => {
  const { notes } = await blamed((m) => {
    const server = m.machine('server', { seen: 0, busy: false });
    const asker = client(m, server);
    server.on('ask', (s, step) => step.set({ seen: s.seen + 1, busy: true }));
    server.action('answer', (s, step) => s.busy && step.set({ busy: false }).send(asker, 'ok'));
    server.range('seen', 0, 2);
    m.canFinish();
    m.reachable('done', asker, (s) => s.left === 0);
  });
  const follow = Object.fromEntries([...HANGS, 'done'].map((name) => [name, 'follows']));
  expect(notes).toEqual({ ...follow, 'server.seen-in-range': '' });
});

test('a hang follows through a machine in between, behind a heartbeat', async () => {
  const { notes, text } = await blamed((m) => {
    const [proxy, store] = [m.machine('proxy', { busy: false }), m.machine('store', { used: 0 })];
    const asker = client(m, proxy);
    proxy.on('ask', (s, step) => step.set({ busy: true }).send(store, 'write'));
    proxy.on('written', (s, step) => s.busy && step.set({ busy: false }).send(asker, 'ok'));
    store.on('write', (s, step) =>
      step
        .assert('room', s.used < 1)
        .set({ used: s.used + 1 })
        .reply('written'),
    );
    store.on('beat', (s, step) => step.ignore());
    store.final();
    const clock = m.machine('clock', {});
    clock.action('beat', (s, step) => step.send(store, 'beat'));
    clock.final();
    m.canAlwaysReach('done', asker, (s) => s.left === 0);
  });
  expect(notes).toMatchObject({ done: 'follows', room: '' });
  expect(text.done).not.toContain('circle');
});

test('a hang may follow from a handler that never succeeds', async () => {
  const { notes, text } = await blamed((m) => {
    const server = m.machine('server', { open: false });
    client(m, server);
    server.on('ask', (s, step) => step.assert('open', s.open).reply('ok'));
  });
  expect(notes).toEqual({
    'deadlock-free': 'may follow',
    'never-stuck': 'may follow',
    progress: 'may follow',
    open: '',
  });
  expect(text.progress).toContain('assertion open fails');
});

test.each(['bystander', 'a'])('a true circle does not follow from a range that %s can leave', async (who) => {
  const { notes, text } = await blamed((m) => {
    const [a, b, bystander] = ['a', 'b', 'bystander'].map((name) => m.machine(name, { phase: 'new', n: 0 }));
    for (const [one, other] of [
      [a, b],
      [b, a],
    ]) {
      one.action('ask', (s, step) => s.phase === 'new' && step.set({ phase: 'asking' }).send(other, 'ask'));
      one.on('ask', (s, step) => (s.phase === 'asking' ? step.ignore() : step.reply('ok')));
      one.on('ok', (s, step) => step.set({ phase: 'done' }));
      one.final((s) => s.phase === 'done');
    }
    bystander.final();
    const failing = who === 'a' ? a : bystander;
    failing.action('tick', (s, step) => step.set({ n: s.n + 1 }));
    failing.range('n', 0, 8);
    m.canAlwaysReach('b-is-done', b, (s) => s.phase === 'done');
  });
  expect(notes).toMatchObject({ progress: '', 'b-is-done': '' });
  expect(text.progress).toContain('a circle of waits');
  // While a can count, it has to fail before every machine stands still.
  if (who === 'a') return;
  expect(new Set(Object.values(notes))).toEqual(new Set(['']));
  expect(text['deadlock-free']).toContain('a circle of waits: a waits for b, which waits for a');
});

test.each(['action', 'handler'])(
  'a lost answer does not follow from a check in another %s of the server',
  async (where) => {
    const { notes, text } = await blamed((m) => {
      const server = m.machine('server', { tokens: 1, n: 0 });
      const asker = m.machine('client', 'new');
      m.channel(server, asker, { lossy: true });
      asker.action('ask', (s, step) => s === 'new' && step.become('asking').send(server, 'ask'));
      asker.on('grant', (s, step) => step.become('granted'));
      asker.final((s) => s === 'granted');
      server.on('ask', (s, step) => (s.tokens > 0 ? step.set({ tokens: 0 }).reply('grant') : step.ignore()));
      server.final();
      if (where === 'action') {
        server.action('count', (s, step) => step.set({ n: s.n + 1 }));
        server.range('n', 0, 6);
      } else {
        const monitor = m.machine('monitor', {});
        monitor.action('look', (s, step) => step.send(server, 'status'));
        monitor.final();
        server.on('status', (s, step) => step.assert('has-tokens', s.tokens > 0));
      }
    });
    expect(notes.progress).toBe('');
    expect(text.progress).toContain('nobody will send grant');
  },
);
