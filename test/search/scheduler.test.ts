import { expect, test } from 'vitest';
import { patient, type Task } from '../../generator/search/schedule/scheduler.ts';
import { Budget } from '../../generator/support/budget.ts';

function watch(refunds: boolean) {
  const budget = new Budget();
  const seen = { begun: 0, ended: 0, outrun: true };
  function* endless(): Task<undefined> {
    seen.begun++;
    try {
      for (; ; yield) {
        budget.work += 10;
        if (refunds) budget.refunded += 10;
      }
    } finally {
      seen.ended++;
    }
  }
  const task = patient(budget, 100, () => seen.outrun, endless);
  const turns = (count: number) => Array.from({ length: count }, () => task.next());
  return { seen, turns };
}

test('a search that is outrun is dropped once its patience is spent, and begins again when it is not', () => {
  const { seen, turns } = watch(false);
  turns(10);
  expect(seen).toMatchObject({ begun: 1, ended: 0 });
  turns(10);
  expect(seen).toMatchObject({ begun: 1, ended: 1 });
  seen.outrun = false;
  turns(50);
  expect(seen).toMatchObject({ begun: 2, ended: 1 });
});

test('a search that keeps proving parts is not dropped', () => {
  const { seen, turns } = watch(true);
  turns(50);
  expect(seen).toMatchObject({ begun: 1, ended: 0 });
});
