import type { CertificateDocument, Cover, Proof, Tree } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import type { Store } from '../automata/store.js';
import { compile, type System } from '../model/system.js';
import { hidesMachines, type Projection } from '../model/projection.js';
import type { Entry } from '../invariant/invariant.js';
import { completeTable } from './complete.js';
import { feedbackVertexSet, isResting, restingStates } from './enough.js';
import { withinLimits } from '../automata/limited.js';
import { printHeader, printProducts, printStates } from './print.js';
import { inCertificateOrder, readProof } from './read-proof.js';
import { Simplifier } from './simplify.js';

/** One proof as a table of channel expressions. */
export interface Explanation {
  /** What it proves, by which rule, and which global states it leaves out. */
  remarks: string[];
  /** Whether `certify` can read it: it uses neither priorities nor hiding. */
  plain: boolean;
  header: string[];
  machines: string[];
  rows: { states: string; alternatives: string[]; active?: string }[];
  /** Entries that `mostRows` cut off. */
  omitted: number;
}

export interface ExplainOptions {
  /** Keep only the entries from which the others follow. */
  enough?: boolean;
  mostRows?: number;
  /** Names the certificate in errors. */
  file?: string;
}

const SECONDS = 60;
const WIDTH = 110;

/** The proofs of a certificate that the checker has accepted. */
export function explain(
  protocol: Protocol,
  certificate: CertificateDocument,
  options: ExplainOptions = {},
): Explanation[] {
  const system = compile(inCertificateOrder(protocol, certificate));
  return withinLimits(options.file ?? 'certificate', SECONDS, (store) =>
    certificate.proofs.map((proof) => explainProof(store, system, certificate, proof, options)),
  );
}

function explainProof(
  store: Store,
  system: System,
  certificate: CertificateDocument,
  proof: Proof,
  options: ExplainOptions,
): Explanation {
  const { projection, entries } = readProof(store, system, certificate, proof);
  const prioritised = entries.some(({ tree }) => tree);
  const plain = !prioritised && !hidesMachines(projection);
  const synchronous = [...projection.channels.keys()].filter((channel) => projection.synchronous[channel]);
  const remarks = [`Proves ${proof.covers.map(describeCover).join('; ')}.`, ...describeRule(projection, prioritised)];

  let shown = entries;
  if (options.enough && plain) {
    const fewest = fewestEntries(store, projection, entries);
    if (fewest.theorem)
      remarks.push(
        `These ${fewest.entries.length} of its ${entries.length} entries are enough, by Thm ${fewest.theorem}.`,
      );
    shown = fewest.entries;
  }
  const simplifier = new Simplifier(store, projection);
  const bare = projection.channels.length - synchronous.length === 1;
  const rows = shown
    .slice(0, options.mostRows)
    .map(({ states, set, tree }) => ({
      states: printStates(projection, states),
      alternatives: printProducts(projection, simplifier.products(set), bare),
      active: tree && describeTree(tree),
    }));
  const machines = projection.machines.map(({ name }) => name);
  return {
    remarks,
    plain,
    header: printHeader(projection, synchronous),
    machines,
    rows,
    omitted: shown.length - rows.length,
  };
}

/** The smaller of the two kinds of sufficient entries, once it is seen to complete. */
function fewestEntries(store: Store, projection: Projection, entries: Entry[]): { entries: Entry[]; theorem?: string } {
  const resting = restingStates(projection);
  const cut = new Set(
    feedbackVertexSet(
      projection,
      entries.map(({ states }) => states),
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
    const who = hidden.length <= 8 ? names(hidden) : `the other ${hidden.length} machines`;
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
