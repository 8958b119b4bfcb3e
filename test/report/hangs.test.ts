import { expect, test } from 'vitest';
import { toModel } from '../../generator/formats/model.ts';
import { prove } from '../../generator/index.ts';
import { overApproximate } from '../../generator/diagnosis/over-approximation.ts';
import { reachabilityFrom } from '../../generator/diagnosis/reachability.ts';
import { describeClaim } from '../../generator/render/verdicts.ts';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { protocol, range } from '../support/build.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol2 } from '../support/random.ts';

async function shown(document: ProtocolDocument, claim: string) {
  const model = toModel({ ...document, version: 2 });
  const [result] = (await prove(model, { claims: [claim] })).claims;
  return describeClaim(model.protocol, result).map((line) => line.trim());
}

/** What follows the last global state. */
async function explained(document: ProtocolDocument, claim: string) {
  const lines = await shown(document, claim);
  return lines.slice(lines.findIndex((line) => line.startsWith('channels:')) + 1);
}

test('two machines wait for each other while a third loops', async () => {
  const document = protocol({ A: ['s ba?x t', 't ab!y s'], B: ['s ab?y t', 't ba!x s'], Clock: ['s s'] });
  expect(await explained(document, 'progress')).toEqual([
    'hang:      from here on, A can never move',
    'A waits for x on ba',
    'B waits for y on ab',
    'cause:     a circle of waits: A waits for B, which waits for A',
    'meanwhile: every run ends up going round in circles, with moves of Clock',
    'one circle: Clock -> s',
  ]);
});

test('a full channel is named with its capacity', async () => {
  const machines = { A: ['s c!m t', 't c!m u', 'u d!go end'], B: ['s d?go t', 't c?m t'] };
  expect(await explained(protocol(machines, { capacity: { c: 1 } }), 'never-stuck')).toEqual([
    'violation: no machine can move',
    'A waits to send m on c, which is full (capacity 1)',
    'B waits for go on d',
    'cause:     a circle of waits: A waits for B, which waits for A',
  ]);
});

test('a handshake is one row, and a machine is not its own partner', async () => {
  const machines = { A: ['s c!m t', 't c!m end', 't c?m end'], B: ['s c?m end'] };
  expect((await shown(protocol(machines, { capacity: { c: 0 } }), 'never-stuck')).slice(1)).toEqual([
    'A         B',
    '1-2  o- !m --->o         A: s -> t and B: s -> end, on c',
    'machines:  A=t, B=end',
    'channels:  all empty',
    'violation: no machine can move',
    'A waits to send m on c, which has no buffer, or for m on c',
    'cause:     nobody else will take m from c: B has finished',
    'nobody else will send m on c again: no other machine has such a move',
  ]);
});

test('a machine that retries waits for an answer that was lost', async () => {
  const machines = { A: ['s up!ask s', 's down?ok end'], B: ['s up?ask t', 't down!ok done', 'done up?ask done'] };
  expect(await explained(protocol(machines, { lossy: ['down'], final: { B: ['done'] } }), 'progress')).toEqual([
    'hang:      from here on, A can neither receive nor finish',
    'A will never get ok on down',
    'cause:     nobody will send ok on down again (step 3 lost it): B does so only in state t, and cannot get there from done',
    'meanwhile: A can still move, but that does not help',
  ]);
});

test('a message that nobody takes', async () => {
  const document = protocol({ A: ['s c!odd t', 't c!even t'], B: ['s c?even s'] });
  expect((await explained(document, 'eventual-reception')).slice(0, 2)).toEqual([
    'hang:      odd stays at the head of c for ever',
    'cause:     nobody will take odd from c: no machine has such a move',
  ]);
  expect(await explained(document, 'no-unexpected-message')).toEqual([
    'violation: in state s, B takes only even on c, but odd comes first',
  ]);
});

test('machines that answer each other for ever never finish', async () => {
  const machines = { A: ['s c!no t', 't d?no s'], B: ['s c?no t', 't d!no s'] };
  expect(await explained(protocol(machines, { final: { A: ['t'], B: ['s'] } }), 'can-finish')).toEqual([
    'hang:      from here on, the machines are never all final with all channels empty',
    'meanwhile: every run ends up going round in circles, with moves of A and B',
    'one circle: A !no, B ?no, B !no, A ?no',
  ]);
});

test('a state that can no longer be reached is named', async () => {
  const claims = [{ name: 'home', canAlwaysReach: [{ states: { A: 's' } }] }];
  const document = protocol({ A: ['s t', 't c?back s'] }, { claims });
  expect(await explained(document, 'home')).toEqual([
    'hang:      from here on, no state matches the claim',
    'A can never be in s',
    'A waits for back on c',
    'cause:     nobody will send back on c: no machine has such a move',
    'meanwhile: no machine can move',
  ]);
});

test('a long circle is abridged', async () => {
  const ring = range(30).map((at) => [`M${at}`, [`s c${at}?m t`, `t c${(at + 29) % 30}!m s`]]);
  const lines = await explained(protocol(Object.fromEntries(ring)), 'deadlock-free');
  expect(lines.slice(-2)).toEqual([
    'and 24 more',
    'cause:     a circle of 30 waits: M0 waits for M1, which waits for M2, and so on to M29, which waits for M0',
  ]);
});

test('a proved reachable has a run that is no violation, and a refuted one has no run', async () => {
  const claims = ['t', 'u'].map((state) => ({ name: state, reachable: [{ states: { A: state } }] }));
  const document = protocol({ A: ['s t', 't c?m u'] }, { claims });
  expect(await explained(document, 't')).toEqual(['reached:   the claim asks for this (alternative 1): A is in t']);
  expect(await shown(document, 'u')).toEqual(['refuted  u: no run reaches it']);
});

test('no move that a run can still make is taken to be impossible', () =>
  forSeeds(200, (random) => {
    const document = randomProtocol2(random);
    const [plain, { protocol }] = [new Plain(document), toModel(document)];
    const start = random.pick(plain.search(30, []).reached);
    const words = document.channels.map(({ name }, at): [string, string[]] => [name, start.queues[at]]);
    const named = {
      states: new Map(document.machines.map(({ name }, at) => [name, start.states[at]])),
      words: new Map(words.filter(([, word]) => word.length > 0)),
    };
    const made = plain.search(60, [], [start]).reached.flatMap((global) =>
      document.machines.flatMap(({ name }, at) => {
        const steps = protocol.machines.get(name)!.states.get(global.states[at])!;
        return steps.filter((step) => plain.after(global, at, step).length > 0);
      }),
    );
    const answers = [
      overApproximate(protocol, named, () => false),
      reachabilityFrom(protocol, named, () => false).possible,
    ];
    for (const possible of answers) expect(made.filter((step) => !possible.has(step))).toEqual([]);
  }));

test('every refutation of a random protocol is put into words', () =>
  forSeeds(25, async (random) => {
    const model = toModel(randomProtocol2(random, true));
    for (const claim of (await prove(model)).claims.filter(({ verdict }) => verdict === 'refuted')) {
      const text = describeClaim(model.protocol, claim).join('\n');
      expect(text).toMatch(claim.kind === 'reachable' ? /^[^\n]*$/ : /\n {4}(violation|hang): /);
      expect(text).not.toContain('undefined');
    }
  }));
