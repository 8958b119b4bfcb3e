// What the search keeps for a state must not grow with the number of messages that a channel can carry.
import { expect, test, vi } from 'vitest';
import { Store } from '../../generator/sets/store.ts';
import { parse } from '../../generator/index.ts';
import { Conditions } from '../../generator/invariant/conditions.ts';
import { wholeProjection } from '../../generator/semantics/projection.ts';
import { compile, EMPTY } from '../../generator/semantics/system.ts';
import { Meter } from '../../generator/support/budget.ts';
import { scribble } from '../support/scribble.ts';

test('a condition looks only at the heads that it is asked about', () => {
  const messages = Array.from({ length: 1000 }, (_, at) => `m${at} A>B;`);
  const system = compile(parse(scribble(messages.join(' '))).protocol);
  const fits = vi.fn((head: number) => head === EMPTY || head >= 998);
  const condition = new Conditions(wholeProjection(system), new Store(new Meter())).onHead(0, fits);

  expect([EMPTY, 7, 999].map(condition.allows)).toEqual([true, false, true]);
  expect(fits).toHaveBeenCalledTimes(3);
  expect(condition.heads()).toEqual([EMPTY, 998, 999]);
});
