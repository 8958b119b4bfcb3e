// A short run of what `npm run fuzz` does at length.
import { expect, test } from 'vitest';
import { forSeeds } from '../support/random.ts';
import { targets } from './targets.ts';

test.each(Object.entries(await targets(80)))('%s', async (_, target) => {
  const outcomes = new Set<boolean>();
  await forSeeds(1000, (random) => void outcomes.add(target(random)));
  expect(outcomes).toEqual(new Set([true, false]));
});
