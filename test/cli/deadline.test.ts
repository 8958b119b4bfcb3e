import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Deadline } from '../../generator/cli/runner/deadline.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** The second at which a task with 40 s is ended, if it does these things at these seconds. */
function endOf(...events: [number, 'extend' | 'withdrawExtension'][]): number | undefined {
  vi.setSystemTime(0);
  let end: number | undefined;
  const deadline = new Deadline(40, 0, () => (end ??= Math.round(Date.now() / 1000)));
  for (const [second, event] of events) setTimeout(() => deadline[event](), 1000 * second);
  vi.runAllTimers();
  return end;
}

test('a search is ended when it is a tenth late', () => {
  expect(endOf()).toBe(44);
  expect(endOf([10, 'extend'], [12, 'withdrawExtension'])).toBe(44);
});

test('a task that is saving a verdict may finish that, though not for ever', () => {
  expect(endOf([38, 'extend'], [55, 'withdrawExtension'])).toBe(56);
  expect(endOf([38, 'extend'])).toBe(80);
});
