import type { Code } from '../design.js';

/** The calls on other variants that each call on stored values pays for. */
const EARNED_PER_CALL = 8;

/** Limits the work on variants, of which n keys in any order make n! for one state. */
export class CallLimit {
  /** The first function that could not be tried on all variants. */
  unsure?: Code;

  constructor(private left: number) {}

  earn(): void {
    this.left += EARNED_PER_CALL;
  }

  /** Whether one more call of this function may be made. */
  spend(code: Code): boolean {
    if (this.left <= 0) {
      this.unsure ??= code;
      return false;
    }
    this.left--;
    return true;
  }
}
