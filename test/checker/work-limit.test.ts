// The cost of checking: it grows with the certificate, and no input outruns the limit on work.
import { describe, expect, test } from 'vitest';
import { check, DEFAULT_LIMITS, parseProtocol } from '../../checker/index.ts';
import type { CertificateDocument, Cover, NodeRow, Proof, ProtocolDocument } from '../../shared/documents.ts';
import { protocol, range } from '../support/build.ts';

const REFUSAL = 'needs more than the limit';

function within(work: number, document: ProtocolDocument, claims: string[], ...proofs: Proof[]) {
  const certificate: CertificateDocument = {
    format: 'fifocert-certificate',
    version: 2,
    channels: [],
    runs: [],
    proofs,
    nodes: [],
  };
  return check(parseProtocol(JSON.stringify(document)), certificate, { claims, limits: { ...DEFAULT_LIMITS, work } });
}

const folded = (covers: Cover[], order: string[], nodes: NodeRow[]): Proof => ({
  covers,
  machines: [],
  folded: { order, nodes },
  table: [[[], nodes[0][0]]],
});

/** Each machine is in its state s, and the channels are empty. */
function resting(covers: Cover[], machines: string[], more: string[] = []): Proof {
  const nodes = machines.map((name, at): NodeRow => [name, `machine ${name}`, { s: machines[at + 1] ?? 'end' }, null]);
  return folded(covers, [...machines.map((name) => `machine ${name}`), ...more], nodes);
}

/** One token, which has one of some values, goes round a ring. */
function ring(size: number, count: number) {
  const values = range(count).map((value) => `v${value}`);
  const moves = (at: number) => values.flatMap((v) => [`idle c${at}?${v} ${v}`, `${v} c${(at + 1) % size}!${v} idle`]);
  const document = protocol(Object.fromEntries(range(size).map((at) => [`m${at}`, moves(at)])), {
    initial: { m0: values },
    claims: [{ name: 'p', never: [{ states: { m0: values, [`m${size - 1}`]: values } }] }],
  });
  const rest = (at: number) => (at < size ? `rest${at}` : 'end');
  const all = (to: string) => Object.fromEntries(values.map((value) => [value, to]));
  const nodes = range(size).flatMap((at): NodeRow[] => [
    [`channel${at}`, `channel c${at}`, all(rest(at)), `machine${at}`],
    [
      `machine${at}`,
      `machine m${at}`,
      { ...all(rest(at + 1)), ...(at + 1 < size && { idle: `channel${at + 1}` }) },
      null,
    ],
    [rest(at), `machine m${at}`, { idle: rest(at + 1) }, null],
  ]);
  const order = range(size).flatMap((at) => [`channel c${at}`, `machine m${at}`]);
  return { document, nodes, proof: folded([{ claim: 'p' }], order, nodes) };
}

describe('a folded table', () => {
  test.each([
    [25, 10],
    [250, 10],
    [25, 100],
  ])('of %d machines and %d messages takes a few hundred steps for each edge', (size, count) => {
    const { document, proof } = ring(size, count);
    expect(within(400 * 2 * size * count, document, ['p'], proof)).toMatchObject([{ verdict: 'proved' }]);
  });

  test('may have more places than the stack has frames', () => {
    const idle = range(20_000).map((at) => `channel x${at}`);
    const nodes = idle.map((place, at): NodeRow => [`n${at}`, place, {}, at + 1 < idle.length ? `n${at + 1}` : 'A']);
    const document = protocol({ A: ['s s', 't'] }, { claims: [{ name: 'p', notStable: { A: 't' } }] });
    const proof = folded([{ claim: 'p' }], [...idle, 'machine A'], [...nodes, ['A', 'machine A', { s: 'end' }, null]]);
    expect(within(1e7, document, ['p'], proof)).toMatchObject([{ verdict: 'proved' }]);
  });

  test('that lacks one edge of many is rejected with the move and the whole global state', () => {
    const { document, nodes, proof } = ring(4, 100);
    delete nodes.find(([name]) => name === 'channel2')![2].v57;
    expect(within(1e7, document, ['p'], proof)[0]).toHaveProperty('rejection', {
      obligation: 'step',
      reason: 'this move leads out of the table',
      move: { machine: 'm1', from: 'v57', send: 'v57', on: 'c2', to: 'idle' },
      state: { m0: 'idle', m1: 'v57', m2: 'idle', m3: 'idle' },
      content: {},
    });
  });

  test.each([
    [[['ends'], ['both', 0, 0, 1]], 'does not lower the rank'],
    [[['none'], ['both', 0, 0, 0]], 'does not land in its piece'],
  ])('with the ranks %j is rejected with the move and the global state', (pieces, reason) => {
    const document = protocol({ A: ['s t', 't t'] }, { final: { A: ['t'] } });
    const nodes: NodeRow[] = [
      ['both', 'machine A', { s: 'end', t: 'end' }, null],
      ['ends', 'machine A', { t: 'end' }, null],
      ['none', 'machine A', {}, null],
    ];
    const ranks = { steps: [{ machine: 'A' }], stages: [{ rows: [[0, pieces]] }] } as Partial<Proof>;
    const proof = { ...folded([{ claim: 'progress' }], ['machine A'], nodes), ...ranks };
    expect(within(1e6, document, ['progress'], proof)[0]).toMatchObject({
      rejection: { reason: `the step of A ${reason}`, state: { A: 's' }, move: { machine: 'A', from: 's', to: 't' } },
    });
  });

  test.each([[[]], [['gone']]])(
    'covers nothing by `when` with the states %j of a machine that it watches',
    (states) => {
      const [document, claim] = [protocol({ A: ['s c?a s'] }), 'no-unspecified-reception'];
      const proof = resting([{ claim, when: { machine: 'A', states } }], ['A']);
      expect(within(1e6, document, [claim], proof)).toMatchObject([{ rejection: { obligation: 'coverage' } }]);
    },
  );
});

describe('the limit on work counts', () => {
  test('the edges of a node, at each place that comes before it', () => {
    const document = protocol({ A: ['s s'] });
    const edges = Object.fromEntries(['s', ...range(1500).map((at) => `gone${at}`)].map((state) => [state, 'end']));
    const after = (count: number) => {
      const order = [...range(count).map((at) => `channel x${at}`), 'machine A'];
      const claim = 'no-unspecified-reception';
      return within(1e6, document, [claim], folded([{ claim }], order, [['root', 'machine A', edges, null]]));
    };
    expect(after(3)).toMatchObject([{ verdict: 'proved' }]);
    expect(() => after(1500)).toThrow(REFUSAL);
  });

  test('the channels that a deadlock leaves empty, for each cover', () => {
    const document = protocol({ A: ['s s'] }, { channels: range(500).map((at) => `c${at}`) });
    const covering = (count: number) => {
      const covers = range(count).map(() => ({ claim: 'deadlock-free' }));
      return within(1e6, document, ['deadlock-free'], { covers, machines: ['A'], table: [[['s'], 'end']] });
    };
    expect(covering(3)).toMatchObject([{ verdict: 'proved' }]);
    expect(() => covering(1000)).toThrow(REFUSAL);
  });

  test('a long order that many claims share', () => {
    const names = range(200).map((at) => `p${at}`);
    const document = protocol({ A: ['s', 't'] }, { claims: names.map((name) => ({ name, notStable: { A: 't' } })) });
    const covers = names.map((claim) => ({ claim }));
    const unused = range(5000).map((at) => `channel x${at}`);
    const proof = resting(covers, ['A'], unused);
    expect(within(1e6, document, ['p0'], proof)).toMatchObject([{ verdict: 'proved' }]);
    expect(() => within(1e6, document, names, proof)).toThrow(REFUSAL);
  });

  test('the combinations of the states of many readers, which stay in memory', () => {
    const readers = range(12).map((at) => `r${at}`);
    const machines = Object.fromEntries(readers.map((name) => [name, ['s', 't c?a t']]));
    const document = protocol({ ...machines, W: ['s', 't c!a t', 't c!b t'] });
    const stages = [{ rows: [[0, [['r0']]]] }] as Proof['stages'];
    const proof = { ...resting([{ claim: 'eventual-reception' }], [...readers, 'W']), stages };
    expect(within(1e7, document, ['eventual-reception'], proof)).toMatchObject([{ verdict: 'proved' }]);
    expect(() => within(1e6, document, ['eventual-reception'], proof)).toThrow(REFUSAL);
  });

  test('the length of the names by which covers are sorted into cases', () => {
    const covering = (length: number) => {
      const names = range(40).map((at) => String(at).padEnd(length, '_'));
      const claim = 'no-unspecified-reception';
      const covers = names.map((machine) => ({ claim, when: { machine, states: ['s'] } }));
      const document = protocol(Object.fromEntries(names.map((name) => [name, ['s']])));
      return within(1e6, document, [claim], { covers, machines: [], table: [[[], 'end']] });
    };
    expect(covering(3)).toMatchObject([{ verdict: 'proved' }]);
    expect(() => covering(1000)).toThrow(REFUSAL);
  });

  test('the length of the messages by which the states of a folded machine are grouped', () => {
    const waiting = (length: number) => {
      const messages = range(50).map((at) => String(at).padEnd(length, '_'));
      const document = protocol({
        A: ['s', ...range(200).flatMap((at) => messages.slice(30).map((message) => `t${at} c?${message} s`))],
        B: ['s', ...messages.map((message) => `t c!${message} t`)],
      });
      const claim = 'no-unspecified-reception';
      return within(2e6, document, [claim], resting([{ claim }], ['A', 'B']));
    };
    expect(waiting(3)).toMatchObject([{ verdict: 'proved' }]);
    expect(() => waiting(1000)).toThrow(REFUSAL);
  });
});
