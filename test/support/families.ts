// Protocols that grow with n, with the claims that are false in each. All other claims hold.
import type { ProtocolDocument } from '../../shared/documents.ts';
import { protocol, range } from './build.ts';

const each = (n: number, prefix: string, moves: (i: number) => string[]) =>
  Object.fromEntries(range(n).map((i) => [`${prefix}${i}`, moves(i)]));
const pairs = (n: number) => range(n).flatMap((i) => range(i).map((j) => [j, i]));

/** Sequence numbers modulo n. The receiver must expect a frame of the sender's window, or the one after it. */
export function goBackN(n: number, window: number, lossy = ['frames', 'acks']) {
  const positions = range(n).flatMap((base) =>
    range(window + 1).map((open) => ({ base, open, name: `${base}+${open}` })),
  );
  const sender = positions.flatMap(({ base, open, name }) => [
    ...(open < window ? [`${name} ${base}+${open + 1}`] : []),
    ...range(open).map((offset) => `${name} frames!f${(base + offset) % n} ${name}`),
    ...range(n).map((ack) => {
      const done = (ack - base + n) % n;
      return `${name} acks?a${ack} ${done <= open ? `${ack}+${open - done}` : name}`;
    }),
  ]);
  const receiver = range(n).flatMap((e) => [
    `e${e} acks!a${e} e${e}`,
    ...range(n).map((f) => `e${e} frames?f${f} e${f === e ? (e + 1) % n : e}`),
  ]);
  const never = range(n).map((e) => ({
    states: {
      sender: positions.filter(({ base, open }) => (e - base + n) % n > open).map(({ name }) => name),
      receiver: `e${e}`,
    },
  }));
  return protocol({ sender, receiver }, { lossy, claims: [{ name: 'in-window', never }] });
}

export function philosophers(n: number, symmetric: boolean) {
  const forksOf = (i: number) => (symmetric || i < n - 1 ? [i, (i + 1) % n] : [0, i]);
  return protocol({
    ...each(n, 'p', (i) => {
      const [a, b] = forksOf(i);
      return [
        `s0 p${i}f${a}!take s1`,
        `s1 f${a}p${i}?ok s2`,
        `s2 p${i}f${b}!take s3`,
        `s3 f${b}p${i}?ok s4`,
        `s4 p${i}f${a}!put s5`,
        `s5 p${i}f${b}!put s0`,
      ];
    }),
    ...each(n, 'f', (f) =>
      [f, (f + n - 1) % n].flatMap((i) => [
        `free p${i}f${f}?take asked${i}`,
        `asked${i} f${f}p${i}!ok held${i}`,
        `held${i} p${i}f${f}?put free`,
      ]),
    ),
  });
}

export function twoPhaseCommit(n: number, repeated = true) {
  const next = (phase: string, i: number, last: string) => (i + 1 < n ? `${phase}${i + 1}` : last);
  const [again, rest] = repeated ? ['ask0', 'idle'] : ['done', 'done'];
  const coordinator = range(n).flatMap((i) => [
    `ask${i} to${i}!prepare ${next('ask', i, 'yes0')}`,
    `yes${i} from${i}?yes ${next('yes', i, 'commit0')}`,
    `yes${i} from${i}?no ${next('no', i, 'abort0')}`,
    ...(i > 0 ? ['yes', 'no'].map((vote) => `no${i} from${i}?${vote} ${next('no', i, 'abort0')}`) : []),
    ...['commit', 'abort'].map((order) => `${order}${i} to${i}!${order} ${next(order, i, again)}`),
  ]);
  const participant = (i: number) => [
    `idle to${i}?prepare vote`,
    `vote from${i}!yes ready`,
    `vote from${i}!no refused`,
    `ready to${i}?commit ${rest}`,
    `ready to${i}?abort ${rest}`,
    `refused to${i}?abort ${rest}`,
  ];
  return protocol({ coordinator, ...each(n, 'p', participant) });
}

export function pipeline(n: number) {
  const grammar = [
    ['out', 'open', 'in'],
    ['in', 'data', 'in'],
    ['in', 'close', 'out'],
  ];
  return protocol({
    source: grammar.map(([from, m, to]) => `${from} c0!${m} ${to}`),
    ...each(n, 'relay', (i) =>
      grammar.flatMap(([from, m, to]) => [`${from} c${i}?${m} ${m}`, `${m} c${i + 1}!${m} ${to}`]),
    ),
    sink: grammar.map(([from, m, to]) => `${from} c${n}?${m} ${to}`),
  });
}

export function allToAll(n: number) {
  return protocol(
    each(n, 'p', (i) => {
      const others = range(n).filter((j) => j !== i);
      const actions = [...others.map((j) => `${i}>${j}!value`), ...others.map((j) => `${j}>${i}?value`)];
      return actions.map((action, at) => `s${at} ${action} s${(at + 1) % actions.length}`);
    }),
  );
}

/** Stations decide on their own to want the token. */
export function tokenRing(n: number) {
  const station = (i: number) => {
    const [input, output] = [`c${i}`, `c${(i + 1) % n}`];
    const moves = ['idle want', `idle ${input}?token pass`, `want ${input}?token critical`, 'critical pass'];
    return i === 0 ? [`pass ${output}!token idle`, ...moves] : [...moves, `pass ${output}!token idle`];
  };
  const never = pairs(n).map(([i, j]) => ({ states: { [`s${i}`]: 'critical', [`s${j}`]: 'critical' } }));
  return protocol(each(n, 's', station), {
    claims: ['deadlock-free', 'never-stuck', 'no-unspecified-reception', { name: 'mutex', never }],
  });
}

export function lockServer(n: number) {
  const never = pairs(n).map(([i, j]) => ({ states: { [`c${i}`]: 'holding', [`c${j}`]: 'holding' } }));
  return protocol(
    {
      server: range(n).flatMap((i) => [
        `free up${i}?lock grant${i}`,
        `grant${i} down${i}!ok held${i}`,
        `held${i} up${i}?unlock free`,
      ]),
      ...each(n, 'c', (i) => [`idle up${i}!lock waiting`, `waiting down${i}?ok holding`, `holding up${i}!unlock idle`]),
    },
    { claims: ['deadlock-free', 'never-stuck', 'no-unspecified-reception', { name: 'mutex', never }] },
  );
}

/** Each node passes on the larger identities, and the largest announces itself. */
export function ringElection(n: number) {
  return protocol(
    each(n, 'n', (i) => {
      const [input, output] = [`c${i}`, `c${(i + n - 1) % n}`];
      const others = range(n).filter((id) => id !== i);
      return [
        `start ${output}!id${i} listen`,
        ...others.flatMap((id) =>
          id < i
            ? [`listen ${input}?id${id} listen`]
            : [`listen ${input}?id${id} pass${id}`, `pass${id} ${output}!id${id} listen`],
        ),
        ...[`listen ${input}?id${i} won`, `won ${output}!elected leading`, `leading ${input}?elected done`],
        ...[`listen ${input}?elected told`, `told ${output}!elected done`],
      ];
    }),
  );
}

/** A binary tree that gathers and releases, round after round. */
export function treeBarrier(n: number) {
  return protocol(
    each(n, 'n', (i) => {
      const children = [2 * i + 1, 2 * i + 2].filter((child) => child < n);
      const parent = i > 0 ? [`up${i}!arrived`, `down${i}?go`] : [];
      const actions = [
        ...children.map((child) => `up${child}?arrived`),
        ...parent,
        ...children.map((child) => `down${child}!go`),
      ];
      return actions.map((action, at) => `s${at} ${action} s${(at + 1) % actions.length}`);
    }),
  );
}

export function credits(n: number) {
  const counter = (up: string, down: string) =>
    range(n).flatMap((i) => [`k${i} ${up} k${i + 1}`, `k${i + 1} ${down} k${i}`]);
  return protocol(
    { sender: counter('data!item', 'back?credit'), receiver: counter('data?item', 'back!credit') },
    { claims: ['deadlock-free', 'never-stuck', 'no-unspecified-reception', { name: 'window', bound: { data: n } }] },
  );
}

/** Lemma 7.3: a repeater, and a machine that runs a tag system with deletion number 2 on the ring. */
export function tagSystem(productions: Record<string, string>, start: string) {
  const letters = Object.keys(productions);
  const writing = (word: string, name: string) =>
    [...word].map((b, at) => `${name}${at} beta!${b} ${at + 1 < word.length ? `${name}${at + 1}` : 'q'}`);
  const rules = letters.flatMap((d) => [
    `q alpha?${d} q${d}`,
    ...letters.map((b) => `q${d} alpha?${b} g${d}0`),
    ...writing(productions[d], `g${d}`),
  ]);
  return protocol(
    {
      repeater: letters.flatMap((b) => [`home beta?${b} p${b}`, `p${b} alpha!${b} home`]),
      tag: [...writing(start, 'w'), ...rules, 'q alpha?f w0'],
    },
    { claims: ['deadlock-free'] },
  );
}

export const FAMILIES: Record<string, { make: (n: number) => ProtocolDocument; sizes: number[]; refuted?: string[] }> =
  {
    'go-back-n': { make: (n) => goBackN(n, n - 1), sizes: [4, 16, 20, 24] },
    'go-back-n-wide': { make: (n) => goBackN(n, n), sizes: [4, 16], refuted: ['in-window'] },
    philosophers: { make: (n) => philosophers(n, false), sizes: [8, 64, 512] },
    'philosophers-symmetric': { make: (n) => philosophers(n, true), sizes: [8, 64, 256], refuted: ['never-stuck'] },
    'two-phase-commit': { make: twoPhaseCommit, sizes: [8, 64, 128] },
    pipeline: { make: pipeline, sizes: [8, 64, 1024] },
    'all-to-all': { make: allToAll, sizes: [8, 24, 40] },
    'go-back-n-reliable': { make: (n) => goBackN(n, n - 1, []), sizes: [4, 16] },
    'single-commit': { make: (n) => twoPhaseCommit(n, false), sizes: [8, 64] },
    'token-ring': { make: tokenRing, sizes: [4, 10] },
    'lock-server': { make: lockServer, sizes: [4, 32] },
    'ring-election': { make: ringElection, sizes: [4, 24] },
    'tree-barrier': { make: treeBarrier, sizes: [8, 256] },
    credits: { make: credits, sizes: [8, 64] },
  };
