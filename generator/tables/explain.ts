import type { CertificateDocument, NodeRow, Proof, Rows } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import { difference } from '../sets/combine.js';
import { type ContentSet, NONE, Store } from '../sets/store.js';
import { hidesMachines, type Projection } from '../semantics/projection.js';
import type { System } from '../semantics/system.js';
import { Allowance, Stopped } from '../support/allowance.js';
import { count } from '../support/count.js';
import { completeTable } from './complete.js';
import { feedbackVertexSet, isResting, restingStates } from './enough.js';
import type { Explanation } from './explanation.js';
import { Equations } from './print-folded.js';
import { printRanks, type Ranked, summariseRanks } from './print-ranks.js';
import { isBare, printHeader, printProducts, printStates } from './print.js';
import { FoldedTable, namesIn } from './read-folded.js';
import { byName } from './read-nodes.js';
import { compileInOrder, projectionFor, readEntries, type ReadEntry } from './read-proof.js';
import {
  describeFolding,
  describeHang,
  describePurpose,
  describeRule,
  describeSufficient,
  describeTree,
} from './remarks.js';
import { Simplifier } from './simplify.js';

export { type Explanation, explanationText } from './explanation.js';

export interface ExplainOptions {
  /** Keep only the entries from which the others follow, and no ranks, which `certify` finds again. */
  enough?: boolean;
  mostRows?: number;
  /** A folded table with more composite states than this stays folded. Default 1,000. */
  mostUnfolded?: number;
  /** Seconds for the whole call. Default 60. A proof that is not finished by then is `stopped`. */
  timeout?: number;
}

const MOST_UNFOLDED = 1000;
/** The share of the time for finding expressions. The rest is for writing them out. */
const SIMPLIFYING = 0.9;

/** A certificate, with what all its tables are read by. */
interface Source {
  protocol: Protocol;
  system: System;
  nodes: Map<string, NodeRow>;
}

/** The proofs of a certificate that the checker has accepted, and then the tables that follow its runs. */
export function explain(
  protocol: Protocol,
  certificate: CertificateDocument,
  options: ExplainOptions = {},
): Explanation[] {
  const allowance = Allowance.of(options.timeout).part(SIMPLIFYING);
  const source = { protocol, system: compileInOrder(protocol, certificate.channels), nodes: byName(certificate.nodes) };

  function explainTable(purpose: string, table: Rows | Proof): Explanation {
    const {
      machines,
      table: { length: omitted },
    } = table;
    const explanation: Explanation = {
      remarks: [purpose],
      plain: false,
      header: [],
      machines,
      rows: [],
      omitted,
      ranks: [],
    };
    const result = allowance
      .part(1)
      .attempt((meter) => new Writer(explanation, new Store(meter), options).write(source, table));
    if (!(result instanceof Stopped)) return explanation;
    const left = explanation.omitted > 0 ? count(explanation.omitted, 'entry', 'entries') : 'some ranks';
    explanation.remarks.push(`This table is not whole: ${result.reason} with ${left} to go.`);
    return { ...explanation, plain: false, stopped: result.lacking };
  }
  return [
    ...certificate.proofs.map((proof) => explainTable(describePurpose(protocol, proof), proof)),
    ...certificate.runs.flatMap((run) => (run.afterwards ? explainTable(describeHang(run), run.afterwards) : [])),
  ];
}

/** Adds to an explanation a line at a time, so that it keeps what was done if the work is stopped. */
class Writer {
  constructor(
    private readonly explanation: Explanation,
    private readonly store: Store,
    private readonly options: ExplainOptions,
  ) {}

  write({ protocol, system, nodes }: Source, table: Rows | Proof): void {
    const { explanation, store } = this;
    const { folded } = table;
    const proof = 'covers' in table ? table : undefined;
    const projection = folded
      ? projectionFor(compileInOrder(protocol, namesIn(folded, 'channel')), namesIn(folded, 'machine'))
      : projectionFor(system, table.machines, table.synchronous);
    const prioritised = table.table.some(([, , tree]) => tree);
    explanation.remarks.push(...describeRule(projection, prioritised), ...(proof ? summariseRanks(proof) : []));
    explanation.plain = proof !== undefined && !prioritised && !hidesMachines(projection);
    if (!folded) return this.entries(projection, readEntries(store, projection, nodes, table), proof);

    const [whole, [[, root]]] = [new FoldedTable(store, projection, folded), table.table];
    const entries = whole.unfold(root, this.options.mostUnfolded ?? MOST_UNFOLDED);
    explanation.remarks.push(...describeFolding(folded, entries !== undefined));
    return entries ? this.entries(projection, entries, proof) : this.equations(whole, root, proof);
  }

  private entries(projection: Projection, entries: ReadEntry[], proof: Proof | undefined): void {
    const { explanation, store, options } = this;
    explanation.header = printHeader(projection);
    explanation.machines = projection.machines.map(({ name }) => name);
    const shown = options.enough && explanation.plain ? this.fewest(projection, entries) : entries;
    explanation.omitted = shown.length;
    const [simplifier, bare] = [new Simplifier(store, projection), isBare(projection)];
    const print = (set: ContentSet): string[] => printProducts(projection, simplifier.products(set), bare);
    for (const { states, set, tree } of shown.slice(0, options.mostRows)) {
      const active = tree && describeTree(tree);
      explanation.rows.push({ states: printStates(projection, states), alternatives: print(set), active });
      explanation.omitted--;
    }
    const ranked = entries.map(({ states, row, contentsOf }) =>
      this.ranked(row, contentsOf, (set) => `${printStates(projection, states)}: ${print(set).join(' | ')}`),
    );
    this.ranks(proof, ranked);
  }

  private equations({ places, setOf }: FoldedTable, root: string, proof: Proof | undefined): void {
    const { explanation, options } = this;
    const equations = new Equations(this.store, places);
    const writePending = (): void => {
      while ((explanation.omitted = equations.pending) > 0 && explanation.rows.length !== options.mostRows)
        explanation.rows.push(equations.next());
    };
    explanation.plain = false;
    explanation.machines = ['Set'];
    equations.nameOf(setOf(root));
    writePending();
    this.ranks(proof, [this.ranked(0, setOf, (set) => equations.nameOf(set))]);
    writePending();
  }

  private ranked(row: number, setOf: (node: string) => ContentSet, print: (set: ContentSet) => string): Ranked {
    const describe: Ranked['describe'] = (node, without) => {
      const owned = difference(this.store, setOf(node), without === undefined ? NONE : setOf(without));
      return owned === NONE ? undefined : print(owned);
    };
    return { row, describe };
  }

  private ranks(proof: Proof | undefined, entries: Ranked[]): void {
    if (!proof || this.options.enough) return;
    for (const line of printRanks(proof, entries)) this.explanation.ranks.push(line);
  }

  /** The smaller of the two kinds of sufficient entries, once it is seen to complete. */
  private fewest(projection: Projection, entries: ReadEntry[]): ReadEntry[] {
    const resting = restingStates(projection);
    const composites = entries.map(({ states }) => states);
    const cut = new Set(feedbackVertexSet(projection, composites, this.store.meter));
    const candidates = [
      entries.filter(({ states }) => isResting(resting, states)),
      entries.filter(({ states }) => cut.has(states)),
    ];
    for (const candidate of candidates.sort((a, b) => a.length - b.length)) {
      const result = completeTable(this.store, projection, candidate);
      if (!('entries' in result)) continue;
      if (result.theorem)
        this.explanation.remarks.push(describeSufficient(candidate.length, entries.length, result.theorem));
      return candidate;
    }
    return entries;
  }
}
