import { describe, expect, test } from 'vitest';
import type { Builder, ChannelOptions } from '../../generator/authoring/entry.ts';
import { decide, expanded, type Loose } from '../support/models.ts';

const WORDS = ['a', 'b', 'aa', 'ab', 'ba', 'bb', 'aab', 'aba', 'abb', 'bab'];

/** What a receiver can have got of `a` and then `b`. */
async function arrivals(options: ChannelOptions): Promise<string> {
  const { verdicts } = await decide((m) => {
    const sender = m.machine('sender', 'new');
    const receiver = m.machine('receiver', { got: '' });
    m.network(options);
    sender.action('go', (s, step) => s === 'new' && step.become('done').send(receiver, 'a').send(receiver, 'b'));
    for (const name of 'ab') receiver.on(name, ({ got }, step) => step.set({ got: (got + name).slice(0, 3) }));
    for (const word of WORDS) m.reachable(word, receiver, ({ got }) => got === word);
  }, WORDS);
  expect(Object.values(verdicts)).not.toContain('unknown');
  return WORDS.filter((word) => verdicts[word] === 'proved').join(' ');
}

test.each([
  [{}, 'a ab'],
  [{ capacity: 0 }, 'a ab'],
  [{ lossy: true }, 'a b ab'],
  [{ unordered: true }, 'a b ab ba'],
  [{ duplicating: true }, 'a aa ab aab abb'],
  [{ duplicating: true, capacity: 1 }, 'a aa ab aab abb'],
  [{ duplicating: true, lossy: true }, 'a b aa ab bb aab abb'],
  [{ duplicating: true, unordered: true }, WORDS.join(' ')],
])('a channel with %j delivers %s', async (options, words) => {
  expect(await arrivals(options)).toBe(words);
});

test.each([
  [{}, 3],
  [{ unordered: true }, 3],
  [{ capacity: 2 }, 2],
  [{ capacity: 2, duplicating: true }, 2],
  [{ capacity: 2, lossy: true }, 3],
  [{ capacity: 0 }, 0],
])('with %j, %i of three sends are made while nothing is taken', async (options, most) => {
  const { verdicts } = await decide(
    (m) => {
      const sender = m.machine('sender', { sent: 0 });
      const receiver = m.machine('receiver', {});
      m.channel(sender, receiver, options);
      sender.action('go', ({ sent }, step) => sent < 3 && step.set({ sent: sent + 1 }).send(receiver, 'a'));
      receiver.on('a', (_, step) => step.wait());
      m.reachable('all', sender, ({ sent }) => sent === most);
      m.never('more', sender, ({ sent }) => sent > most);
    },
    ['all', 'more'],
  );
  expect(verdicts).toEqual({ all: 'proved', more: 'proved' });
});

test('a full channel does not hold a sender up over a copy', async () => {
  const { verdicts } = await decide(
    (m) => {
      const sender = m.machine('sender', 'new');
      const receiver = m.machine('receiver', {});
      m.network({ capacity: 1, duplicating: true });
      sender.action('go', (s, step) => s === 'new' && step.become('sent').send(receiver, 'a'));
      sender.action('end', (s, step) => s === 'sent' && step.become('done'));
      receiver.on('a', (_, step) => step.wait());
      m.canAlwaysReach('ends', sender, (s) => s === 'done');
    },
    ['ends'],
  );
  expect(verdicts.ends).toBe('proved');
});

describe('copies go on after their sender has taken a message', () => {
  test.each([
    [0, 1],
    [1, 3],
    [2, 5],
  ])('with capacity %i, a server that replies is charged more than %i times', async (capacity, most) => {
    const claim = 'server.charged-in-range';
    const { verdicts } = await decide(
      (m) => {
        const client = m.machine('client', { sent: false });
        const server = m.machine('server', { charged: 0 });
        m.network({ capacity });
        m.channel(client, server, { duplicating: true });
        client.action('pay', (s, step) => !s.sent && step.set({ sent: true }).send(server, 'pay'));
        client.on('ok', (_, step) => step.ignore());
        server.on('pay', (s, step) => step.set({ charged: s.charged + 1 }).reply('ok'));
        server.range('charged', 0, most);
      },
      [claim],
    );
    expect(verdicts[claim]).toBe('refuted');
  });

  test('in an unbounded mailbox, behind the letter of a machine that waited for the sender', async () => {
    const { verdicts } = await decide(
      (m) => {
        const first = m.machine('first', 'new');
        const second = m.machine('second', 'new');
        const owner = m.machine('owner', { got: '' });
        m.mailbox(owner, { duplicating: true });
        m.channel(second, first, { capacity: 0 });
        first.action('go', (s, step) => s === 'new' && step.become('sent').send(owner, 'a'));
        first.on('meet', (s, step) => (s === 'sent' ? step.ignore() : step.wait()));
        second.action('go', (s, step) => s === 'new' && step.become('sent').send(first, 'meet').send(owner, 'b'));
        for (const name of 'ab') owner.on(name, ({ got }, step) => step.set({ got: (got + name).slice(0, 3) }));
        for (const word of ['aba', 'ba']) m.reachable(word, owner, ({ got }) => got === word);
      },
      ['aba', 'ba'],
    );
    expect(verdicts).toEqual({ aba: 'proved', ba: 'refuted' });
  });

  test('but not after its next send', async () => {
    const { verdicts } = await decide(
      (m) => {
        const client = m.machine('client', 'new');
        const server = m.machine('server', 'new');
        m.network({ capacity: 1 });
        m.channel(client, server, { duplicating: true });
        client.action('open', (s, step) => s === 'new' && step.become('open').send(server, 'open'));
        client.on('ok', (_, step) => step.become('closed').send(server, 'close'));
        server.on('open', (s, step) =>
          s === 'new' ? step.become('open').reply('ok') : step.assert('open', s === 'open'),
        );
        server.on('close', (_, step) => step.become('closed'));
      },
      ['open'],
    );
    expect(verdicts.open).toBe('proved');
  });
});

test('a message named like the placeholder for none is an ordinary message', async () => {
  const { verdicts } = await decide(
    (m) => {
      const sender = m.machine('sender', 'new');
      const receiver = m.machine('receiver', {});
      sender.action('go', (s, step) => s === 'new' && step.become('sent').send(receiver, '(nothing)'));
      receiver.on('(nothing)', () => false);
    },
    ['no-unexpected-message'],
  );
  expect(verdicts['no-unexpected-message']).toBe('refuted');
});

describe('a mailbox', () => {
  /** The first sends to the owner and then prompts the second to. */
  const relay = (shared: boolean, looks: boolean) => (m: Builder<Loose>) => {
    const peer = m.family('peer', 2, 'new');
    const owner = m.machine<{ first: number | null }>('owner', { first: null });
    if (shared) m.mailbox(owner);
    peer.action(
      'go',
      (s, step) => s === 'new' && step.self === 0 && step.become('done').send(owner, 'hi').broadcast(peer, 'you'),
    );
    peer.on('you', (_, step) => step.send(owner, 'hi'));
    owner.on('hi', ({ first }, step) => step.set({ first: first ?? (looks ? step.sender : 0) }));
    m.never('overtaken', owner, ({ first }) => first === 1);
  };

  test('keeps the order between senders, which separate channels do not', async () => {
    expect((await decide(relay(true, true), ['overtaken'])).verdicts.overtaken).toBe('proved');
    expect((await decide(relay(false, true), ['overtaken'])).verdicts.overtaken).toBe('refuted');
  });

  test('names the sender only if the handler asks for it', () => {
    const messages = (looks: boolean) => [
      ...expanded(relay(true, looks)).protocol.channels.get('owner.mailbox')!.messages,
    ];
    expect(messages(true)).toEqual(['hi from peer0', 'hi from peer1']);
    expect(messages(false)).toEqual(['hi']);
  });
});

describe('a message', () => {
  type Treatment = 'handle' | 'ignore' | 'wait' | 'nothing';
  /** `a` arrives while the receiver is busy. `b` could be sent as far as the sender alone can tell, but never is. */
  const busy = (a: Treatment, b: Treatment, options: ChannelOptions) => (m: Builder<Loose>) => {
    const sender = m.machine('sender', 'new');
    const receiver = m.machine('receiver', 'busy');
    m.network(options);
    sender.action('go', (s, step) => s === 'new' && step.become('done').send(receiver, 'a'));
    sender.on('prompt', (s, step) => (s === 'new' ? step.send(receiver, 'b') : step.ignore()));
    receiver.action('rest', (s, step) => s === 'busy' && step.become('idle'));
    for (const [name, treatment] of Object.entries({ a, b })) {
      receiver.on(name, (s, step) => {
        if (s === 'idle' || treatment === 'handle') return step.become('idle').reply('prompt');
        return treatment === 'wait' ? step.wait() : treatment === 'ignore' && step.ignore();
      });
    }
    sender.final();
    receiver.final();
  };
  const treatments = ['handle', 'ignore', 'wait', 'nothing'] as const;
  const cases = treatments.flatMap((a) => treatments.map((b) => [a, b] as const));

  test.each(cases)('treated by %s beside one treated by %s is unexpected only if nothing is done', async (a, b) => {
    for (const options of [{}, { unordered: true }]) {
      const body = busy(a, b, options);
      const [name, other] = expanded(body)
        .protocol.claims.map((claim) => claim.name)
        .filter((claim) => /^no-un.*-message$/.test(claim));
      const isMixed = !options.unordered && (a === 'wait') !== (b === 'wait');
      expect([name, other]).toEqual([isMixed ? 'no-unhandled-message' : 'no-unexpected-message', undefined]);
      const { verdicts, text } = await decide(body, [name]);
      expect(verdicts[name]).toBe(a === 'nothing' ? 'refuted' : 'proved');
      if (a === 'nothing')
        expect(text[name]).toMatch(/receiver does not expect a in this state \(.*channels.test.ts:\d+\)/);
    }
  });

  test('without any handler is unexpected', async () => {
    const { text } = await decide(
      (m) => {
        const [a, b] = [m.machine('a', 'new'), m.machine('b', {})];
        a.action('go', (s, step) => s === 'new' && step.become('done').send(b, 'hi', { n: 1 }));
      },
      ['no-unexpected-message'],
    );
    expect(text['no-unexpected-message']).toContain('violation: b has no handler for hi(n=1)');
  });
});
