// Numbers for sequences of what a role does. Equal sequences get the same number, however they were put together.
import type { Source } from './source.js';

/** The empty sequence. */
export const NO_COURSE = 0;

/** The cost of copying a step, where that of passing over a message is 1. */
const STEP_VISITS = 10;

export class Courses {
  private readonly numbers = new Map<string, number>();
  /** For each sequence that is not empty, its last step and the sequence before that. */
  private readonly parts = new Map<number, { before: number; step: string }>();

  constructor(private readonly source: Source) {}

  /** The sequence of one step. */
  of(step: string): number {
    return this.extend(NO_COURSE, step);
  }

  join(first: number, second: number): number {
    const steps: string[] = [];
    for (let part = this.parts.get(second); part; part = this.parts.get(part.before)) steps.push(part.step);
    this.source.spend('visits', STEP_VISITS * (steps.length - 1));
    return steps.reduceRight((course, step) => this.extend(course, step), first);
  }

  private extend(before: number, step: string): number {
    const key = `${before} ${step}`;
    if (!this.numbers.has(key)) {
      const number = this.numbers.size + 1;
      this.numbers.set(key, number);
      this.parts.set(number, { before, step });
    }
    return this.numbers.get(key)!;
  }
}
