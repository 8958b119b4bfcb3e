// When a task that is late is ended.

/** The share of its budget by which a task may be late. */
const GRACE = 0.1;
/** The same for a task that is checking and saving a verdict. On a busy machine, that takes longer than was kept for it. */
const GRACE_TO_SAVE = 1;
/** Milliseconds that every task gets, so that the smallest budget still ends with a list of claims. */
const LEAST_TIME = 750;
/** A timer for longer than this fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export class Deadline {
  /** When the task should end by itself. */
  readonly due: number;
  private readonly usual: number;
  private readonly extended: number;
  private current = 0;
  private timer: NodeJS.Timeout | undefined;

  /** The budget of `seconds` began at `since`. Starting up is charged at most half of it. */
  constructor(
    seconds: number,
    since: number,
    private readonly onLate: () => void,
  ) {
    const budget = 1000 * seconds;
    this.due = Math.max(since, Date.now() - budget / 2) + budget;
    this.usual = Math.max(this.due + GRACE * budget, Date.now() + LEAST_TIME);
    this.extended = Math.max(this.due + GRACE_TO_SAVE * budget, this.usual + LEAST_TIME);
    this.endAt(this.usual);
  }

  extend(): void {
    this.endAt(this.extended);
  }

  /** A task that has used its extension still gets a moment to finish by itself. */
  withdrawExtension(): void {
    if (this.current !== this.extended) return;
    this.endAt(Math.min(Math.max(this.usual, Date.now() + LEAST_TIME), this.extended));
  }

  cancel(): void {
    clearTimeout(this.timer);
  }

  private endAt(time: number): void {
    this.cancel();
    this.current = time;
    const delay = time - Date.now();
    if (delay > LONGEST_TIMER) return;
    // Reports that are waiting come first: this process may have been held up, printing to a slow reader.
    const expire = (): void => void setImmediate(() => this.current === time && this.onLate());
    this.timer = setTimeout(expire, Math.max(0, delay));
  }
}
