// What a designer's tables show of some claims.
import { describeContent } from '../../checker/index.js';
import type { Claim } from '../../shared/claims.js';
import { possibleHeads } from '../sets/contents.js';
import { Store } from '../sets/store.js';
import type { Finding } from '../certificate/finding.js';
import { nameProof } from '../certificate/name-proof.js';
import type { Invariant, Stage } from '../invariant/invariant.js';
import { emptyChannels } from '../invariant/synchronous.js';
import { Violations } from '../invariant/violations.js';
import { type Goal, goalsOf, isLive } from '../semantics/goal.js';
import { type Projection, wholeProjection } from '../semantics/projection.js';
import { nameContent } from '../semantics/run.js';
import type { Content, StateId, System } from '../semantics/system.js';
import type { Meter } from '../support/budget.js';
import { groupBy } from '../support/group-by.js';
import { completeTable, type Theorem } from './complete.js';
import type { Inconsistency } from './describe-gap.js';
import { lift, liftingOrder } from './lift.js';
import { printStates } from './print.js';
import { EFFORTS, type Family, rankAll, withoutUnsent } from './rank.js';
import { describePart } from './remarks.js';
import { describeEnough } from './skeleton.js';
import { entriesOf, type Section } from './table.js';

/** How one table was completed. `completedBy` is missing if it was consistent as it stood. */
export interface Completed {
  given: number;
  entries: number;
  completedBy?: Theorem;
  checkedBy: '8.5' | '9.4';
  /** If a Thm 8.5 table was lifted to relations (Thm 8.3), how many entries those have. */
  lifted?: number;
  /** Which entries would be enough, in words. */
  enough: string;
}

const NOT_LIFTED =
  'a Thm 8.5 table says nothing of states with messages on the other channels, and Thm 8.3 cannot lift it in this graph; leave the claim out with --claim';

/** Each finding is recorded as soon as it is whole, so that it stands if the work is stopped. */
export class Consequences {
  readonly goals: Goal[];
  readonly findings: Finding[] = [];
  readonly tables: Completed[] = [];
  /** For each goal that no table has settled, the latest objection. */
  readonly open: Map<Goal, string | undefined>;
  /** The claims that a match would prove. */
  private readonly wishes: Set<string>;

  constructor(
    private readonly system: System,
    claims: Claim[],
    private readonly mayLift = true,
  ) {
    this.goals = goalsOf(system, claims);
    this.open = new Map(this.goals.map((goal) => [goal, undefined]));
    this.wishes = new Set(claims.filter(({ kind }) => kind === 'reachable').map(({ name }) => name));
  }

  /** Takes in one table, unless it cannot be completed. */
  draw(section: Section, meter: Meter): Inconsistency | undefined {
    const [store, projection] = [new Store(meter), wholeProjection(this.system, section.synchronous)];
    const given = entriesOf(store, this.system, section);
    const result = completeTable(store, projection, given);
    if (!('entries' in result)) return { store, projection, rows: section.rows, given, gap: result };
    const synchronous = section.synchronous.length > 0;
    const completed: Completed = {
      given: given.length,
      entries: result.entries.length,
      completedBy: result.theorem,
      checkedBy: synchronous ? '8.5' : '9.4',
      enough: describeEnough(projection),
    };
    this.tables.push(completed);

    const family = { projection, store, entries: result.entries };
    const goals = [...this.open.keys()];
    if (!synchronous) return void this.settle(family, goals);
    const beyond = new Set(goals.filter((goal) => !speaksOf(projection, goal)));
    this.settle(
      family,
      goals.filter((goal) => !beyond.has(goal)),
    );
    const order = beyond.size > 0 && this.mayLift ? liftingOrder(projection) : undefined;
    if (!order) {
      for (const goal of beyond) this.open.set(goal, NOT_LIFTED);
      return undefined;
    }
    const entries = lift(store, this.system, result.entries, order);
    completed.lifted = entries.length;
    return void this.settle({ projection: wholeProjection(this.system), store, entries }, [...beyond]);
  }

  private settle(family: Family, goals: Goal[]): void {
    const safety = goals.filter((goal) => !isLive(goal));
    for (const goal of safety) this.open.set(goal, this.objectionTo(family, goal));
    this.record({ ...family, goals: safety.filter((goal) => !this.open.get(goal)) });
    if (safety.length < goals.length) this.rank(withoutUnsent(family), goals.filter(isLive));
  }

  private objectionTo({ projection, store, entries }: Family, goal: Goal): string | undefined {
    const violations = new Violations(goal, projection, store);
    for (const { states, set } of entries) {
      const witness = violations.witness(states, set, () => possibleHeads(store, set, projection.channels.length));
      if (!witness) continue;
      const place = describePlace(projection, states, witness);
      return this.wishes.has(goal.claim)
        ? `the table allows a match at ${place}, but only a run proves this claim; try prove`
        : `the table allows a violation at ${place}`;
    }
    return undefined;
  }

  private rank(family: Family, goals: Goal[]): void {
    const waiting = groupBy(goals, ({ claim }) => claim);
    const stages: Stage[] = [];
    for (const effort of EFFORTS) {
      const before = stages.length;
      for (const [claim, parts] of waiting) {
        const result = rankAll(family, parts, effort);
        if (Array.isArray(result)) {
          for (const stage of result) stages.push(stage);
          waiting.delete(claim);
        } else {
          const { goal, obstacle } = result;
          const place = describePlace(family.projection, obstacle.states, obstacle.content);
          const objection = `no ranks were found over the table that lead ${describeTarget(goal)} from ${place}`;
          for (const part of parts) this.open.set(part, objection);
        }
      }
      // One proof has all the stages so far, and makes the earlier ones needless.
      if (stages.length > before) this.record({ ...family, stages, goals: stages.flatMap((stage) => stage.goals) });
    }
  }

  private record(invariant: Invariant): void {
    if (invariant.goals.length === 0) return;
    this.findings.push({ goals: invariant.goals.map(({ id }) => id), proofs: [nameProof(invariant)] });
    for (const goal of invariant.goals) this.open.delete(goal);
  }
}

/** Whether a table with these synchronous channels holds all the global states that matter to a goal. */
function speaksOf(projection: Projection, goal: Goal): boolean {
  const empty = new Set(emptyChannels(projection, goal));
  return !isLive(goal) && projection.synchronous.every((synchronous, channel) => !synchronous || empty.has(channel));
}

function describePlace(projection: Projection, states: StateId[], content: Content): string {
  return `${printStates(projection, states)}, with channels ${describeContent(nameContent(projection, content))}`;
}

function describeTarget({ part }: Goal): string {
  return part === undefined || part === 'target' ? 'to the target' : `to the target for ${describePart(part)}`;
}
