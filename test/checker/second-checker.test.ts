// A sample of `npm run bench:second`.
import { expect, test } from 'vitest';
import { RULES } from '../../checker/index.ts';
import { workspace } from '../support/cli.ts';
import { Random } from '../support/random.ts';
import { compareUntil } from './second/compare.ts';
import { Tally } from './second/tally.ts';

const [LEAST, MOST] = [1500, 15_000];

test('a second checker, written from the docs, agrees on altered certificates', async () => {
  const [tally, random] = [new Tally(workspace().folder), new Random(1)];
  // The agreement would mean little for a rule that no case uses, or that is never broken, so it goes on until all are.
  const isUntried = (rule: string) => tally.countOf('accepted', rule) === 0 || tally.countOf('rejected', rule) === 0;
  for (let count = LEAST; count <= MOST && RULES.some(isUntried); count += 500)
    await compareUntil(count, random, tally);

  expect([...tally.disagreements]).toEqual([]);
  expect(RULES.filter(isUntried)).toEqual([]);
});
