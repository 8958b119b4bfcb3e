/** One search has outgrown its share of memory or of the stack, or one of its steps will not end. The others go on. */
export class Exhausted extends Error {}

/** The deadline has passed. Every search stops. */
export class OutOfTime extends Error {}

/** Whether the system or V8 has refused memory. V8 tells its own limits from other RangeErrors only in words. */
export function isOutOfMemory(error: unknown): boolean {
  return (
    error instanceof RangeError && /maximum size|string length|allocation failed|out of memory/i.test(error.message)
  );
}

/** Whether an error is a limit on memory or on the stack, rather than a fault. */
export function isExhaustion(error: unknown): boolean {
  const isStackFull = error instanceof RangeError && /call stack/.test(error.message);
  return error instanceof Exhausted || isOutOfMemory(error) || isStackFull;
}

/** The work of one turn, between two looks at the clock, and of one step that is taken never to end. */
const SLICE = 4000;
const POLL = 200_000;
const LONGEST_STEP = 300_000_000;
/** Asking for the size of the heap loads a module, which a short run can do without. */
const POLLS_BEFORE_HEAP = 10;
/** Of the 984 KiB that V8 has by default. The rest is for the callers, and for compiling at the deepest point. */
const STACK_BYTES = 840 * 2 ** 10;

/** The bytes that one search may hold, and all searches of a thread together. The second has few, and large ones. */
export const MEMORY = {
  main: { search: 256 * 2 ** 20, thread: 384 * 2 ** 20 },
  second: { search: 704 * 2 ** 20, thread: 768 * 2 ** 20 },
};

/**
 * Counts the work of one thread, in units of roughly 10 ns. Searches take turns by this count, so what they find does
 * not depend on the speed of the machine. Real time and the real heap can only end a search.
 */
export class Budget {
  work = 0;
  /** Work that led to a partial proof, and is not counted against the share of the search that did it. */
  refunded = 0;
  /** The part of `work` that searches let pass while they waited. */
  idled = 0;
  bytes = 0;
  /** The most that `bytes` has been since this was last reset. */
  peakBytes = 0;
  /** Whether some search was dropped for its size. */
  exhausted = false;
  /** Why searches were dropped, or their findings refused, through faults of their own. */
  readonly faults = new Set<string>();
  /** Whether the searches were ended for lack of time. */
  late = false;
  sliceStart = 0;
  nextPoll = POLL;
  /** The bytes of stack that recursions hold. None of them yields or catches, so an error unwinds them all. */
  stack = 0;
  private ticks = 0;
  private polls = 0;

  constructor(
    public deadline = Infinity,
    readonly memory = MEMORY.main,
  ) {}

  poll(): void {
    this.nextPoll = this.work + POLL;
    this.checkClockAndHeap();
    if (this.work - this.sliceStart > LONGEST_STEP) this.exhaust();
  }

  /** Lets counted time pass. */
  idle(work: number): void {
    this.work += work;
    this.idled += work;
    this.sliceStart = this.work;
  }

  /** Keeps the deadline and the heap in view during steps that are not charged to any search's share. */
  tick(steps: number): void {
    this.ticks += steps;
    if (this.ticks < POLL) return;
    this.ticks = 0;
    this.checkClockAndHeap();
  }

  checkDeadline(): void {
    if (Date.now() <= this.deadline) return;
    this.stack = 0;
    throw new OutOfTime();
  }

  /** Ends the search that is running. */
  exhaust(): never {
    this.stack = 0;
    throw new Exhausted();
  }

  private checkClockAndHeap(): void {
    this.checkDeadline();
    if (++this.polls >= POLLS_BEFORE_HEAP && heapRoom() < 0) this.exhaust();
  }
}

/** Bytes that the heap can still give, with a margin for the collector and the final check. */
export function heapRoom(): number {
  const v8 = process.getBuiltinModule('node:v8');
  const youngGeneration = 48 * 2 ** 20;
  const old = v8.getHeapSpaceStatistics().filter(({ space_name: name }) => name !== 'new_space');
  const used = old.reduce((sum, space) => sum + space.space_used_size, 0);
  return 0.6 * (v8.getHeapStatistics().heap_size_limit - youngGeneration) - used;
}

/** The work and the memory of one search. */
export class Meter {
  private bytes = 0;

  constructor(readonly budget = new Budget()) {}

  spend(work: number): void {
    const { budget } = this;
    budget.work += work;
    if (budget.work > budget.nextPoll) budget.poll();
  }

  tick(steps: number): void {
    this.budget.tick(steps);
  }

  /** Enters one level of a recursion whose depth the input decides. `ascend` leaves it. */
  descend(bytes: number): void {
    this.budget.stack += bytes;
    if (this.budget.stack > STACK_BYTES) this.budget.exhaust();
  }

  ascend(bytes: number): void {
    this.budget.stack -= bytes;
  }

  /** Whether it is time to let another search run. */
  due(): boolean {
    const { budget } = this;
    if (budget.work - budget.sliceStart < SLICE) return false;
    budget.sliceStart = budget.work;
    return true;
  }

  hold(bytes: number): void {
    this.bytes += bytes;
    this.budget.bytes += bytes;
    if (this.budget.bytes > this.budget.peakBytes) this.budget.peakBytes = this.budget.bytes;
    if (this.bytes > this.budget.memory.search || this.budget.bytes > this.budget.memory.thread) this.budget.exhaust();
  }

  /** A typed array that takes the place of one which is `growth` bytes smaller. */
  allocate<T>(Kind: new (length: number) => T, length: number, growth: number): T {
    this.hold(growth);
    try {
      return new Kind(length);
    } catch (error) {
      // There is no asking beforehand whether the system has the memory.
      if (error instanceof RangeError && length >= 0) this.budget.exhaust();
      throw error;
    }
  }

  release(): void {
    this.budget.bytes -= this.bytes;
    this.bytes = 0;
  }
}
