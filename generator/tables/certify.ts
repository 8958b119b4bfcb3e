import { describeContent, describeStep, type GlobalState } from '../../checker/index.js';
import { selectClaims } from '../../shared/claims.js';
import type { Step } from '../../shared/documents.js';
import { possibleHeads } from '../automata/contents.js';
import type { ContentSet, Store } from '../automata/store.js';
import { assemble } from '../certificate/assemble.js';
import { nameProof } from '../certificate/name-proof.js';
import { type Goal, goalsOf } from '../model/goal.js';
import { nameContent, nameStates, nameSteps } from '../model/run.js';
import { compile } from '../model/system.js';
import { Violations } from '../invariant/violations.js';
import { type Projection, wholeProjection } from '../model/projection.js';
import { validateCall } from '../support/options.js';
import { type ModelLike, toModel } from '../formats/model.js';
import { type ProveOptions, type ProveResult, seal } from '../prove.js';
import type { Finding } from '../certificate/finding.js';
import type { Entry } from '../invariant/invariant.js';
import { emptyChannels } from '../invariant/synchronous.js';
import { completeTable, type Gap, repair, type Theorem } from './complete.js';
import { withinLimits } from '../automata/limited.js';
import { parseTable } from './parse.js';
import { printProducts, printStates } from './print.js';
import { Simplifier } from './simplify.js';
import { describeEnough } from './skeleton.js';
import { type Section, setOf, type Table } from './table.js';

/** How one table was completed. `completedBy` is missing if it was consistent as it stood. */
export interface Completed {
  given: number;
  entries: number;
  completedBy?: Theorem;
  checkedBy: '8.5' | '9.4';
  /** Which entries would be enough, in words. */
  enough: string;
}

/** Why a table cannot be extended: from `from`, the `moves` lead to `to`, which its entry lacks. */
export interface TableGap {
  /** The line of the entry, if the table has one. */
  line?: number;
  /** What the entry lacks, as an expression. */
  missing: string;
  /** If one was found, an expression that makes the table consistent when it is added to the entry. */
  repair?: string;
  from: GlobalState;
  moves: Step[];
  to: GlobalState;
  /** The same in words, a line at a time. */
  explanation: string[];
}

export type CertifyResult = (ProveResult & { tables: Completed[]; gap?: undefined }) | { gap: TableGap };

/** Completes a designer's table and has the checker judge the result. A claim that it does not exclude is `unknown`. */
export async function certify(
  source: ModelLike,
  input: Table | string,
  options: ProveOptions = {},
): Promise<CertifyResult> {
  options = validateCall(source, options);
  const model = toModel(source);
  const table = typeof input === 'string' ? parseTable(input, model, 'table', options.limits) : input;
  const system = compile(model.protocol);
  const goals = goalsOf(system, selectClaims(model.protocol, options.claims));
  const findings: Finding[] = [];
  const tables: Completed[] = [];
  const notes = new Map<Goal, string>();

  for (const section of table.sections) {
    await new Promise(setImmediate);
    options.signal?.throwIfAborted();
    const projection = wholeProjection(system, section.synchronous);
    const gap = withinLimits(table.file, options.timeout ?? 60, (store) => {
      const given = section.rows.map(({ states, products }) => ({ states, set: setOf(store, system, products) }));
      const result = completeTable(store, projection, given);
      if (!('entries' in result))
        return describeGap(store, projection, table.file, section, result, repair(store, projection, given, result));
      const { entries, theorem } = result;
      const excluded = goals.filter((goal) => {
        const objection = objectionTo(store, projection, entries, goal);
        if (objection) notes.set(goal, objection);
        return !objection;
      });
      findings.push({
        goals: excluded.map(({ id }) => id),
        proofs: [nameProof({ projection, store, entries, goals: excluded })],
      });
      const checkedBy = section.synchronous.length > 0 ? '8.5' : '9.4';
      tables.push({
        given: given.length,
        entries: entries.length,
        completedBy: theorem,
        checkedBy,
        enough: describeEnough(projection),
      });
      return undefined;
    });
    if (gap) return { gap };
    options.onProgress?.({ settled: tables.length, total: table.sections.length, states: 0, bound: 0 });
  }

  const proved = new Set(findings.flatMap((finding) => ('goals' in finding ? finding.goals : [])));
  const result = seal(model, assemble(system, goals, findings), options.claims, options.limits);
  for (const claim of result.claims) {
    if (claim.verdict === 'unknown')
      claim.note = notes.get(goals.find((goal) => goal.claim === claim.name && !proved.has(goal.id))!);
  }
  return { ...result, tables };
}

function objectionTo(store: Store, projection: Projection, entries: Entry[], goal: Goal): string | undefined {
  const empty = new Set(emptyChannels(projection, goal));
  if (projection.synchronous.some((synchronous, channel) => synchronous && !empty.has(channel))) {
    return 'a Thm 8.5 table says nothing of violations with messages on the other channels; leave it out with --claim';
  }
  const target = new Violations(goal, projection, store);
  for (const { states, set } of entries) {
    const witness = target.witness(states, set, () => possibleHeads(store, set, projection.channels.length));
    if (witness)
      return `the table allows a violation at ${printStates(projection, states)}, with channels ${describeContent(nameContent(projection, witness))}`;
  }
  return undefined;
}

function describeGap(
  store: Store,
  projection: Projection,
  file: string,
  { rows, synchronous }: Section,
  gap: Gap,
  cure?: ContentSet,
): TableGap {
  const lineOf = (states: number[]): number | undefined =>
    rows.find((row) => row.states.join() === states.join())?.line;
  const line = lineOf(gap.states);
  const bare = projection.channels.length - synchronous.length === 1;
  const print = (set: ContentSet): string =>
    printProducts(projection, new Simplifier(store, projection).products(set), bare).join(' | ');
  const missing = print(gap.missing);
  const enough = cure === undefined ? undefined : print(cure);
  const from = { state: nameStates(projection, gap.from.states), content: nameContent(projection, gap.from.content) };
  const to = { state: nameStates(projection, gap.states), content: nameContent(projection, gap.content) };
  const moves = nameSteps(gap.steps);
  const entry = printStates(projection, gap.states);
  const origin = lineOf(gap.from.states);
  const explanation = [
    gap.given
      ? `${file}:${line}: the entry for ${entry} lacks ${missing}`
      : `${file}: the table needs an entry for ${entry}, with at least ${missing}`,
    moves.length === 0
      ? '  it is an initial state, where all channels are empty'
      : `  from ${printStates(projection, gap.from.states)} (${origin ? `line ${origin}` : 'the start'}), with channels ${describeContent(from.content)}`,
    ...moves.map((move) => `    ${describeStep(move)}`),
    ...(moves.length > 0 ? [`  to ${entry}, with channels ${describeContent(to.content)}`] : []),
    ...(enough ? [`  adding ${enough} to this entry makes the table consistent`] : []),
    ...(gap.given ? [] : [`  ${describeEnough(projection)}; --skeleton writes them`]),
  ];
  return { line, missing, repair: enough, from, moves, to, explanation };
}
