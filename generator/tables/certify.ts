import { describeContent } from '../../checker/index.js';
import { selectClaims } from '../../shared/claims.js';
import { possibleHeads } from '../automata/contents.js';
import { Store } from '../automata/store.js';
import { assemble } from '../certificate/assemble.js';
import type { Finding } from '../certificate/finding.js';
import { sealWhatFits } from '../certificate/fit.js';
import { nameProof } from '../certificate/name-proof.js';
import { undecided } from '../certificate/read.js';
import { certificateText } from '../certificate/text.js';
import { type ModelLike, toModel } from '../formats/model.js';
import type { Entry } from '../invariant/invariant.js';
import { emptyChannels } from '../invariant/synchronous.js';
import { Violations } from '../invariant/violations.js';
import { type Goal, goalsOf } from '../model/goal.js';
import { type Projection, wholeProjection } from '../model/projection.js';
import { nameContent } from '../model/run.js';
import { compile, type System } from '../model/system.js';
import { type ProveOptions, type ProveResult, seal } from '../prove.js';
import { Allowance, Stopped } from '../support/allowance.js';
import { validateCall } from '../support/options.js';
import { completeTable, type Theorem } from './complete.js';
import { describeGap, type Inconsistency, type TableGap } from './describe-gap.js';
import { readTable } from './parse.js';
import { printStates } from './print.js';
import { describeEnough } from './skeleton.js';
import { entriesOf, type Section, type Table } from './table.js';

export type { TableGap };

/** How one table was completed. `completedBy` is missing if it was consistent as it stood. */
export interface Completed {
  given: number;
  entries: number;
  completedBy?: Theorem;
  checkedBy: '8.5' | '9.4';
  /** Which entries would be enough, in words. */
  enough: string;
}

export type CertifyResult = (ProveResult & { tables: Completed[]; gap?: undefined }) | { gap: TableGap };

/** A table that is still to be read, within the time-out. `file` names it in errors. */
export interface TableText {
  file: string;
  text: string | Uint8Array;
}

/** The share of the time for reading and completing the tables. The rest is for the checker. */
const COMPLETING = 0.8;

/**
 * Completes a designer's table and has the checker judge the result. A claim is `unknown`, with a note, if the table does
 * not exclude its violations, or if time, memory or a limit of the checker runs out first.
 */
export async function certify(
  source: ModelLike,
  input: Table | TableText | string,
  options: ProveOptions = {},
): Promise<CertifyResult> {
  const { limits, timeout, signal, onProgress } = validateCall(source, options);
  const whole = Allowance.of(timeout);
  const completing = whole.part(COMPLETING);
  const model = toModel(source);
  const system = compile(model.protocol);
  const claims = selectClaims(model.protocol, options.claims, options.all);
  const names = claims.map(({ name }) => name);
  const goals = goalsOf(system, claims);
  const given = typeof input === 'string' ? { file: 'table', text: input } : input;
  const table =
    'sections' in given
      ? given
      : completing.attempt((meter) => readTable(given.text, system, given.file, limits, meter));
  const sections = table instanceof Stopped ? [] : table.sections;
  let unfinished = table instanceof Stopped ? stoppedNote(table, given.file) : undefined;

  const findings: Finding[] = [];
  const tables: Completed[] = [];
  // For each goal that no table has excluded, the latest objection.
  const open = new Map<Goal, string | undefined>(goals.map((goal) => [goal, undefined]));
  for (const section of sections) {
    await new Promise(setImmediate);
    signal?.throwIfAborted();
    const allowance = completing.part(1);
    const result = allowance.attempt((meter) => completeSection(new Store(meter), system, section, [...open.keys()]));
    if (result instanceof Stopped) {
      unfinished = stoppedNote(result, `${given.file}:${section.line}`);
      if (completing.secondsLeft === 0) break;
      continue;
    }
    if ('gap' in result) return { gap: describeGap(result, given.file, allowance) };
    findings.push(result.finding);
    tables.push(result.completed);
    for (const [goal, objection] of result.objections) {
      if (objection) open.set(goal, objection);
      else open.delete(goal);
    }
    onProgress?.({ settled: tables.length, total: sections.length, states: 0, bound: 0 });
  }

  const { sealed, shortfall } = sealWhatFits(
    assemble(system, goals, findings),
    (part) => seal(model, part, names, limits),
    whole,
  );
  const empty = assemble(system, goals, []);
  const result: ProveResult = sealed ?? {
    claims: claims.map(({ name, kind }) => undecided(name, kind)),
    certificate: empty,
    text: certificateText(empty),
  };
  const notes = new Map([...open].reverse().map(([{ claim }, objection]) => [claim, unfinished ?? objection]));
  for (const claim of result.claims) if (claim.verdict === 'unknown') claim.note = notes.get(claim.name) ?? shortfall;
  return { ...result, tables };
}

function stoppedNote({ lacking, reason }: Stopped, place: string): string {
  return `${reason} on ${place}; try ${lacking === 'time' ? 'a longer --timeout, or ' : ''}simpler expressions`;
}

interface Consistent {
  completed: Completed;
  finding: Finding;
  /** For each goal, why the table does not exclude it, unless it does. */
  objections: Map<Goal, string | undefined>;
}

function completeSection(store: Store, system: System, section: Section, goals: Goal[]): Consistent | Inconsistency {
  const projection = wholeProjection(system, section.synchronous);
  const given = entriesOf(store, system, section);
  const result = completeTable(store, projection, given);
  if (!('entries' in result)) return { store, projection, rows: section.rows, given, gap: result };
  const { entries, theorem } = result;
  const objections = new Map(goals.map((goal) => [goal, objectionTo(store, projection, entries, goal)]));
  const excluded = goals.filter((goal) => !objections.get(goal));
  const proofs = excluded.length > 0 ? [nameProof({ projection, store, entries, goals: excluded })] : [];
  const completed: Completed = {
    given: given.length,
    entries: entries.length,
    completedBy: theorem,
    checkedBy: section.synchronous.length > 0 ? '8.5' : '9.4',
    enough: describeEnough(projection),
  };
  return { completed, finding: { goals: excluded.map(({ id }) => id), proofs }, objections };
}

function objectionTo(store: Store, projection: Projection, entries: Entry[], goal: Goal): string | undefined {
  const empty = new Set(emptyChannels(projection, goal));
  if (projection.synchronous.some((synchronous, channel) => synchronous && !empty.has(channel))) {
    return 'a Thm 8.5 table says nothing of violations with messages on the other channels; leave it out with --claim';
  }
  const violations = new Violations(goal, projection, store);
  for (const { states, set } of entries) {
    const witness = violations.witness(states, set, () => possibleHeads(store, set, projection.channels.length));
    if (witness)
      return `the table allows a violation at ${printStates(projection, states)}, with channels ${describeContent(nameContent(projection, witness))}`;
  }
  return undefined;
}
