// What the readers accept, refuse and warn of, where a file could be misread.
import { describe, expect, test } from 'vitest';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { parse } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';

const machine = (moves: string, title = '', initial = 'a') =>
  `.outputs ${title}\n.state graph\n${moves}\n.marking ${initial}\n.end\n`;
const remarks = (text: string) => parse(text).warnings!.map(({ line, message }) => `${line}: ${message}`);

describe('comments nest', () => {
  const comment = '/* off /* inner */ q0 0 ? b q1 -- */';
  test.each([
    ['KMC machines', `${machine('a 0 ! m b\n@')}`],
    ['session types', 'A: {A!m; end @\n}'],
    ['the start of a file', '@\nA: end'],
  ])('in %s', (_, text) => {
    expect(parse(text.replace('@', comment)).document).toEqual(parse(text.replace('@', '')).document);
    expect(() => parse(text.replace('@', '/* a /* b */'))).toThrow('this comment is never closed; comments nest');
  });
});

describe('KMC machines', () => {
  test.each([
    ['<pay,m1>', '<pay,m1>'],
    ['< pay , m1 >', '<pay,m1>'],
    ['m <int>', 'm<int>'],
    ['m/* c */<int>', 'm<int>'],
    ['m<a,b>', 'm<a,b>'],
    ['m<list<int>>', 'm<list<int>>'],
    ['*<1', '*<1'],
    ['>*1-- leaves the loop\n', '>*1'],
    ['[]byte', '[]byte'],
    ['*main.T', '*main.T'],
    ['log-in', 'log-in'],
    ['\ufffd', '\ufffd'],
  ])('the message %j', (written, send) =>
    expect(parse(machine(`a 0 ! ${written} b`)).document.machines[0].states.a).toEqual([{ send, on: '0>0', to: 'b' }]),
  );

  test.each([
    'a*b',
    '*',
    'q0*q1*',
    '(a,b)',
    '{1,2}',
    'q[0]',
    'a|b',
    'a+b',
    'main.go:12#3',
    'q.ended',
    '-1',
    'état',
    '𝑞',
  ])('the state %s', (state) => {
    const text = machine(`${state} 0 ! m b\nb 0 ? m ${state}-- back`, '', state);
    expect(parse(text).document.machines[0]).toEqual({
      name: '0',
      initial: state,
      states: { [state]: [{ send: 'm', on: '0>0', to: 'b' }], b: [{ receive: 'm', on: '0>0', to: state }] },
    });
  });

  test('spaces are needed only between words', () => {
    expect(parse('.outputs.state graph a 0!m<int>b.marking a.end').document).toEqual(
      protocol({ 0: ['a 0>0!m<int> b'] }),
    );
  });

  test('titles are the names where a move uses one, and numbers still mean positions', () => {
    const text = machine('a web-bank ! pay b', 'Shop') + machine('a 0 ? pay b\nb 2 ! log c', 'web-bank') + machine('');
    const { document } = parse(text);
    expect(document.machines.map(({ name }) => name)).toEqual(['Shop', 'web-bank', '2']);
    expect(document.channels).toEqual([{ name: 'Shop>web-bank' }, { name: 'web-bank>2' }]);
  });

  test('titles that no move uses describe the machines, and label the warnings', () => {
    const model = parse(machine('a 1 ! pay b', 'Shop') + machine('', 'Bank'));
    expect(model.document.machines).toMatchObject([
      { name: '0', description: 'Shop' },
      { name: '1', description: 'Bank' },
    ]);
    expect(warningsOf(model)).toMatchObject([{ message: 'pay is sent but never received on channel Shop>Bank' }]);
  });

  test.each([
    [machine('a 00 ! m b'), '3: 00 is read as machine 0; KMC takes it for another machine'],
    [machine('', '1') + machine(''), '1: the machine named "1" is called 0'],
    [machine('', 'P') + machine('', 'P'), '6: the machine named "P" is called 1'],
  ])('warning %#', (text, warning) => expect(remarks(text)).toEqual([expect.stringContaining(warning)]));

  test.each([
    [machine('a P ! m b', 'P') + machine('', 'P'), '6:10: duplicate machine "P"'],
    [machine('a Bnak ! m b', 'Bank'), '3:3: unknown machine "Bnak"; did you mean "Bank"?'],
    [machine('a 0 ! m\nb 0 ! m a'), '4:5: expected the number or the name of a machine, found "!"'],
    [machine('a 0 ! m b,\nb 0 ? m a'), '3:10: expected a state or ".marking", found ","'],
    [machine('a 0 ! m; b'), '3:8: expected a state, found ";"'],
    [machine('a 0 ! m b\n.marking b'), '5:2: expected "end", found "marking"'],
    [machine('a 0 ! m b', '', 'a b'), '4:12: expected ".", found "b"'],
    [`${machine('')}rest`, '6:1: expected ".", found "rest"'],
    [machine(`a 0 ! ${'m'.repeat(1001)} b`), '3:7: a name can have at most 1000 characters'],
  ])('error %#', (text, message) => expect(() => parse(text, 'f')).toThrow(`f:${message}`));
});

describe('McScM', () => {
  const scm = ({ values = '', guard = 'true', states = 'state 1 :', rest = '', contents = 'a.#' }) =>
    `scm t : nb_channels = 2 ; parameters : real a ; real b ; ${values}
automaton p : initial : 0 state 0 : to 1 : when ${guard} , 0 ! a ;
${states}
${rest}
bad_states : (automaton p : in 1 : ${guard} with ${contents})`;
  const plain = parse(scm({})).document;

  test.each(['(true)', '((true))', '(true) and (true or true)'])('the guard %s is true', (guard) =>
    expect(parse(scm({ guard })).document).toEqual(plain),
  );

  test('a run of repetitions is one', () => {
    const read = (marks: string) => parse(scm({ contents: `a${marks}.#` })).document;
    expect(read('^*'.repeat(100_000))).toEqual(read('^*'));
    expect(read('^+^*^+')).toEqual(read('^*'));
    expect(read('^+^+')).toEqual(read('^+'));
  });

  test.each([
    [{ values: 'int n = -(1 + 2.5) ;' }, '1: the initial value of n is ignored'],
    [{ rest: 'threshold : a <= 1 , b > 2 * a' }, '4: the thresholds are ignored'],
    [{ states: 'state 1 : state 1 :' }, '3: state 1 of p stands twice'],
    [{ states: '' }, '2: state 1 of p is not declared'],
  ])('%j gets a warning', (parts, warning) => {
    expect(remarks(scm(parts))).toEqual([expect.stringContaining(warning)]);
    expect(parse(scm(parts)).document).toEqual(plain);
  });

  test.each([
    [{ contents: 'a.b | b.#' }, 'this alternative has 1 and the one before it 0'],
    [{ contents: 'a.(#.# | #)' }, 'this alternative has 1 and the one before it 2'],
    [{ contents: 'a.b' }, 'every word needs 1 "#", since nb_channels is 2, but those of this expression have 0'],
    [{ contents: '#.#' }, 'but those of this expression have 2'],
    [{ contents: '(a.#)^*' }, '"#" cannot be repeated'],
    [{ contents: 'a b.#' }, 'expected ".", "|", "^*", "^+" or ")", found "b"'],
    [{ contents: '(a.#|b.#).'.repeat(40) + 'a' }, 'too large to split by channel'],
    [{ guard: '(true' }, 'expected ")", found ","'],
    [{ guard: '(true and a > 0)' }, 'a guard other than "true" is not supported'],
    [{ guard: '(false)' }, 'a guard other than "true" is not supported'],
    [{ values: 'int n = 1 real c ;' }, 'expected ";", found "real"'],
    [{ values: 'real _ ;' }, '"_" is the empty word'],
    [{ rest: 'threshold : a < 1 automaton q : initial : 0 state 0 :' }, 'found "automaton"'],
  ])('%j is refused', (parts, message) => expect(() => parse(scm(parts))).toThrow(message));
});

describe('a target without moves', () => {
  const slips = (text: string) =>
    warningsOf(parse(text)).flatMap(({ message }) => (message.includes('resembles') ? message : []));

  test.each([
    ['idle', 'idel'],
    ['ready', 'redy'],
    ['idle', 'Idle'],
    ['waitAck2', 'waittAck2'],
    ['LISTEN', 'LISTEM'],
  ])('%s, misspelt as %s, gets a warning', (meant, typed) => {
    const expected = [`state ${typed} has no moves, so it ends machine 0; it resembles ${meant}`];
    const text = machine(`${meant} 0 ! m ${typed}`, '', meant);
    expect(slips(text)).toEqual(expected);
    const { document } = parse(text);
    expect(slips(JSON.stringify(document))).toEqual(expected);
    document.machines[0].final = [typed];
    expect(slips(JSON.stringify(document))).toEqual([]);
  });

  test.each([
    ['q1', 'q2'],
    ['state1', 'state10'],
    ['waitA', 'waitB'],
    ['wait_a', 'wait_b'],
    ['idle', "idle'"],
    ['close', 'closed'],
    ['send', 'end'],
    ['a', 'b'],
  ])('%s and %s are two states', (from, to) => expect(slips(machine(`${from} 0 ! m ${to}`, '', from))).toEqual([]));
});
