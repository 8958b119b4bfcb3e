/** One search has outgrown its share of memory, or one of its steps will not end. The others go on. */
export class Exhausted extends Error {}

/** The deadline has passed. Every search stops. */
export class OutOfTime extends Error {}

const SLICE = 4000;
const POLL = 200_000;
const LONGEST_STEP = 300_000_000;
const SEARCH_BYTES = 256 * 2 ** 20;
const THREAD_BYTES = 512 * 2 ** 20;

/**
 * Counts the work of one thread, in units of roughly 10 ns. Searches take turns by this count, so what they find does
 * not depend on the speed of the machine. Real time and the real heap can only end a search.
 */
export class Budget {
  work = 0;
  /** Work that led to a partial proof, and is not counted against the share of the search that did it. */
  refunded = 0;
  bytes = 0;
  /** Whether some search was dropped for its size. */
  exhausted = false;
  /** Whether the searches were ended for lack of time. */
  late = false;
  sliceStart = 0;
  nextPoll = POLL;

  constructor(public deadline = Infinity) {}

  poll(): void {
    this.nextPoll = this.work + POLL;
    if (Date.now() > this.deadline) throw new OutOfTime();
    if (this.work - this.sliceStart > LONGEST_STEP || (this.work > 10 * POLL && heapRoom() < 0)) throw new Exhausted();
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

  constructor(readonly clock = new Budget()) {}

  spend(work: number): void {
    const { clock } = this;
    clock.work += work;
    if (clock.work > clock.nextPoll) clock.poll();
  }

  /** Whether it is time to let another search run. */
  due(): boolean {
    const { clock } = this;
    if (clock.work - clock.sliceStart < SLICE) return false;
    clock.sliceStart = clock.work;
    return true;
  }

  hold(bytes: number): void {
    this.bytes += bytes;
    this.clock.bytes += bytes;
    if (this.bytes > SEARCH_BYTES || this.clock.bytes > THREAD_BYTES) throw new Exhausted();
  }

  release(): void {
    this.clock.bytes -= this.bytes;
    this.bytes = 0;
  }
}
