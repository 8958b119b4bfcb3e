// The benchmark's families say what it takes them to say, in both languages.
import { describe, expect, test } from 'vitest';
import { prove } from '../../generator/prove.ts';
import { TEXTBOOK } from '../bench/textbook/families.ts';
import { protocolOf, shuffled } from '../bench/textbook/protocols.ts';
import { compile, search } from '../bench/textbook/spin.ts';
import { workspace } from '../support/cli.ts';
import { HAS_SPIN } from '../support/spin.ts';

describe.each([
  ['token-ring', 3, 'proved'],
  ['directory', 3, 'proved'],
  ['directory-bug', 3, 'refuted'],
  ['paxos', 2, 'proved'],
  ['paxos-bug', 2, 'refuted'],
  ['paxos-three', 1, 'proved'],
  ['raft', 3, 'proved'],
  ['raft-bug', 3, 'refuted'],
  ['hops', 2, 'proved'],
  ['selective-repeat', 2, 'proved'],
  ['selective-repeat-bug', 2, 'refuted'],
])('%s %i', (name, n, verdict) => {
  const family = TEXTBOOK[name];

  test(`is never stuck, and its safety claim is ${verdict}`, async () => {
    const document = shuffled(await protocolOf(family, n, workspace().folder), 1);
    const { claims } = await prove(document, { threads: false });
    const verdicts = Object.fromEntries(claims.map((claim) => [claim.name, claim.verdict]));
    expect(verdicts).toEqual({ 'never-stuck': 'proved', [family.safety]: verdict });
  });

  test.runIf(HAS_SPIN)('SPIN agrees', () => {
    const { folder } = workspace();
    compile(family.promela(n, verdict === 'refuted'), folder, ['-O0']);
    expect(search(folder, { hash: 18, depth: 1000 }).verdict).toBe(verdict);
  });
});
