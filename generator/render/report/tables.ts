import type { Proof } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import { restrictTo } from '../../certificate/merge.js';
import { type Checked, isDecided } from '../../certificate/read.js';
import { groupBy } from '../../support/group-by.js';
import { explain, type Explanation } from '../../tables/explain.js';
import { hasRun } from '../violation.js';
import { type Html, markup } from './html.js';
import { describeCovers, describeFolded, describeRanks } from './proof-summary.js';

const MOST_ROWS = 300;
const MOST_PROOFS = 40;
/** Of more proofs than this, only the first starts open. */
const MOST_OPEN = 3;
/** The tables are the least of a page, and not worth a long wait. */
const MOST_SECONDS = 10;
/** Past this, looking for the entries from which the others follow leaves no time to print any. */
const MOST_REDUCED = 20_000;

/** The accepted proofs, with their tables as far as time and memory allow. */
export function tablesSection(protocol: Protocol, checked: Checked, deadline: number): Html | false {
  const byTable = checked.claims.filter((claim) => isDecided(claim) && !hasRun(claim));
  const certificate = restrictTo(checked.certificate, new Set(byTable.map(({ name }) => name)));
  if (certificate.proofs.length === 0) return false;
  const timeout = Math.min(MOST_SECONDS, (deadline - Date.now()) / 1000);
  if (timeout <= 0) return markup`<p class="note">There was no time for the tables. fifocert explain prints them.</p>`;

  const shown = certificate.proofs.slice(0, MOST_PROOFS);
  const withRows = shown.filter(({ folded }) => !folded);
  // The theorems by which some entries imply the others are about unbounded channels.
  const unbounded = [...protocol.channels.values()].every(({ capacity }) => capacity === undefined);
  const enough = unbounded && withRows.every(({ table }) => table.length <= MOST_REDUCED);
  const options = { enough, mostRows: MOST_ROWS, timeout };
  const tables = explain(protocol, { ...certificate, proofs: withRows.map(withoutRanks) }, options);
  const unreachable = new Set(byTable.filter(({ verdict }) => verdict === 'refuted').map(({ name }) => name));
  const sections = shown.map((proof, index) => {
    const body = proof.folded
      ? markup`<p class="note">${describeFolded(proof.folded).join(' ')}</p>`
      : tableOf(tables[withRows.indexOf(proof)]);
    const ranks = proof.stages && markup`<p class="note">${describeRanks(proof).join(' ')}</p>`;
    return markup`<details${(index === 0 || shown.length <= MOST_OPEN) && markup` open`}><summary>${titleOf(proof, unreachable)}</summary>\n${ranks}${body}</details>\n`;
  });
  const more = certificate.proofs.length - shown.length;
  return markup`${sections}${more > 0 && markup`<p class="note">fifocert explain prints ${more} more proofs.</p>`}`;
}

/** The page only summarises ranks. */
function withoutRanks({ covers, machines, synchronous, table }: Proof): Proof {
  return { covers: covers.map(({ claim, parts, when }) => ({ claim, parts, when })), machines, synchronous, table };
}

/** A table that covers a `reachable` claim refutes it. */
function titleOf({ covers }: Proof, unreachable: Set<string>): string {
  const groups = groupBy(covers, ({ claim }) => (unreachable.has(claim) ? 'Refutes' : 'Proves'));
  return [...groups].map(([verb, own]) => `${verb} ${describeCovers(own)}.`).join(' ');
}

function tableOf({ remarks, machines, header, rows, omitted }: Explanation): Html {
  const prioritised = rows.some(({ active }) => active);
  const body = rows.map(({ states, alternatives, active }) => {
    const contents = alternatives.map((text, at) => markup`<div>${at > 0 && '| '}${text}</div>`);
    return markup`<tr><td>${states}</td><td>${contents}</td>${prioritised && markup`<td>${active ?? 'all'}</td>`}</tr>\n`;
  });
  const head = markup`<tr><th>${machines.join(', ')}</th><th>Contents${header[1] && ` (${header[1]})`}</th>${prioritised && markup`<th>Active</th>`}</tr>`;
  const table =
    machines.length > 0 &&
    rows.length > 0 &&
    markup`<div class="pane"><table class="entries"><thead>${head}</thead><tbody>${body}</tbody></table></div>`;
  return markup`<p class="note">${remarks.slice(1).join(' ')}${omitted > 0 && ` fifocert explain prints ${omitted} more entries.`}</p>${table}`;
}
