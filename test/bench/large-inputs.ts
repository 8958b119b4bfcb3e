// Inputs for every reader that are some times the usual size in one dimension. The usual size is 20 moves, 4 machines or
// alternatives, and 3 levels of nesting.
import { protocol, range } from '../support/build.ts';

/** The files of one input. `model` is always there; `cert` and `table` are for that model. */
export type Files = { model: string; cert?: string; table?: string };
type Dimension = 'length' | 'width' | 'nesting';

export const USUAL: Record<Dimension, number> = { length: 20, width: 4, nesting: 3 };

const repeat = (n: number, item: (at: number) => string, separator = ' ') => range(n).map(item).join(separator);
const nest = (n: number, open: string, inner: string, close: string) => open.repeat(n) + inner + close.repeat(n);

const json = (...args: Parameters<typeof protocol>) => JSON.stringify(protocol(...args));
const ring = (n: number, action: string) => range(n).map((at) => `s${at} c${action}m${at % 7} s${(at + 1) % n}`);
const STREAM = { A: ['s c!a s'], B: ['u c?a u'] };
const stream = json(STREAM);

function pairs(n: number): Record<string, string[]> {
  const pair = (at: number) => [
    [`A${at}`, [`s c${at}!a t`, `t d${at}?b s`]],
    [`B${at}`, [`u c${at}?a v`, `v d${at}!b u`]],
  ];
  return Object.fromEntries(range(n / 2).flatMap(pair));
}

const fsm = (moves: string) => `.outputs\n.state graph\n${moves}\n.marking s0\n.end\n`;
const fsmRing = (n: number, action: string) =>
  fsm(repeat(n, (at) => `s${at} ${action} m${at % 7} s${(at + 1) % n}`, '\n'));

const scm = (channels: number, automata: string, bad = '') =>
  `scm s : nb_channels = ${channels} ; parameters : real a ;\n${automata}\n${bad && `bad_states : (automaton p0 : in 0 : true with ${bad})`}`;
const automaton = (name: string, n: number, action: string) =>
  `automaton ${name} : initial : 0\n${repeat(n, (at) => `state ${at} : to ${(at + 1) % n} : when true , ${action} a ;`, '\n')}\n`;
const scmPair = (n: number, channel = 0) =>
  automaton(`p${channel}`, n, `${channel} !`) + automaton(`q${channel}`, n, `${channel} ?`);

const scribble = (name: string, roles: string, body: string) =>
  `global protocol ${name}(${roles.replace(/\w+/g, 'role $&')}) { ${body} }\n`;
const duet = (body: string, name = 'P') => scribble(name, 'A, B', body);
const crowd = (n: number) => repeat(n, (at) => `R${at}`, ', ');
/** P calls P0, and each of `n` protocols has a body that may call the next. */
const chain = (n: number, body: (call: string) => string) =>
  duet('do P0(A, B);') +
  repeat(n, (at) => `aux ${duet(body(`do P${at + 1}(B, A);`), `P${at}`)}`) +
  `aux ${duet('z() from A to B;', `P${n}`)}`;

/** A proof for `stream`, with a cycle of `n` nodes, in `proofs` copies. */
function certificate(n: number, proofs: number, tree?: string): string {
  const covers = [{ claim: 'deadlock-free' }, { claim: 'never-stuck' }, { claim: 'no-unspecified-reception' }];
  const proof = { covers, machines: ['A', 'B'], table: [[['s', 'u'], 'n0', ...(tree ? ['TREE'] : [])]] };
  const nodes = range(n).map((at) => [`n${at}`, 'c', { a: `n${(at + 1) % n}` }, 'end']);
  const document = { format: 'fifocert-certificate', version: 1, channels: ['c'], runs: [], nodes };
  return JSON.stringify({ ...document, proofs: range(proofs).map(() => proof) }).replace('"TREE"', tree ?? '');
}

export const INPUTS: Record<string, Record<Dimension, (n: number) => Files>> = {
  json: {
    length: (n) => ({ model: json({ A: ring(n, '!'), B: ring(n, '?') }) }),
    width: (n) => ({ model: json(pairs(n)) }),
    nesting: (n) => ({
      model: json(STREAM, { claims: [{ name: 'x', never: [{ channels: { c: nest(n, '(', 'a', ' a)*') } }] }] }),
    }),
  },
  'kmc-machines': {
    length: (n) => ({ model: fsmRing(n, '1 !') + fsmRing(n, '0 ?') }),
    width: (n) => ({ model: repeat(n, (at) => fsm(at % 2 ? `s0 ${at - 1} ? a s0` : `s0 ${at + 1} ! a s0`), '') }),
    nesting: (n) => ({ model: nest(n, '/* ', 'comment', ' */') + fsmRing(2, '1 !') + fsmRing(2, '0 ?') }),
  },
  'kmc-types': {
    length: (n) => ({ model: `A: rec x. ${'B!a; '.repeat(n)}x\nB: rec x. ${'A?a; '.repeat(n)}x` }),
    width: (n) => ({
      model: `A: rec x. {${repeat(n, (at) => `B!m${at}; x`, ', ')}}\nB: rec x. {${repeat(n, (at) => `A?m${at}; x`, ', ')}}`,
    }),
    nesting: (n) => ({
      model: `A: ${nest(n, '{B!a; ', 'end', ', B!b; end}')}\nB: ${nest(n, '{A?a; ', 'end', ', A?b; end}')}`,
    }),
  },
  scm: {
    length: (n) => ({ model: scm(1, scmPair(n), `a${'^*'.repeat(n)}`) }),
    width: (n) => ({
      model: scm(
        n / 2,
        repeat(n / 2, (at) => scmPair(1, at)),
      ),
    }),
    nesting: (n) => ({ model: scm(1, scmPair(1), nest(n, '(', 'a', '.a)^*')) }),
  },
  scribble: {
    length: (n) => ({ model: duet(`rec X { ${repeat(n, (at) => `m${at % 7}(int) from A to B;`)} continue X; }`) }),
    width: (n) => ({
      model: duet(`rec X { choice at A ${repeat(n, (at) => `{ m${at}() from A to B; continue X; }`, ' or ')} }`),
    }),
    nesting: (n) => ({ model: duet(nest(n, 'choice at A { a() from A to B; ', '', '} or { b() from A to B; }')) }),
  },
  'scribble-roles': {
    length: (n) => ({
      model: scribble(
        'P',
        crowd(n),
        repeat(n - 1, (at) => `m() from R${at} to R${at + 1};`),
      ),
    }),
    width: (n) => ({ model: scribble('P', `A, ${crowd(n)}`, `m() from A to ${crowd(n)};`) }),
    // A swap and a rotation give every order of the roles.
    nesting: (n) => {
      const [first, second, ...rest] = crowd(n).split(', ');
      const branch = (label: string, roles: string[]) => `{ ${label}() from R0 to R1; do P(${roles.join(', ')}); }`;
      const branches = [branch('swap', [second, first, ...rest]), branch('turn', [second, ...rest, first])];
      return { model: scribble('P', crowd(n), `choice at R0 ${branches.join(' or ')}`) };
    },
  },
  'scribble-calls': {
    length: (n) => ({
      model: duet('do Q(A, B); '.repeat(n)) + `aux ${duet('a() from A to B; b() from B to A;', 'Q')}`,
    }),
    // Each protocol calls the next twice.
    width: (n) => ({ model: chain(n, (call) => call + call) }),
    nesting: (n) => ({ model: chain(n, (call) => `a() from A to B; ${call}`) }),
  },
  'scribble-loops': {
    // Each choice offers again all that the loop's first does.
    length: (n) => {
      const branch = (at: number) => `{ m${at}() from A to B; choice at A { continue X; } or { z() from A to B; } }`;
      return { model: duet(`rec X { choice at A ${repeat(n, branch, ' or ')} }`) };
    },
    // Branches that start alike, and differ only at their ends.
    width: (n) => ({
      model: duet(
        `choice at A ${repeat(n, (at) => `{ ${'a() from A to B; '.repeat(4)} m${at}() from A to B; }`, ' or ')}`,
      ),
    }),
    nesting: (n) => ({ model: duet(nest(n, 'rec X { a() from A to B; ', 'continue X;', ' }')) }),
  },
  certificate: {
    length: (n) => ({ model: stream, cert: certificate(n, 1) }),
    width: (n) => ({ model: stream, cert: certificate(1, n) }),
    nesting: (n) => ({
      model: stream,
      cert: certificate(1, 1, nest(n, '{"test":"c","head":{"a":["A","B"]},"empty":', '["A","B"]', '}')),
    }),
  },
  table: {
    length: (n) => ({ model: stream, table: `s u: [c: ${'a? '.repeat(n)}a*]` }),
    width: (n) => ({
      model: stream,
      table: `s u: [c: a*] | ${repeat(n, (at) => `[c: (${'a '.repeat(1 + (at % 50))})*]`, ' | ')}`,
    }),
    nesting: (n) => ({ model: stream, table: `s u: [c: ${nest(n, '(', 'a', ' a*)*')}]` }),
  },
};
