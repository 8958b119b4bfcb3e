// What is special to folded tables. The tests of ranks, exits, hangs and capacities fold their tables too.
import { describe, expect, test } from 'vitest';
import { describeResult } from '../../checker/index.ts';
import type { CertificateDocument, Proof } from '../../shared/documents.ts';
import { type Extras, protocol } from '../support/build.ts';
import { certificate, judge } from '../support/certificates.ts';
import type { Outline } from '../support/outlines.ts';
import {
  asking,
  expectAccepted,
  expectOutcome,
  expectStopped,
  type Machines,
  type Question,
  written,
} from './verdicts.ts';

/** The last machine is never in its state z. */
const neverZ = (machines: Machines, extras?: Extras) =>
  asking({ never: [{ states: { [Object.keys(machines).at(-1)!]: 'z' } }] }, machines, extras);

function edited(question: Question, outline: Outline, change: (proof: Proof) => Partial<Proof>): CertificateDocument {
  const document = written(question, outline);
  return { ...document, proofs: document.proofs.map((proof) => ({ ...proof, ...change(proof) })) };
}

const PAIR = { A: ['s c!a t'], B: ['u c?a z'] };
const ORDERS = ['A c B', 'B c A', 'c A B', 'A B c'].map((order) => order.split(' '));

describe('folded', () => {
  const [safe, order] = [neverZ({ ...PAIR, B: ['u c?b z'] }), ORDERS[0]];

  test.each<[string, string, (proof: Proof) => Partial<Proof>]>([
    ['as it is', 'proved', () => ({ synchronous: [] })],
    ['without an entry', 'folded', () => ({ table: [] })],
    ['with two entries', 'table', ({ table }) => ({ table: [...table, ...table] })],
    ['with a tree', 'folded', ({ table: [[, node]] }) => ({ table: [[[], node, ['A']]] })],
    ['with synchronous channels', 'folded', () => ({ synchronous: ['c'] })],
  ])('%s', (_, expected, change) => expectOutcome(expected, safe, edited(safe, { order }, change)));

  describe('each word gives each machine one letter', () => {
    const question = neverZ({ A: ['s'], B: ['u', 'z'] }, { channels: ['c'] });
    const order = ['machine A', 'channel c', 'machine B'];
    const a = (edges: object, next: string | null = null) => ['a', 'machine A', edges, next];
    const [b, z] = [
      ['b', 'machine B', { u: 'end' }, null],
      ['z', 'machine B', {}, null],
    ];
    const c = (next: string) => ['c', 'channel c', {}, next];

    test.each([
      ['as here', 'proved', [a({ s: 'c' }), c('b'), b]],
      ['though a channel may be jumped over', 'proved', [a({ s: 'b' }), b]],
      ['and an edit may have removed a state', 'proved', [a({ s: 'b', gone: 'b' }), b]],
      ['not none', 'folded', [a({ s: 'b' }, 'b'), b]],
      ['not several', 'folded', [a({ s: 'b', gone: 'a' }), b]],
      ['with no edge past a machine', 'folded', [a({ s: 'b', gone: 'end' }), b]],
      ['nor a next', 'folded', [a({ s: 'b', gone: 'c' }), c('end'), b]],
      ['nor a start', 'folded', [z]],
      ['even in a node that is not used', 'folded', [a({ s: 'b' }), b, ['unused', 'machine B', {}, 'end']]],
    ])('%s', (_, expected, nodes) => {
      const change = () => ({ folded: { order, nodes }, table: [[[], nodes[0][0]]] }) as Partial<Proof>;
      expectOutcome(expected, question, edited(question, { order: ['A', 'c', 'B'] }, change));
    });
  });

  test('no edge jumps over a machine in the middle', () => {
    const question = neverZ({ A: ['s'], M: ['m'], B: ['u', 'z'] });
    const nodes = [
      ['a', 'machine A', { s: 'm', gone: 'b' }, null],
      ['m', 'machine M', { m: 'b' }, null],
      ['b', 'machine B', { u: 'end' }, null],
    ];
    const change = ({ folded }: Proof) => ({ folded: { ...folded, nodes }, table: [[[], 'a']] }) as Partial<Proof>;
    expectOutcome('folded', question, edited(question, { order: ['A', 'M', 'B'] }, change));
  });

  test.each([
    ['a link', 'never-stuck', { blocked: [[['A'], 'end']] }, {}],
    ['a piece', 'progress', {}, { stages: [{ rows: [[0, [['end'], ['a']]]] }] }],
  ])('the set of %s gives each machine a letter too', (_, claim, links, ranks) => {
    const document = protocol({ A: ['s s'] }, { final: { A: ['s'] } });
    const folded = { order: ['machine A'], nodes: [['a', 'machine A', { s: 'end' }, null]], ...links };
    const proofs = [{ covers: [{ claim }], machines: [], folded, table: [[[], 'a']], ...ranks }] as Proof[];
    const evidence = { ...certificate(document, []), version: 2 as const, proofs };
    expect(judge(document, evidence, claim)).toMatchObject([{ rejection: { obligation: 'folded' } }]);
  });

  test('a machine has a row or a place, since a row would never be stepped', () => {
    const question = neverZ({ C: ['x'], A: ['s z'] });
    const rows = ({ table: [[, node]] }: Proof) => ({ machines: ['A'], table: [[['s'], node]] as Proof['table'] });
    expectStopped('folded', question, edited(question, { machines: ['C'], order: ['C'], table: 'x' }, rows));
  });

  test('a kept channel cannot have capacity 0, on which no single machine moves', () => {
    expectStopped('folded', neverZ(PAIR, { capacity: { c: 0 } }), { order, table: 's u' });
    const question = neverZ({ H: ['h c?a h'], A: ['s c!a t', 'z'] }, { capacity: { c: 0 } });
    expectAccepted(question, { machines: ['A'], order: ['A'], table: 's | t' });
  });

  test('each machine of the order exists, and other places are left alone', () => {
    const renamed = (place: string) =>
      JSON.parse(JSON.stringify(written(safe, { order: ['z', ...order] })).replace('channel z', place));
    expectOutcome('table', safe, renamed('machine Z'));
    for (const place of ['channel z', 'A', 'c', 'machineA']) expectAccepted(safe, renamed(place));
  });

  test('a channel that the order leaves out stays empty', () => {
    expectStopped('step', neverZ(PAIR), { order: ['A', 'B'], table: 's u | t u' });
    expectAccepted(neverZ({ B: PAIR.B }), { order: ['B'] });
  });
});

describe.each(ORDERS)('in the order %s %s %s', (...order) => {
  test('the set holds every combination of initial states', () => {
    const question = neverZ(
      { A: ['s', 't c!a t'], B: ['v', 'u c?a z'] },
      { initial: { A: ['s', 't'], B: ['v', 'u'] } },
    );
    expectStopped('initial', question, { order, table: 's v | s u | t v c=a*' });
  });

  test('each move leads into the set', () => {
    expectStopped('step', neverZ(PAIR), { order, table: 's u' });
    expectStopped('step', neverZ(PAIR), { order, table: 's u | t u' });
    expectStopped('step', neverZ(PAIR), { order, table: 's u | t u c=a' });
    expectStopped('exclusion', neverZ(PAIR), { order });
  });

  test('so does a loss', () => {
    const question = (lossy: string[]) => asking({ notStable: { A: 't' } }, { A: PAIR.A, B: ['u'] }, { lossy });
    expectStopped('step', question(['c']), { order, table: 's u | t u c=a' });
    expectAccepted(question([]), { order, table: 's u | t u c=a' });
  });

  test.each([
    ['the second of two alike', ['u c?a v', 'u c?a z']],
    ['the first of two alike', ['u c?a z', 'u c?a v']],
    ['one like that of another state', ['u c?a v', 'v u', 'v w', 'w z']],
    ['one with another message', ['u c?b v', 'u c?a z', 'v']],
    ['one on another channel', ['u d?a v', 'u c?a z', 'v']],
  ])('so does %s', (_, moves) => {
    const table = [
      's u',
      't u c=a',
      ...['u', 'v', 'w'].filter((state) => moves.join().includes(state)).map((state) => `t ${state}`),
    ];
    expectStopped('step', neverZ({ A: PAIR.A, B: moves }), { order, table: table.join(' | ') });
  });

  test('an unbounded channel has a loop', () => {
    expectAccepted(neverZ({ A: ['s c!a s'], B: ['u c?a u', 'u c?b z'] }), { order, table: 's u c=a*' });
  });

  test('a rejection names the move and a global state in which it leaves the set', () => {
    const question = neverZ({ A: ['r c!b s', 's c!a t'], B: ['u c?b v', 'w c?a u', 'v c?a z'] });
    const table = 'r u | s u c=b | t u c=ba | s v | t v c=a';
    const [result] = judge(question.document, written(question, { order, table }), 'p');
    expect(result).toMatchObject({
      rejection: {
        obligation: 'step',
        move: { machine: 'B', from: 'v', receive: 'a', on: 'c', to: 'z' },
        state: { A: 't', B: 'v' },
        content: { c: ['a'] },
      },
    });
    expect(describeResult(result).slice(2)).toEqual([
      '  move:     B receives a on c, from v to z',
      '  channels: c=[a]',
    ]);
  });

  test('of several moves with one action, it names the one at fault', () => {
    const question = neverZ({ A: PAIR.A, B: ['w c?a z', 'u c?a v', 'u c?a z'] }, { initial: { B: ['u'] } });
    const [result] = judge(question.document, written(question, { order, table: 's u | t u c=a | t v' }), 'p');
    expect(result).toMatchObject({ rejection: { move: { from: 'u', to: 'z' }, state: { A: 't', B: 'u' } } });
  });

  test('a violation may hide behind any prefix', () => {
    const question = asking('no-unspecified-reception', { A: ['s c!a t', 's c!b w'], B: ['u c?a v', 'v c?b v'] });
    expectStopped('exclusion', question, { order });
    const [result] = judge(question.document, written(question, { order }), question.claim);
    expect(result).toMatchObject({ rejection: { state: { A: 'w', B: 'u' }, content: { c: ['b'] } } });
  });

  test('`when` narrows the states of the machine that a claim watches, and of another', () => {
    const question = asking('no-unspecified-reception', { A: ['s c!b t'], B: ['u v', 'v c?a v'] });
    const only = (machine: string, state: string) => ({ order, covers: [{ when: { machine, states: [state] } }] });
    expectStopped('coverage', question, only('B', 'u'));
    expectStopped('exclusion', question, only('B', 'v'));
    expectStopped('coverage', question, only('A', 's'));
    expectStopped('exclusion', question, only('A', 't'));
  });
});

test('a machine with a partner on a forgotten channel is tested in each pair of states', () => {
  const machines = { A: ['s c!a s'], B: ['u c?a u', 'u v'], H: ['h', 'k c?a k'] };
  const question = asking('progress', machines, { capacity: { c: 0 }, final: { B: ['u', 'v'] } });
  for (const order of [
    ['A', 'B'],
    ['B', 'A'],
  ]) {
    const table = 's u | s v';
    expectStopped('exit', question, {
      machines: ['A', 'B'],
      order,
      table,
      pieces: [[table]],
      covers: [{ parts: ['machine A'] }],
    });
  }
});

describe.each(['never-stuck', 'deadlock-free'])('blocked, for %s', (claim) => {
  const order = ['A', 'c', 'B', 'd'];
  const RING = { A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] };
  const [ring, jam] = [asking(claim, RING), asking(claim, { ...RING, B: ['u c?a v', 'v u'] })];

  test('without a chain, the whole set counts as blocked', () => {
    expectStopped('exclusion', jam, { order });
    expectOutcome('exclusion', ring, { order });
    expectAccepted(asking(claim, { A: ['s t'] }, { final: { A: ['s', 't'] } }), { order: ['A'] });
  });

  test('each link holds the states of the one before in which its machines are idle', () => {
    const waiting = 't u c=a | t v';
    expectAccepted(ring, {
      order,
      blocked: [
        [['A'], waiting],
        [['B'], null],
      ],
    });
    expectOutcome('blocked', ring, {
      order,
      blocked: [
        [['A'], 't v'],
        [['B'], null],
      ],
    });
    expectStopped('blocked', jam, {
      order,
      blocked: [
        [['A'], waiting],
        [['B'], null],
      ],
    });
    expectStopped('blocked', jam, {
      order,
      blocked: [
        [['A'], `${waiting} | t u`],
        [['B'], null],
      ],
    });
    expectStopped('exclusion', jam, {
      order,
      blocked: [
        [['A'], `${waiting} | t u`],
        [['B'], 't u'],
      ],
    });
    expectStopped('blocked', jam, { order, blocked: [[[], null]] });
  });

  test('the machines of a link are tested together if their spans follow one another', () => {
    const blocked: Outline['blocked'] = [[['A', 'B'], null]];
    expectAccepted(ring, { order: ['d', 'A', 'c', 'B'], blocked });
    expectAccepted(ring, { order: ['A', 'd', 'B', 'c'], blocked });
    expectStopped('blocked', jam, { order: ['d', 'A', 'c', 'B'], blocked });
  });

  test.each(['B c A d', 'A c B d', 'A B d c', 'c A d B', 'A c d B', 'd B A c'])(
    'spans in the order %s do not',
    (places) => {
      const outline: Outline = { order: places.split(' '), blocked: [[['A', 'B'], null]] };
      expectStopped('blocked', jam, outline);
      expectOutcome('blocked', ring, outline);
    },
  );

  test('a place cannot be read twice in one pass', () => {
    const question = asking(claim, { A: ['s c?a s'], B: ['u c?a u'] });
    expectStopped('blocked', question, { order: ['A', 'c', 'B'], blocked: [[['A', 'A'], null]] });
    const shared = asking(claim, { A: ['s c!a s'], B: ['u c?a u'] }, { capacity: { c: 1 } });
    expectOutcome('blocked', shared, { order: ['A', 'c', 'B'], blocked: [[['A', 'B'], null]] });
    expectAccepted(shared, {
      order: ['A', 'c', 'B'],
      blocked: [
        [['A'], 's u c=a'],
        [['B'], null],
      ],
    });
  });

  test('a machine that is never idle empties the set, if it is visible', () => {
    const question = asking(claim, { C: ['x x'], A: ['s c?a s'] });
    expectAccepted(question, { order: ['A', 'c', 'C'], blocked: [[['C', 'A'], null]] });
    const hiding = { machines: ['A'], order: ['A', 'c'], table: 's' };
    expectOutcome('blocked', question, { ...hiding, blocked: [[['C'], null]] });
    const looping = { machines: ['C'], order: ['C'], table: 'x' };
    expectOutcome('blocked', question, {
      ...looping,
      blocked: [
        [['A'], 'x'],
        [['C'], null],
      ],
    });
    expectOutcome('blocked', question, { ...hiding, blocked: [[['Z'], null]] });
  });

  test.each([
    ['s c?a s', {}],
    ['s c!a s', { c: 0 }],
  ])('%s on a forgotten channel may be idle', (move, capacity) => {
    const question = asking(claim, { A: [move], H: ['h', 'k c?a k'] }, { capacity });
    expectStopped('blocked', question, { machines: ['A'], order: ['A'], table: 's', blocked: [[['A'], null]] });
  });

  test('a hidden machine may be unfinished', () => {
    const question = asking(claim, { A: ['s'], H: ['h c?a h'] });
    expectStopped('exclusion', question, { machines: ['A'], order: ['A'], table: 's' });
  });

  test('the last set is read with `when` and `parts`', () => {
    const question = asking(claim, { A: ['s t'], B: ['u c?a u'] });
    const only = (cover: object) => ({ order: ['A', 'B'], blocked: [[['A'], 't u']] as never, covers: [cover] });
    expectStopped('coverage', question, only({ when: { machine: 'A', states: ['s'] } }));
    expectStopped('exclusion', question, only({ when: { machine: 'A', states: ['t'] } }));
    expectStopped('coverage', question, only({ parts: ['machine A', 'channel c'] }));
    expectStopped('exclusion', question, only({ parts: ['machine B'] }));
  });
});

describe('what the two claims need besides', () => {
  const leftOver = (claim: string, extras?: Extras) => asking(claim, { A: ['s c!a t'], H: ['h', 'k c?a k'] }, extras);
  const outline: Outline = { order: ['A', 'c', 'H'], blocked: [[['A'], 't h c=a']] };

  test('a message that is left is stuck, and no deadlock', () => {
    expectStopped('exclusion', leftOver('never-stuck'), outline);
    expectAccepted(leftOver('deadlock-free', { final: { A: [] } }), outline);
  });

  test('a forgotten channel may hold one', () => {
    const hiding: Outline = { machines: ['A'], order: ['A'], table: 's | t', blocked: [[['A'], 't']] };
    const machineH: Outline = { machines: ['H'], table: 'h', covers: [{ parts: ['machine H'] }] };
    expectStopped('exclusion', leftOver('never-stuck'), [
      { ...hiding, covers: [{ parts: ['machine A', 'channel c'] }] },
      machineH,
    ]);
  });

  test('a sender is idle at a full channel, and only there', () => {
    const question = (...reader: string[]) =>
      asking('never-stuck', { A: ['s c!a s'], B: reader }, { capacity: { c: 2 } });
    const chain: Outline = {
      order: ['A', 'c', 'B'],
      blocked: [
        [['A'], 's u c=aa'],
        [['B'], null],
      ],
    };
    expectAccepted(question('u c?a u'), chain);
    expectStopped('blocked', question('u c?b u'), chain);
    expectStopped('blocked', question('u c?b u'), { ...chain, blocked: [[['A'], null]] });
  });

  test('two machines of a link cannot share a channel, or the second would see its second message', () => {
    const question = asking('never-stuck', { A: ['q c!b r', 'r c!a s', 's c?a s'], B: ['u c?a u'] });
    expectStopped('blocked', question, { order: ['A', 'c', 'B'], blocked: [[['A', 'B'], null]] });
  });

  test('states of a machine that wait for different things are told apart', () => {
    const question = asking('never-stuck', { A: ['r c!a s', 's c?a t', 't c!a w', 'w c?b r'] });
    expectStopped('blocked', question, { order: ['A', 'c'], blocked: [[['A'], null]] });
  });

  test('other claims do not look at the chain, and a name in it must be a node', () => {
    const chain = ({ folded }: Proof) => ({ folded: { ...folded!, blocked: [[['A'], 'nothing']] as never } });
    const [safe, stuck] = [leftOver('no-unspecified-reception'), leftOver('never-stuck')];
    expectAccepted(safe, edited(safe, outline, chain));
    expectStopped('table', stuck, edited(stuck, outline, chain));
  });
});
