// Hangs of the kinds that real systems have. Each family gives the faulty protocol, or with `fixed` the mended one.
import { type Extras, protocol, range } from './build.ts';

type Machines = Record<string, string[]>;

/** A protocol with the six default claims. */
const version2 = (machines: Machines, extras: Extras = {}) => protocol(machines, { capacity: {}, ...extras });

const each = (n: number, prefix: string, moves: (i: number) => string[]): Machines =>
  Object.fromEntries(range(n).map((i) => [`${prefix}${i}`, moves(i)]));
const keepalive: Machines = { pinger: ['s ping!p w', 'w pong?p s'], ponger: ['s ping?p a', 'a pong!p s'] };
/** It never waits for an answer, so its channel has no bound. */
const heartbeat: Machines = { heart: ['s beats!beat s'], monitor: ['s beats?beat s'] };

/** Workers take two locks, the last of them in the other order. */
export function lockOrder(fixed: boolean, n = 3) {
  const worker = (i: number) => {
    const [a, b] = fixed && i === n - 1 ? [0, i] : [i, (i + 1) % n];
    const take = (lock: number, from: string, to: string) => [
      `${from} take${lock}!w${i} ${from}.asked`,
      `${from}.asked grant${i}?l${lock} ${to}`,
    ];
    return [...take(a, 'idle', 'one'), ...take(b, 'one', 'two'), `two free${a}!f last`, `last free${b}!f idle`];
  };
  const lock = (l: number) => [
    ...[l, (l + n - 1) % n].flatMap((i) => [`free take${l}?w${i} for${i}`, `for${i} grant${i}!l${l} held`]),
    `held free${l}?f free`,
  ];
  return version2({ ...each(n, 'worker', worker), ...each(n, 'lock', lock), ...keepalive, ...heartbeat });
}

/** A pool's only worker submits a subtask to its own queue, and waits for it. The fix has a second pool. */
export function nestedTask(fixed: boolean) {
  const worker = [
    'idle jobs?job run',
    'run idle',
    `run ${fixed ? 'subtasks' : 'jobs'}!subtask wait`,
    'wait results?r idle',
  ];
  const subtasks = (queue: string) => [`idle ${queue}?subtask sub`, 'sub results!r idle'];
  return version2({
    client: ['s jobs!job s'],
    ...(fixed ? { worker, helper: subtasks('subtasks') } : { worker: [...worker, ...subtasks('jobs')] }),
    ...keepalive,
  });
}

/** Two proxies each write before they read, through buffers that fill up. The fix goes on reading. */
export function fullDuplex(fixed: boolean, size = 16) {
  const proxy = (input: string, output: string) => [
    's send',
    `send ${output}!data s`,
    `s ${input}?data s`,
    ...(fixed ? [`send ${input}?data send`] : []),
  ];
  return version2(
    { left: proxy('rl', 'lr'), right: proxy('lr', 'rl'), ...heartbeat },
    { capacity: { lr: size, rl: size } },
  );
}

/** A frame that fails its checksum does not give its credit back. */
export function creditLeak(fixed: boolean, credits = 20) {
  const sender = range(credits)
    .map((at) => credits - at)
    .flatMap((left) => [
      ...['good', 'bad'].map((frame) => `c${left} frames!${frame} c${left - 1}`),
      `c${left - 1} credits?credit c${left}`,
    ]);
  const receiver = ['s frames?good pay', `s frames?bad ${fixed ? 'pay' : 's'}`, 'pay credits!credit s'];
  return version2({ sender, receiver, ...keepalive });
}

/** Requests are retried over lossy links, but the server answers each only once. */
export function lostReply(fixed: boolean) {
  const bits = [0, 1];
  const client = bits.flatMap((b) => [
    `w${b} up!req${b} w${b}`,
    `w${b} down?ok${b} w${1 - b}`,
    `w${b} down?ok${1 - b} w${b}`,
  ]);
  const server = bits.flatMap((b) => [
    `e${b} up?req${b} a${b}`,
    `a${b} down!ok${b} e${1 - b}`,
    `e${b} up?req${1 - b} ${fixed ? `a${1 - b}` : `e${b}`}`,
  ]);
  return version2({ client, server, ...keepalive }, { lossy: ['up', 'down'] });
}

/** Clients share a bounded mailbox with the answers of the server's own back end. The fix gives those a channel. */
export function sharedMailbox(fixed: boolean, clients = 4) {
  const answers = fixed ? 'answers' : 'mailbox';
  const server = range(clients).flatMap((i) => [
    `idle mailbox?ask${i} call${i}`,
    `call${i} queries!query wait${i}`,
    `wait${i} ${answers}?rows reply${i}`,
    `reply${i} to${i}!reply idle`,
  ]);
  return version2(
    {
      server,
      database: ['s queries?query t', `t ${answers}!rows s`],
      ...each(clients, 'client', (i) => [`s mailbox!ask${i} w`, `w to${i}?reply s`]),
      ...heartbeat,
    },
    { capacity: { mailbox: 3 } },
  );
}

/** Each job makes several tasks and each task several lines of log. A rotation waits for a word that the bug omits. */
export function fanOut(fixed: boolean, factor = 3) {
  const emit = (action: string) =>
    range(factor).map((at) => `e${at} ${action} ${at + 1 < factor ? `e${at + 1}` : 's'}`);
  return version2({
    user: ['s jobs!job s', 's jobs!rotate w', 'w done?rotated s'],
    planner: ['s jobs?job e0', ...emit('tasks!task'), 's jobs?rotate r', 'r tasks!rotate s'],
    runner: ['s tasks?task e0', ...emit('log!line'), 's tasks?rotate r', 'r log!rotate s'],
    logger: [
      's log?line used',
      'used log?line used',
      's log?rotate r',
      `used log?rotate ${fixed ? 'r' : 's'}`,
      'r done!rotated s',
    ],
    ...keepalive,
  });
}

/** When the sequence number wraps, the server does not answer. */
export function wrapAround(fixed: boolean, rounds = 256) {
  const server = range(rounds).flatMap((at) => [
    `n${at} up?req ${fixed || at < rounds - 1 ? `a${at}` : 'n0'}`,
    ...(fixed || at < rounds - 1 ? [`a${at} down!ok n${(at + 1) % rounds}`] : []),
  ]);
  return version2({ client: ['s up!req w', 'w down?ok s'], server, ...keepalive, ...heartbeat });
}

/** Workers report on an unbuffered channel, and the collector leaves at the first error. */
export function abandonedWorkers(fixed: boolean, n = 5) {
  const collector = range(n).flatMap((at) => [
    `got${at} results?ok got${at + 1}`,
    `got${at} results?error got${fixed ? at + 1 : n}`,
  ]);
  return version2(
    {
      collector,
      ...each(n, 'worker', () => ['s good', 's bad', 'good results!ok done', 'bad results!error done']),
      ...heartbeat,
    },
    { capacity: { results: 0 } },
  );
}

/** An event loop posts to its own bounded queue, which others fill. The fix drops the event if it must. */
export function selfPost(fixed: boolean, size = 64) {
  return version2(
    {
      input: ['s events!key s'],
      loop: ['s events?key post', 'post events!redraw s', 's events?redraw s', ...(fixed ? ['post s'] : [])],
      ...keepalive,
    },
    { capacity: { events: size } },
  );
}

/** A wake-up that comes between the consumer's look at the queue and its sleep is thrown away. The fix times out. */
export function lostWakeUp(fixed: boolean) {
  return version2({
    producer: ['s items!item t', 't signals!wake w', 'w taken?ok s'],
    consumer: [
      'look items?item ack',
      'ack taken!ok look',
      'look clear',
      'clear sleep',
      'clear signals?wake clear',
      'sleep signals?wake look',
      ...(fixed ? ['sleep look'] : []),
    ],
    ...heartbeat,
  });
}

/** A pipeline of bounded queues whose last stage sends failures back to the first. The fix retries them in place. */
export function retryLoop(fixed: boolean, stages = 4, size = 8) {
  const stage = (i: number) => [
    `s q${i}?job t`,
    ...(i + 1 < stages ? [`t q${i + 1}!job s`] : ['t s', 't failed', fixed ? 'failed t' : 'failed q0!job s']),
  ];
  const capacity = Object.fromEntries(range(stages).map((i) => [`q${i}`, size]));
  return version2({ source: ['s q0!job s'], ...each(stages, 'stage', stage), ...keepalive }, { capacity });
}

/** Both ends of a stream may close at once, and then each waits for an acknowledgement that the other never sends. */
export function simultaneousClose(fixed: boolean) {
  const peer = (input: string, output: string) => [
    `open ${output}!data open`,
    `open ${input}?data open`,
    `open ${output}!fin closing`,
    `open ${input}?fin answer`,
    `answer ${output}!ack open`,
    `closing ${input}?data closing`,
    `closing ${input}?ack open`,
    `closing ${input}?fin ${fixed ? 'open' : 'closing'}`,
  ];
  return version2({ a: peer('ba', 'ab'), b: peer('ab', 'ba'), ...keepalive, ...heartbeat });
}

/** A broker stops for a subscriber that has left without saying so, once that one's buffer is full. */
export function slowSubscriber(fixed: boolean, n = 3, size = 100) {
  const next = (i: number) => (i + 1 < n ? `to${i + 1}` : 's');
  const subscriber = (i: number) => [`on feed${i}?news on`, 'on off', ...(fixed ? [`off feed${i}?news off`] : [])];
  return version2(
    {
      publisher: ['s topic!news s'],
      broker: ['s topic?news to0', ...range(n).map((i) => `to${i} feed${i}!news ${next(i)}`)],
      ...each(n, 'subscriber', subscriber),
      ...keepalive,
    },
    { capacity: Object.fromEntries(range(n).map((i) => [`feed${i}`, size])) },
  );
}

/** A token goes round a ring of lossy links. In the fix, the first station may make a new one. */
export function lostToken(fixed: boolean, n = 5) {
  const station = (i: number) => {
    const moves = [`wait r${i}?token hold`, `hold r${(i + 1) % n}!token wait`];
    return i === 0 ? [...moves.reverse(), ...(fixed ? ['wait hold'] : [])] : moves;
  };
  return version2({ ...each(n, 'station', station), ...heartbeat }, { lossy: range(n).map((i) => `r${i}`) });
}

/** A parent reads a child's output to its end before its errors, whose pipe fills up. */
export function twoPipes(fixed: boolean, size = 4096) {
  return version2(
    {
      child: ['s out!byte s', 's err!byte s', 's last', 'last err!byte flush', 'flush out!eof done'],
      parent: ['s out?byte s', 's out?eof t', ...(fixed ? ['s err?byte s'] : []), 't err?byte t'],
      ...keepalive,
    },
    { capacity: { out: size, err: size }, final: { child: ['done'], parent: ['t'] } },
  );
}

export const HANGS = {
  lockOrder,
  nestedTask,
  fullDuplex,
  creditLeak,
  lostReply,
  sharedMailbox,
  fanOut,
  wrapAround,
  abandonedWorkers,
  selfPost,
  lostWakeUp,
  retryLoop,
  simultaneousClose,
  slowSubscriber,
  lostToken,
  twoPipes,
};
