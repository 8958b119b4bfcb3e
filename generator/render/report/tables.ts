import type { Protocol } from '../../../shared/protocol.js';
import { restrictTo } from '../../certificate/merge.js';
import type { Checked } from '../../certificate/read.js';
import { explain, type Explanation } from '../../tables/explain.js';
import { type Html, markup } from './html.js';

const MOST_ROWS = 300;
const MOST_PROOFS = 40;
const MOST_OPEN = 3;
/** The tables are the least of a page, and not worth a long wait. */
const MOST_SECONDS = 10;

/** The tables of the accepted proofs, as far as time and memory allow. */
export function tablesSection(protocol: Protocol, checked: Checked, deadline: number): Html | false {
  const proved = new Set(checked.claims.filter(({ verdict }) => verdict === 'proved').map(({ name }) => name));
  const certificate = restrictTo(checked.certificate, proved);
  if (certificate.proofs.length === 0) return false;
  const shown = { ...certificate, proofs: certificate.proofs.slice(0, MOST_PROOFS) };
  const timeout = Math.min(MOST_SECONDS, (deadline - Date.now()) / 1000);
  if (timeout <= 0) return markup`<p class="note">There was no time for the tables. fifocert explain prints them.</p>`;
  const tables = explain(protocol, shown, { enough: true, mostRows: MOST_ROWS, timeout });
  const more = certificate.proofs.length - tables.length;
  return markup`${tables.map(tableSection)}${more > 0 && markup`<p class="note">fifocert explain prints ${more} more proofs.</p>`}`;
}

function tableSection({ remarks, machines, header, rows, omitted }: Explanation, index: number): Html {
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
  return markup`<details${index < MOST_OPEN && markup` open`}><summary>${remarks[0]}</summary>
<p class="note">${remarks.slice(1).join(' ')}${omitted > 0 && ` fifocert explain prints ${omitted} more entries.`}</p>${table}</details>\n`;
}
