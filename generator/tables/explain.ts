import type { CertificateDocument, Cover, Tree } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { Store } from '../automata/store.js';
import { compile } from '../model/system.js';
import { hidesMachines, type Projection } from '../model/projection.js';
import type { Entry } from '../invariant/invariant.js';
import { completeTable } from './complete.js';
import { feedbackVertexSet, isResting, restingStates } from './enough.js';
import { Allowance, Stopped } from '../support/allowance.js';
import { count } from '../support/count.js';
import { isBare, printHeader, printProducts, printStates } from './print.js';
import { inCertificateOrder, readProof } from './read-proof.js';
import { Simplifier } from './simplify.js';

/** One proof as a table of channel expressions. */
export interface Explanation {
  /** What it proves, by which rule, and which global states it leaves out. */
  remarks: string[];
  /** Whether `certify` can read it: it uses neither priorities nor hiding, and was not stopped. */
  plain: boolean;
  header: string[];
  machines: string[];
  rows: { states: string; alternatives: string[]; active?: string }[];
  /** Entries that `mostRows` cut off, or that were not reached. */
  omitted: number;
  /** What ran out before the table was written. The last remark says so. */
  stopped?: Stopped['lacking'];
}

export interface ExplainOptions {
  /** Keep only the entries from which the others follow. */
  enough?: boolean;
  mostRows?: number;
  /** Seconds for the whole call. Default 60. A proof that is not finished by then is `stopped`. */
  timeout?: number;
}

const WIDTH = 110;
/** More hidden machines than this are counted, not named. */
const MOST_NAMED = 8;
/** The share of the time for finding expressions. The rest is for writing them out. */
const SIMPLIFYING = 0.9;

/** The proofs of a certificate that the checker has accepted. */
export function explain(
  protocol: Protocol,
  certificate: CertificateDocument,
  options: ExplainOptions = {},
): Explanation[] {
  const allowance = Allowance.of(options.timeout).part(SIMPLIFYING);
  const system = compile(inCertificateOrder(protocol, certificate));
  const nodes = new Map(certificate.nodes.map((row) => [row[0], row]));
  return certificate.proofs.map((proof) => {
    const remarks = [`Proves ${proof.covers.map(describeCover).join('; ')}.`];
    const explanation: Explanation = {
      remarks,
      plain: false,
      header: [],
      machines: proof.machines,
      rows: [],
      omitted: proof.table.length,
    };
    const result = allowance.part(1).attempt((meter) => {
      const store = new Store(meter);
      fill(explanation, store, readProof(store, system, nodes, proof), options);
    });
    if (!(result instanceof Stopped)) return explanation;
    remarks.push(
      `This table is not whole: ${result.reason} with ${count(explanation.omitted, 'entry', 'entries')} to go.`,
    );
    return { ...explanation, plain: false, stopped: result.lacking };
  });
}

/** Adds to an explanation a row at a time, so that it keeps what was done if the work is stopped. */
function fill(
  explanation: Explanation,
  store: Store,
  { projection, entries }: ReturnType<typeof readProof>,
  options: ExplainOptions,
): void {
  const prioritised = entries.some(({ tree }) => tree);
  explanation.plain = !prioritised && !hidesMachines(projection);
  explanation.remarks.push(...describeRule(projection, prioritised));
  explanation.header = printHeader(projection);
  explanation.machines = projection.machines.map(({ name }) => name);

  let shown = entries;
  if (options.enough && explanation.plain) {
    const { entries: fewest, theorem } = fewestEntries(store, projection, entries);
    const [these, are] = fewest.length === 1 ? ['This', 'is'] : ['These', 'are'];
    if (theorem)
      explanation.remarks.push(
        `${these} ${fewest.length} of its ${count(entries.length, 'entry', 'entries')} ${are} enough, by Thm ${theorem}.`,
      );
    shown = fewest;
  }
  explanation.omitted = shown.length;
  const simplifier = new Simplifier(store, projection);
  const bare = isBare(projection);
  for (const { states, set, tree } of shown.slice(0, options.mostRows)) {
    explanation.rows.push({
      states: printStates(projection, states),
      alternatives: printProducts(projection, simplifier.products(set), bare),
      active: tree && describeTree(tree),
    });
    explanation.omitted--;
  }
}

/** The smaller of the two kinds of sufficient entries, once it is seen to complete. */
function fewestEntries(store: Store, projection: Projection, entries: Entry[]): { entries: Entry[]; theorem?: string } {
  const resting = restingStates(projection);
  const cut = new Set(
    feedbackVertexSet(
      projection,
      entries.map(({ states }) => states),
      store.meter,
    ),
  );
  const candidates = [
    entries.filter(({ states }) => isResting(resting, states)),
    entries.filter(({ states }) => cut.has(states)),
  ];
  for (const candidate of candidates.sort((a, b) => a.length - b.length)) {
    const result = completeTable(store, projection, candidate);
    if ('entries' in result) return { entries: candidate, theorem: result.theorem };
  }
  return { entries };
}

function describeCover({ claim, parts, when }: Cover): string {
  const scope = when ? ` while ${show(when.machine)} is in ${when.states.map(show).join(', ')}` : '';
  return `${show(claim)}${parts ? ` for ${parts.map((part) => part.replace(/ ([^]*)/, (_, name: string) => ` ${show(name)}`)).join(', ')}` : ''}${scope}`;
}

function describeRule(projection: Projection, prioritised: boolean): string[] {
  const names = (items: { name: string }[]): string => items.map(({ name }) => show(name)).join(', ');
  const synchronous = projection.channels.filter((_, channel) => projection.synchronous[channel]);
  if (synchronous.length > 0)
    return [`Rule: regular sets (Thm 8.5). It leaves out the states with a message on ${names(synchronous)}.`];
  const hidden = projection.whole.machines.filter((_, machine) => projection.machineHere[machine] < 0);
  const lines = [
    `Rule: relations (Thm 9.4).${prioritised || hidden.length > 0 ? '' : ' It leaves out no reachable state.'}`,
  ];
  if (prioritised)
    lines.push(
      'With priorities: it leaves out the states that are reached only when a machine moves that is not active.',
    );
  if (projection.machines.length === 0)
    lines.push('With hiding of every machine: no message that is ever sent can make a violation.');
  else if (hidden.length > 0) {
    const who = hidden.length <= MOST_NAMED ? names(hidden) : `the other ${hidden.length} machines`;
    lines.push(`With hiding: it leaves out the states of ${who}, and the channels that they use.`);
  }
  return lines;
}

function describeTree(tree: Tree): string {
  if (Array.isArray(tree)) return tree.map(show).join(', ');
  const branches = Object.entries(tree.head ?? {}).map(([head, branch]): [string, Tree] => [
    `starts with ${show(head)}`,
    branch,
  ]);
  if (tree.empty) branches.unshift(['is empty', tree.empty]);
  if (branches.length === 1) return describeTree(branches[0][1]);
  return `(${branches.map(([test, branch]) => `if ${show(tree.test)} ${test}: ${describeTree(branch)}`).join('; ')})`;
}

/** The text that `certify` reads. The tables that it cannot read are in comments. */
export function explanationText(explanations: Explanation[]): string {
  const blocks = explanations.map(({ remarks, plain, header, rows }, index) => {
    const width = rows.reduce((most, { states }) => Math.max(most, states.length), 0);
    const body = rows.flatMap(({ states, alternatives, active }) => {
      const start = `${states}:`.padEnd(width + 2);
      const joined = start + alternatives.join(' | ');
      const lines =
        joined.length <= WIDTH
          ? [joined]
          : alternatives.map((text, at) => (at === 0 ? start : '| '.padStart(width + 2)) + text);
      return active ? lines.with(0, `${lines[0]}   # active: ${active}`) : lines;
    });
    const table = [...(explanations.length > 1 ? [`proof ${index + 1}`] : []), ...header, ...body];
    return [...remarks.map((remark) => `# ${remark}`), ...table.map((line) => (plain ? line : `# ${line}`))].join('\n');
  });
  return blocks.map((block) => `${block}\n`).join('\n');
}
