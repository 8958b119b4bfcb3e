// Faults in what version 2 adds to the two formats. Each error names the file and the place.
import { expect, test } from 'vitest';
import { parseCertificate, parseProtocol } from '../../checker/index.ts';
import { protocol } from '../support/build.ts';
import { run } from '../support/certificates.ts';
import { outlined } from '../support/outlines.ts';
import { SIX } from '../support/plain.ts';

const document = protocol({ A: ['s c!a t'], B: ['u c?a v'] }, { capacity: {} });
const channel = (more: object) => ({ channels: [{ name: 'c', ...more }] });

test.each<[object, string]>([
  [channel({ capacity: -1 }), '/channels/0/capacity: must be at least 0'],
  [channel({ capacity: 1.5 }), '/channels/0/capacity: must be a whole number'],
  [channel({ capacity: '1' }), '/channels/0/capacity: must be a whole number'],
  [channel({ capacity: 1e300 }), '/channels/0/capacity: must be at most'],
  [channel({ from: 'a' }), '/channels/0: unknown machine "a"; did you mean "A"?'],
  [channel({ to: ['B', 'Z'] }), '/channels/0: unknown machine "Z"'],
  [channel({ to: [] }), '/channels/0/to: this list cannot be empty'],
  [channel({ from: 'B' }), '/machines/0/states/s/0: "A" is not in the "from" of channel "c"'],
  [channel({ from: 'A', to: ['A'] }), '/machines/1/states/u/0: "B" is not in the "to" of channel "c"'],
  [{ except: ['progres'] }, '/except/0: unknown claim "progres"; did you mean "progress"?'],
  [{ except: ['can-finish'] }, '/except/0: '],
  [{ except: SIX }, '/except: this leaves the protocol without a claim'],
  [{ except: ['progress'], claims: ['progress'] }, '/claims/0: this claim is also given up'],
  [{ claims: [{ name: 'progress', notStable: {} }] }, '/claims/0: "progress" is a built-in claim'],
  [{ claims: [{ name: 'p', never: [{}], reachable: [{}] }] }, '/claims/0: a claim needs exactly one of'],
  [{ claims: [{ name: 'p', canAlwaysReach: [] }] }, '/claims/0/canAlwaysReach: this list cannot be empty'],
  [{ claims: [{ name: 'p', reachable: [{ states: { A: 'z' } }] }] }, '/claims/0/reachable/0: unknown state "z"'],
  [{ version: 1, ...channel({ capacity: 1 }) }, '/channels/0/capacity: '],
  [{ version: 1, ...channel({ from: 'A' }) }, '/channels/0/from: '],
  [{ version: 1, ...channel({ to: 'B' }) }, '/channels/0/to: '],
  [{ version: 1, except: [] }, '/except: '],
  [{ version: 1, claims: ['progress'] }, '/claims/0: '],
  [{ version: 1, claims: [{ name: 'p', canAlwaysReach: [{}] }] }, '/claims/0/canAlwaysReach: '],
  [{ version: 1, claims: [{ name: 'p', reachable: [{}] }] }, '/claims/0/reachable: '],
])('a protocol with %j', (change, message) => {
  const parsing = () => parseProtocol(JSON.stringify({ ...document, ...change }), 'p.json');
  expect(parsing).toThrow(`p.json at ${message}`);
  if ('version' in change) expect(parsing).toThrow(/version.* 2/);
});

test('declared ends may be wider than the use that is made of them', () => {
  const wide = { ...document, ...channel({ from: ['A', 'B'], to: 'B', capacity: 0 }) };
  expect(parseProtocol(JSON.stringify(wide)).claims).toHaveLength(6);
});

const good = outlined(document, 'progress', [{}]);
const proof = (more: object) => ({ proofs: [{ ...good.proofs[0], ...more }] });
const cover = (more: object) => proof({ covers: [{ claim: 'p', ...more }] });
const piece = (...items: unknown[]) => proof({ stages: [{ rows: [[0, [items]]] }] });
const weight = (a: number) => proof({ stages: [{ weights: { c: { a } }, rows: [] }] });
const folded = (order: string[], nodes: unknown[], root = 'end') => ({
  machines: [],
  folded: { order, nodes },
  table: [[[], root]],
});
const hang = (more: object) => ({ runs: [{ ...run('progress', {}, []), ...more }] });
const [PIECE, WORDS] = ['/proofs/0/stages/0/rows/0/1/0', '/proofs/0/covers/0/words/0/c/0'];

// A negative index would count from the end, and a negative or inexact number would let a rank fall for ever.
test.each<[object, string]>([
  [weight(-1), '/proofs/0/stages/0/weights/c/a: must be at least 0'],
  [weight(0.5), '/proofs/0/stages/0/weights/c/a: must be a whole number'],
  [weight(2 ** 53), '/proofs/0/stages/0/weights/c/a: must be at most'],
  [piece(), `${PIECE}: `],
  [piece('end', 1), `${PIECE}: this list needs 4 items`],
  [piece('end', 1, 0), `${PIECE}: this list needs 4 items`],
  [piece('end', 1, 0, 0, 0), `${PIECE}: `],
  [piece('end', null, 0, 0), `${PIECE}/1: must be a whole number`],
  [piece('end', 2 ** 53, 0, 0), `${PIECE}/1: must be at most`],
  [piece('end', -(2 ** 53), 0, 0), `${PIECE}/1: must be at least`],
  [piece('end', 1, -1, 0), `${PIECE}/2: must be at least 0`],
  [piece('end', 1, 0, -1), `${PIECE}/3: must be at least 0`],
  [proof({ stages: [{ rows: [[-1, []]] }] }), '/proofs/0/stages/0/rows/0/0: must be at least 0'],
  [proof({ stages: [{ after: -1, rows: [] }] }), '/proofs/0/stages/0/after: must be at least 0'],
  [proof({ stages: [{}] }), '/proofs/0/stages/0: the key "rows" is missing'],
  [proof({ steps: [{ machine: 'A', nth: -1 }] }), '/proofs/0/steps/0/nth: must be at least 0'],
  [proof({ steps: [{ machine: 'A', lost: false }] }), '/proofs/0/steps/0/lost: '],
  [
    proof({ steps: [{ machine: 'A', partner: { machine: 'B', send: 'a' } }] }),
    '/proofs/0/steps/0/partner/send: unknown key',
  ],
  [cover({ stage: -1 }), '/proofs/0/covers/0/stage: must be at least 0'],
  [cover({ words: [{ c: [[true]] }] }), `${WORDS}: this list needs 2 items`],
  [cover({ words: [{ c: [[1, {}]] }] }), `${WORDS}/0: must be true or false`],
  [cover({ words: [{ c: [[true, { a: -1 }]] }] }), `${WORDS}/1/a: must be at least 0`],
  [proof(folded(['machine A', 'machine A'], [])), '/proofs/0/folded/order/1: duplicate place'],
  [proof(folded(['machine A'], [['x', 'c', {}, null]])), '/proofs/0/folded/nodes/0: unknown'],
  [proof(folded(['machine A'], [['x', 'machine A', {}, 'x']])), '/proofs/0/folded/nodes/0: node "x" is out of'],
  [proof(folded(['channel c'], [], good.nodes[0][0])), '/proofs/0/table/0: unknown node'],
  [
    hang({ afterwards: { machines: [], table: [], synchronous: ['c'] } }),
    '/runs/0/afterwards/synchronous: unknown key',
  ],
  [hang({ afterwards: { machines: ['A', 'A'], table: [] } }), '/runs/0/afterwards/machines/1: duplicate machine'],
  [hang({ afterwards: { machines: ['A'], table: [[[], 'end']] } }), '/runs/0/afterwards/table/0: expected 1 states'],
  [hang({ afterwards: folded([], [], 'x') }), '/runs/0/afterwards/table/0: unknown node "x"'],
  [{ version: 1, ...proof({ steps: [] }) }, '/proofs/0/steps: '],
  [{ version: 1, ...proof({ stages: [] }) }, '/proofs/0/stages: '],
  [{ version: 1, ...proof(folded([], [])) }, '/proofs/0/folded: '],
  [{ version: 1, ...cover({ stage: 0 }) }, '/proofs/0/covers/0/stage: '],
  [{ version: 1, ...cover({ words: [] }) }, '/proofs/0/covers/0/words: '],
  [{ version: 1, ...hang({ part: 'target' }) }, '/runs/0/part: '],
  [{ version: 1, ...hang({ afterwards: { machines: [], table: [] } }) }, '/runs/0/afterwards: '],
])('a certificate, case %#', (change, message) => {
  expect(() => parseCertificate(JSON.stringify({ ...good, ...change }), 'c.json')).toThrow(`c.json at ${message}`);
});
