import { describe, expect, test } from 'vitest';
import { check, DEFAULT_LIMITS, parseCertificate, parseProtocol } from '../../checker/index.ts';
import { protocol, range } from '../support/build.ts';
import { certificate } from '../support/certificates.ts';

const document = protocol({ A: ['idle up!ping wait', 'wait down?pong idle'] });
const text = JSON.stringify(document);

describe('JSON', () => {
  test.each([
    ['{\n  "a": 1,\n  "a": 2\n}', '3:3: duplicate key "a"'],
    ['{"a": 1, "\\u0061": 2}', '1:10: duplicate key "a"'],
    ['{"__proto__": 1, "__proto__": 2}', '1:18: duplicate key "__proto__"'],
    ['{\n\t"a": [1, 2,]\n}', '2:12: JSON does not allow a trailing comma'],
    ['{"a": 1,}', '1:8: JSON does not allow a trailing comma'],
    ['{\r\n  // why\r\n}', '2:3: JSON does not allow comments'],
    ['{"a": /* why */ 1}', '1:7: JSON does not allow comments'],
    ["{'a': 1}", '1:2: expected a key in double quotes'],
    ['{"a" 1}', '1:6: expected ":"'],
    ['{"a": 01}', '1:8: expected "," or "}"'],
    ['{"a": "\\x"}', '1:8: expected a valid escape'],
    ['{"a": "b', '1:9: expected a valid escape or a closing quote, found the end of the file'],
    ['{} {}', '1:4: expected the end of the file'],
    ['', '1:1: expected a JSON value'],
    ['['.repeat(100_000), '1:1001: nested deeper than the limit of 1000'],
  ])('case %#', (input, message) => expect(() => parseProtocol(input, 'p.json')).toThrow(`p.json:${message}`));
});

describe('protocols', () => {
  const claim = (body: string) => text.replace(/}$/, `,"claims":[${body}]}`);
  test.each([
    [text.replace('"initial"', '"inital"'), '/machines/0/inital: unknown key "inital"; did you mean "initial"?'],
    [
      text.replace('"receive"', '"recieve"'),
      '/machines/0/states/wait/0/recieve: unknown key "recieve"; did you mean "receive"?',
    ],
    [
      text.replace('"to":"wait"', '"to":"wiat"'),
      '/machines/0/states/idle/0/to: unknown state "wiat"; did you mean "wait"?',
    ],
    [
      text.replace('"on":"down"', '"on":"Down"'),
      '/machines/0/states/wait/0/on: unknown channel "Down"; did you mean "down"?',
    ],
    [
      text.replace('"initial":"idle"', '"initial":"idel"'),
      '/machines/0/initial: unknown state "idel"; did you mean "idle"?',
    ],
    [text.replace('"initial":"idle"', '"initial":[]'), '/machines/0/initial: this list cannot be empty'],
    [text.replace('"initial"', '"final":["x"],"initial"'), '/machines/0/final: unknown state "x"'],
    [text.replace('"on":"up",', ''), '/machines/0/states/idle/0: "on" goes together with "send" or "receive"'],
    [text.replace('"send":"ping",', ''), '/machines/0/states/idle/0: "on" goes together'],
    [text.replace('"send":"ping"', '"send":""'), '/machines/0/states/idle/0/send: a name cannot be empty'],
    [text.replace('"send"', '"receive":"x","send"'), '/machines/0/states/idle/0: a move cannot both send and receive'],
    [text.replace('{"name":"down"}', '{"name":"up"}'), '/channels/1: duplicate channel "up"'],
    [
      JSON.stringify({ ...document, machines: [...document.machines, ...document.machines] }),
      '/machines/1: duplicate machine "A"',
    ],
    [
      text.replace('{"name":"up"}', '{"name":"up","messages":["pong"]}'),
      '/machines/0/states/idle/0: unknown message "ping"; did you mean "pong"?',
    ],
    [text.replace('"version":1', '"version":3'), '/version: this release reads only versions 1 and 2'],
    [text.replace('protocol', 'certificate'), '/format: expected "fifocert-protocol"'],
    ['null', '/: must be an object'],
    [claim(''), '/claims: this list cannot be empty'],
    [claim('"deadlock_free"'), '/claims/0: unknown claim "deadlock_free"; did you mean "deadlock-free"?'],
    [claim('"never-stuck","never-stuck"'), '/claims/1: duplicate claim'],
    [claim('{"name":"never-stuck","notStable":{}}'), '/claims/0: "never-stuck" is a built-in claim'],
    [claim('{"name":"p"}'), '/claims/0: a claim needs exactly one of'],
    [claim('{"name":"p","notStable":{},"bound":{"up":1}}'), '/claims/0: a claim needs exactly one of'],
    [claim('{"name":"p","never":[]}'), '/claims/0/never: this list cannot be empty'],
    [claim('{"name":"p","notStable":{"a":"idle"}}'), '/claims/0/notStable: unknown machine "a"; did you mean "A"?'],
    [claim('{"name":"p","notStable":{"A":["wat"]}}'), '/claims/0/notStable: unknown state "wat"; did you mean "wait"?'],
    [
      claim('{"name":"p","never":[{"channels":{"up":"ping pnig"}}]}'),
      '/claims/0/never/0: "up", character 6: unknown message "pnig"; did you mean "ping"?',
    ],
    [claim('{"name":"p","never":[{"channels":{"up":"(ping"}}]}'), '/claims/0/never/0: "up", character 6: expected ")"'],
    [
      claim('{"name":"p","never":[{"channels":{"up":"ping)"}}]}'),
      '/claims/0/never/0: "up", character 5: unmatched ")"',
    ],
    [
      claim('{"name":"p","never":[{"channels":{"up":""}}]}'),
      '/claims/0/never/0: "up", character 1: expected a message or "()"',
    ],
    [
      claim(`{"name":"p","never":[{"channels":{"up":"${'('.repeat(9999)}"}}]}`),
      '/claims/0/never/0: "up", character 202: nested deeper',
    ],
  ])('case %#', (input, message) => expect(() => parseProtocol(input, 'p.json')).toThrow(`p.json at ${message}`));
});

describe('certificates', () => {
  const good = certificate(document, [{ covers: ['never-stuck'], table: [['idle', 'end']] }]);
  const proof = good.proofs[0];
  test.each<[object, string]>([
    [
      {
        nodes: [
          ['x', 'down', { a: 'y' }, null],
          ['y', 'up', {}, 'end'],
        ],
      },
      '/nodes/0: node "y" is out of channel order',
    ],
    [{ nodes: [['x', 'up', {}, 'x']] }, '/nodes/0: node "x" is out of channel order'],
    [{ nodes: [['x', 'side', {}, null]] }, '/nodes/0: unknown channel "side"'],
    [{ nodes: [['x', 'up', { a: 'constructor' }, null]] }, '/nodes/0: unknown node "constructor"'],
    [{ nodes: [['end', 'up', {}, null]] }, '/nodes/0: duplicate node "end"'],
    [{ nodes: [['x', 'up', {}]] }, '/nodes/0: this list needs 4 items'],
    [{ channels: ['up', 'up'] }, '/channels/1: duplicate channel "up"'],
    [{ proofs: [{ ...proof, machines: ['A', 'A'] }] }, '/proofs/0/machines/1: duplicate machine "A"'],
    [{ proofs: [{ ...proof, table: [[[], 'end']] }] }, '/proofs/0/table/0: expected 1 states'],
    [{ proofs: [{ ...proof, table: [[['idle'], 'x']] }] }, '/proofs/0/table/0: unknown node "x"'],
    [{ claims: ['deadlock-free'] }, '/claims: unknown key "claims"'],
  ])('case %#', (change, message) => {
    expect(() => parseCertificate(JSON.stringify({ ...good, ...change }), 'c.json')).toThrow(`c.json at ${message}`);
  });
});

describe('limits', () => {
  const within = (model: object, proofs: object, work: number) => () =>
    check(parseProtocol(JSON.stringify(model)), parseCertificate(JSON.stringify(proofs)), {
      limits: { ...DEFAULT_LIMITS, work },
      file: 'c.json',
    });
  const REFUSAL = /^c.json: needs more than the limit of \d+ steps/;

  test('on size', () =>
    expect(() => parseProtocol(text, 'p.json', { ...DEFAULT_LIMITS, bytes: 10 })).toThrow(
      'larger than the limit of 10 bytes',
    ));

  test('on depth, even when it has been raised past the stack', () => {
    expect(() => parseCertificate('['.repeat(1e6), 'c.json', { ...DEFAULT_LIMITS, depth: 1e7 })).toThrow(
      'c.json: too large or too deep',
    );
  });

  test('on a walk through two long cycles', () => {
    const stream = protocol({ A: ['s t', 't t', 'u c!a u'] }, { claims: ['never-stuck'] });
    const cycle = (name: string, length: number) =>
      range(length).map((at) => [`${name}${at}`, 'c', { a: `${name}${(at + 1) % length}` }, 'end']);
    const proofs = certificate(
      stream,
      [
        {
          covers: ['never-stuck'],
          table: [
            ['s', 'x0'],
            ['t', 'y0'],
          ],
        },
      ],
      { nodes: [...cycle('x', 101), ...cycle('y', 103)] as never },
    );
    expect(within(stream, proofs, 1e6)()).toMatchObject([{ verdict: 'proved' }]);
    expect(within(stream, proofs, 1e5)).toThrow(REFUSAL);
  });

  test('on many proofs of a large machine', () => {
    const large = protocol({ A: range(1000).map((state) => `s${state} s${state}`) });
    expect(
      within(
        large,
        certificate(
          large,
          range(100).map(() => ({ covers: ['never-stuck'], table: [['s0', 'end']] })),
        ),
        1e6,
      ),
    ).toThrow(REFUSAL);
  });

  test('on many covers of many leaves', () => {
    const chain = protocol({ A: range(500).map((state) => `s${state} s${(state + 1) % 500}`) });
    const table = range(500).map((state) => [`s${state}`, 'end', ['A']]) as never;
    expect(within(chain, certificate(chain, [{ covers: range(500).map(() => 'never-stuck'), table }]), 1e6)).toThrow(
      REFUSAL,
    );
  });

  test('on a final state that listens to many channels', () => {
    const hub = protocol({ A: range(300).map((channel) => `s c${channel}?a s`) }, { final: { A: ['s'] } });
    expect(within(hub, certificate(hub, [{ covers: ['never-stuck'], table: [['s', 'end']] }]), 1e6)).toThrow(REFUSAL);
  });

  test('on one large rejection that many claims share', () => {
    const names = range(200).map((at) => `p${at}`);
    const wordy = protocol({ ['m'.repeat(1000)]: ['s'] }, { claims: names.map((name) => ({ name, notStable: {} })) });
    expect(within(wordy, certificate(wordy, [{ covers: names, table: [] }]), 1e5)).toThrow(REFUSAL);
  });

  test('on the size of the rejections', () => {
    const long = 'm'.repeat(1000);
    const loud = protocol(
      { A: [`s c!${long} s`] },
      { claims: range(50).map((at) => ({ name: `p${at}`, bound: { c: 100 } })) },
    );
    const proofs = certificate(loud, [{ covers: range(50).map((at) => `p${at}`), table: [['s', 'any']] }], {
      nodes: [['any', 'c', { [long]: 'any' }, 'end']],
    });
    expect(within(loud, proofs, 5e6)).toThrow(REFUSAL);
  });
});

test.each([2000, 4500, 20_000])('a fault at the depth %d, which a raised limit allows, is bad input', (depth) => {
  const text = `{"format":"fifocert-protocol","version":2,"machines":[],"channels":${'['.repeat(depth)}${']'.repeat(depth)}}`;
  expect(() => parseProtocol(text, 'p.json', { ...DEFAULT_LIMITS, depth: 100_000 })).toThrow(/^p\.json/);
});
