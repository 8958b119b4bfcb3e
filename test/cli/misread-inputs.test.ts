// Small inputs that are easy to misread. Each stands for a kind of fault, whose other cases are tested beside its code.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, workspace } from '../support/cli.ts';

test.each([
  ['duplicating-bounded.mjs', 1, /refuted +server.charged-in-range/],
  ['duplicating-bounded.mjs --set capacity=2 --set most=5', 1, /refuted +server.charged-in-range/],
  ['json-default.mjs', 1, /refuted +few/],
  ['builtin-default.ts', 0, /proved +few/],
  ['stale-build.ts', 1, /refuted +few/],
  ['identity-constant.ts', 1, /refuted +no-job-twice/],
  ['key-order.ts', 1, /refuted +y-is-first/],
  ['getter.ts', 1, /refuted +never-put-when-full/],
  ['missing-return.ts', 2, /missing-return.ts:9: go never returns/],
  ['closure-flag.ts', 2, /closure-flag.ts:7: this answers differently/],
  ['range-not-a-number.ts', 1, /refuted +a.n-in-range/],
  ['sloppy-mutation.ts', 2, /sloppy-mutation.ts:8: this changes a state/],
  ['message-named-nothing.ts', 1, /refuted +no-unexpected-message/],
  ['late-claim.ts', 2, /late-claim.ts:7: a model cannot be async/],
  ['internal-error.json --claim never-stuck', 0, /proved +never-stuck/],
  ['annotation.nuscr', 0, /proved +deadlock-free/],
  ['merge-send.nuscr', 0, /proved +deadlock-free/],
  ['unguarded-loop.nuscr --strict', 2, /unguarded-loop.nuscr:\d+:\d+: .*loop/],
  ['star-state.fsa', 0, /proved +deadlock-free/],
])('prove %s exits with %i', (command, exit, expected) => {
  const w = workspace();
  w.copy(join(ROOT, 'test/fixtures/faults'), '.');
  const { status, stdout, stderr } = w.fifocert('prove', ...command.split(' '));
  expect(stdout + stderr).toMatch(expected);
  expect(status).toBe(exit);
});
