// A sample of `npm run bench:second`.
import { expect, test } from 'vitest';
import { RULES } from '../../checker/index.ts';
import { workspace } from '../support/cli.ts';
import { Random } from '../support/random.ts';
import { compareUntil } from './second/compare.ts';
import { Tally } from './second/tally.ts';

test('a second checker, written from the docs, agrees on altered certificates', async () => {
  const tally = new Tally(workspace().folder);
  await compareUntil(1500, new Random(1), tally);
  expect([...tally.disagreements]).toEqual([]);

  // The agreement would mean little for a rule that no case uses, or that is never broken.
  const isUntried = (rule: string) => tally.countOf('accepted', rule) === 0 || tally.countOf('rejected', rule) === 0;
  expect(RULES.filter(isUntried)).toEqual([]);
});
