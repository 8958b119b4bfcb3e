// Watches for a handler or a test that keeps something outside its machine's state, from one call to the next.
import { type Code, codesOf, type Design, membersOf } from '../design.js';
import { refuse, type Site } from '../site.js';
import { partsOf } from '../values.js';
import { watchGlobals } from './globals.js';
import { type Reach, reachOf } from './reach.js';
import { slotsOf, Snapshot, undoerOf } from './snapshot.js';

const firstPartsOf = (design: Design): object[] => membersOf(design).flatMap(({ initial }) => [...partsOf(initial)]);

export function reachOfDesign(design: Design): Reach {
  const getters = firstPartsOf(design)
    .flatMap(slotsOf)
    .filter((slot) => typeof slot === 'function');
  return reachOf([...codesOf(design).map(({ run }) => run), ...getters]);
}

/** In the same order for every copy of a model. Where the reach is partial, any part of a first state may be in it. */
export function constantsOf(design: Design, { objects, partial }: Reach): object[] {
  return [...objects, ...(partial ? firstPartsOf(design) : [])];
}

export class Watch {
  readonly reach: Reach;
  /** The variables from outside that one function assigns to and one uses. */
  readonly variables: string[];
  /** Puts the objects back as they were before the first call. */
  readonly undoWrites: () => void;
  private readonly codes: Code[];
  private readonly snapshot: Snapshot;
  private readonly changedGlobal = watchGlobals();
  private sawWrite = false;

  constructor(design: Design) {
    this.codes = codesOf(design);
    this.reach = reachOfDesign(design);
    this.snapshot = new Snapshot(this.reach.objects);
    this.undoWrites = undoerOf(this.reach.objects);

    const facts = [...this.reach.functions.values()];
    const read = new Set(facts.flatMap(({ reads }) => [...reads]));
    this.variables = [...new Set(facts.flatMap(({ writes }) => [...writes]))].filter((name) => read.has(name));
  }

  /** To be called between calls of the author's code, since a later call may undo a write. */
  poll(): void {
    this.sawWrite ||= this.snapshot.poll();
  }

  /** Whether some call so far may have left something behind for a later one. */
  isSuspicious(): boolean {
    return this.sawWrite || this.variables.length > 0 || this.reach.partial || this.snapshot.hasChanged();
  }

  /** Nothing can make the globals afresh, so a write to one cannot be cleared. */
  requireGlobalsUnchanged(): void {
    const name = this.changedGlobal();
    if (name === undefined) return;
    const site = this.siteThat((code) => String(code.run).includes(name.split('.').at(-1)!));
    refuse(`this writes to the global ${name}; keep everything in the state`, site);
  }

  /** The line of a handler that assigns to a variable. */
  writerOf(name: string): Site {
    return this.siteThat(({ run }) => this.reach.functions.get(run)?.writes.has(name) === true);
  }

  /** Whether a handler, or a helper that it may call, has a statement that could throw a step away. */
  mayDiscard({ run }: Code): boolean {
    const isOtherHandler = (code: object): boolean => code !== run && this.codes.some((other) => other.run === code);
    return [...this.reach.functions].some(([code, { discards }]) => discards && !isOtherHandler(code));
  }

  /** The work may be done in a helper, and then any handler has to stand for it. */
  private siteThat(fits: (code: Code) => boolean): Site {
    return (this.codes.find(fits) ?? this.codes[0]).site;
  }
}
