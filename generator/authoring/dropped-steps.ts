// Steps do not change, so a call whose result is thrown away would vanish from the protocol. This finds such a call.
import type { Code } from './design.js';
import type { Watch } from './purity/watch.js';
import { framesOf, refuse, type Site } from './site.js';
import type { Answer, Operation } from './step.js';

const ADVICE = 'each call gives a new step, so chain them and return the last: return step.set(...).send(...)';

/** The operations of one handler, each with whether some call has returned it. */
type Uses = { traces: boolean; operations: Map<string, { operation: Operation; returned: boolean }> };

export class DroppedSteps {
  private readonly uses = new Map<Code, Uses>();

  constructor(private readonly watch: Watch) {}

  /**
   * Only a stack trace tells a branch that lacks its `return` from another that builds a like step. That is slow, so it
   * is taken only where the text has a statement that could be the slip.
   */
  needsTraces(code: Code): boolean {
    if (!this.uses.has(code)) this.uses.set(code, { traces: this.watch.mayDiscard(code), operations: new Map() });
    return this.uses.get(code)!.traces;
  }

  note(code: Code, { call, plans, waits }: Answer): void {
    const { operations } = this.uses.get(code)!;
    for (const operation of call.built) {
      const key = operation.text + operation.trace;
      if (operations.get(key)?.returned) continue;
      const isIn = (built: readonly Operation[]): boolean =>
        operation.method === 'ignore' ? built.length === 0 : built.includes(operation);
      const returned = operation.method === 'wait' ? waits : plans.some(({ built }) => isIn(built));
      operations.set(key, { operation, returned });
    }
  }

  requireNone(): void {
    for (const [{ title, site }, { operations }] of this.uses) {
      const all = [...operations.values()];
      const dropped = all.find(({ returned }) => !returned)?.operation;
      if (!dropped) continue;
      const used = all.filter(({ returned }) => returned).flatMap(({ operation }) => framesOf(operation.trace));
      refuse(`${title} never returns the step that ${dropped.text} gives; ${ADVICE}`, lineOf(dropped, used, site));
    }
  }
}

/** A helper may build the step for several callers, so the line to blame is the first that no returned step has passed. */
function lineOf({ trace }: Operation, used: Site[], handler: Site): Site {
  const all = framesOf(trace);
  const frames = all.slice(0, all.findLastIndex(({ file }) => file === handler.file) + 1);
  const isUsed = ({ file, line }: Site): boolean => used.some((other) => other.file === file && other.line === line);
  return frames.find((frame) => !isUsed(frame)) ?? frames[0] ?? handler;
}
