// Runs that wander are cut down to what their violation needs.
import { expect, test } from 'vitest';
import { hangAfter } from '../../generator/search/recovery/hangs.ts';
import { pathOf } from '../../generator/semantics/run.ts';
import { shortenRuns } from '../../generator/search/minimise/shorten.ts';
import type { Job } from '../../generator/search/strategy.ts';
import type { ProtocolDocument, Step } from '../../shared/documents.ts';
import { protocol, range } from '../support/build.ts';
import { runAlone } from '../support/engines.ts';

/** Too many first moves for a breadth-first search to find a shorter run, so that only cutting can. */
const noise = Object.fromEntries(range(6).map((at) => [`N${at}`, range(6).map((m) => `s x${at}!m${m} s`)]));

/** Shortens a run, whose steps are written as `machine from action to`, and gives its steps in the same way. */
async function shortened(document: ProtocolDocument, claim: string, lines: string[], part?: string) {
  const steps = lines.map((line): Step => {
    const [machine, from, action, to] = line.split(' ');
    const [on, message] = action.split(/[!?]/);
    return { machine, from, to, on, ...(action.includes('!') ? { send: message } : { receive: message }) };
  });
  const start = Object.fromEntries(document.machines.map(({ name, initial }) => [name, initial as string]));
  function* report({ findings }: Job) {
    const path = pathOf(findings.whole, { start, steps });
    const goal = findings.goals.find((each) => part === undefined || each.part === part)!;
    if (part === undefined) findings.refute(goal, path);
    else findings.record((yield* hangAfter(findings, goal, path)) || expect.unreachable());
    return undefined;
  }
  const { findings, judge } = await runAlone(report, document, { claims: [claim] });
  await shortenRuns(findings, 5e4, () => true);
  const { verdicts, runs } = judge();
  const actions = runs[0].steps.map(
    ({ machine, on, send, receive }) => `${machine} ${on}${send ? `!${send}` : `?${receive}`}`,
  );
  return { verdict: verdicts[0], part: runs[0].part, actions };
}

const count = (n: number, action: string) => range(n).map((at) => `n${at} ${action} n${at + 1}`);
const chatter = range(5).map((at) => `N${at} s x${at}!m0 s`);

test.each([
  ['never', 'refuted'],
  ['reachable', 'proved'],
])('a run for %s loses other machines, detours and its tail', async (form, verdict) => {
  const document = protocol(
    { A: [...count(8, 'c!a'), 'n3 c!b side', 'side c!b n3', 'n8 c!b n8'], ...noise },
    { capacity: {}, claims: [{ name: 'p', [form]: [{ states: { A: 'n8' } }] }] },
  );
  const own = count(8, 'c!a').toSpliced(3, 0, 'n3 c!b side', 'side c!b n3');
  const lines = [...chatter, ...own.map((line) => `A ${line}`), ...chatter, 'A n8 c!b n8'];
  expect(await shortened(document, 'p', lines)).toMatchObject({ verdict, actions: Array(8).fill('A c!a') });
});

test('a handshake is kept or cut as a whole', async () => {
  const document = protocol(
    { A: ['s c!idle s', 's c!a t', 't d!x u'], B: ['s c?idle s', 's c?a t', 't d?y t'] },
    { capacity: { c: 0 } },
  );
  const lines = ['A s c!idle s', 'B s c?idle s', 'A s c!a t', 'B s c?a t', 'A t d!x u'];
  expect((await shortened(document, 'never-stuck', lines)).actions).toEqual(['A c!a', 'B c?a', 'A d!x']);
});

test('a machine that counts does the same from other states, once a step is cut', async () => {
  const document = protocol(
    { A: [...count(12, 'c!pad'), ...count(12, 'd!a')], ...noise },
    { claims: [{ name: 'p', bound: { d: 7 } }] },
  );
  const lines = [...count(4, 'c!pad'), ...count(12, 'd!a').slice(4)].map((line) => `A ${line}`);
  expect((await shortened(document, 'p', lines)).actions).toEqual(Array(8).fill('A d!a'));
});

test('a run to a hang keeps only the steps that make it certain', async () => {
  const document = protocol({
    A: [...count(8, 'c!a'), 'n8 d?answer n0', 'n7 d?answer n0'],
    B: [...count(8, 'c?a'), 'n7 d!answer n0', 'n8 c?a n0'],
    ...noise,
  });
  const lines = [
    ...count(8, 'c!a').map((line) => `A ${line}`),
    ...chatter,
    ...count(8, 'c?a').map((line) => `B ${line}`),
  ];
  const { verdict, part, actions } = await shortened(document, 'progress', lines, 'machine B');
  expect([verdict, part]).toEqual(['refuted', 'machine B']);
  expect(actions).toHaveLength(16);
  expect(actions.filter((action) => action.startsWith('N'))).toEqual([]);
});

test('it is cut back to the hang of another machine, if that was certain sooner', async () => {
  const document = protocol({
    A: [...count(8, 'c!a'), 'n8 d?answer n0', 'n7 e?skip n0'],
    B: [...count(8, 'c?a'), 'n8 c?a n0'],
    C: ['s e!skip s', 'never d!answer s'],
    ...noise,
  });
  const lines = [...count(8, 'c!a').map((line) => `A ${line}`), ...count(8, 'c?a').map((line) => `B ${line}`)];
  expect(await shortened(document, 'progress', lines, 'machine B')).toEqual({
    verdict: 'refuted',
    part: 'machine A',
    actions: Array(8).fill('A c!a'),
  });
});
