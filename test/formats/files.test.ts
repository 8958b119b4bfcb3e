// The readers as the commands use them, on a file and on a folder.
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';

const pair = (first: string, second: string, [one, two] = ['', '']) =>
  `.outputs ${one}\n.state graph\n${first}\n.marking a\n.end\n.outputs ${two}\n.state graph\n${second}\n.marking a\n.end\n`;
const scm = (channels: number, guard: string, contents: string) =>
  `scm t : nb_channels = ${channels} ; parameters : real a ; real b ; automaton p : initial : 0 ` +
  `state 0 : to 1 : when ${guard} , 0 ! a ; state 1 : bad_states : (automaton p : in 1 : ${guard} with ${contents})`;
const SHOP = ['Shop', 'Bank'] as [string, string];
const STUCK = 'A: B?x\n ; end\nB: A?y\n ; end\n';

test.each([
  ['nested-comment.fsm', 1, '', pair('a 1 ! x b\na 1 ! y b', 'a 0 ? x b\n/* off /* why */\na 0 ? y b -- */')],
  ['missing-separator.scm', 2, 'every word needs all its "#"', scm(2, 'true', 'a | b.#')],
  ['parenthesised-true.scm', 1, '', scm(1, '(true)', 'a')],
  ['named-peers.fsa', 0, '', pair('a Bank ! pay b', 'a Shop ? pay b', SHOP)],
  ['named-machines.fsa', 1, '', pair('a 1 ? x b', 'a 0 ? y b', SHOP)],
  ['tuple-message.fsa', 0, '', pair('a 1 ! <pay,m1> b', 'a 0 ? <pay,m1> b')],
  ['loop-markers.fsa', 0, '', pair('a 1 ! *<1 a\na 1 ! >*1 b', 'a 0 ? *<1 a\na 0 ? >*1 b')],
  ['line-break.txt', 1, '', STUCK],
  ['long-comment', 1, '', `${'-- a comment\n'.repeat(50_000)}${STUCK}`],
  ['misnamed.cert.json', 1, '', STUCK],
  ['misspelt-state.fsm', 0, 'it resembles idle', pair('a 1 ! x idle\nidle 1 ? y idel', 'a 0 ? x b\nb 0 ! y c')],
  ['rec-in-choice.txt', 0, "KMC's", 'A: {rec x. B!a; x, B!b; end}\nB: {A?a; rec y. A?a; y, A?b; end}'],
  ['same-label.txt', 0, "KMC's", 'A: {B!m; C!x; end, C!m; B!x; end}\nB: {A?m; end, A?x; end}\nC: {A?m; end, A?x; end}'],
  ['variable-in-choice.txt', 1, 'it drops the branch (line 1)', 'A: rec x. B!a; {x, B!b; end}\nB: A?a; A?b; end'],
])('%s exits with %i, alone and in a folder', (name, status, said, text) => {
  const w = workspace({ [`m/${name}`]: text });
  // The folder comes first, so that no certificate gives the file away.
  for (const operand of ['m', `m/${name}`])
    expect(w.fifocert('prove', operand)).toMatchObject({ status, stderr: expect.stringContaining(said) });
});

test('a run shows the titles of machines, which a certificate calls by their numbers', () => {
  const w = workspace({
    'm.fsa': pair('a 1 ! x b\nb 1 ? y c', 'a 0 ? x b', SHOP),
    'm.fsa.cert.json': {
      format: 'fifocert-certificate',
      version: 1,
      channels: ['0>1', '1>0'],
      runs: [
        {
          claim: 'deadlock-free',
          start: { 0: 'a', 1: 'a' },
          steps: [
            { machine: '0', from: 'a', send: 'x', on: '0>1', to: 'b' },
            { machine: '1', from: 'a', receive: 'x', on: '0>1', to: 'b' },
          ],
        },
      ],
      proofs: [],
      nodes: [],
    },
  });
  const claim = ['--claim', 'deadlock-free'];
  const { status, stdout } = w.fifocert('check', 'm.fsa', ...claim);
  expect(status).toBe(1);
  expect(stdout).toContain('machines:  Shop=b, Bank=b');
  expect(stdout).toContain('Shop waits for y on Bank>Shop');
  w.fifocert('convert', 'm.fsa', '-o', 'm.json');
  expect(w.checker('m.json', 'm.fsa.cert.json', ...claim).status).toBe(1);
});

test('a link to nothing is reported, and is an error if it is named like a protocol', () => {
  const w = workspace({ 'm/good.txt': 'A: end' });
  symlinkSync('nowhere', w.path('m/latest'));
  expect(w.fifocert('prove', 'm')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning: m/latest: cannot be read'),
  });
  symlinkSync('nowhere', w.path('m/gone.json'));
  expect(w.fifocert('prove', 'm')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('m/gone.json: cannot be read'),
  });
});
