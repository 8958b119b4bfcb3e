import { type ClaimResult, describeContent, describeResult, describeState } from '../../../checker/index.js';
import { show } from '../../../shared/errors.js';
import { restrictTo } from '../../certificate/merge.js';
import type { Checked } from '../../certificate/read.js';
import { compile } from '../../model/system.js';
import { labelled } from '../../formats/labels.js';
import type { Model } from '../../formats/model.js';
import { spaced } from '../../support/json-text.js';
import { whyViolation } from '../violation.js';
import { explain, type Explanation } from '../../tables/explain.js';
import { diagrams } from './diagrams.js';
import { Html, markup } from './html.js';
import { sequenceChart } from './sequence-chart.js';
import { STYLE } from './style.js';

/** A file as the page names it, with the bytes that were read. */
export type Source = { path: string; bytes: Uint8Array };

const MOST_ROWS = 300;
const MOST_PROOFS = 40;

/** One page that needs no network and runs no script. */
export async function reportPage(
  model: Model,
  checked: Checked,
  files: [protocol: Source, certificate: Source],
): Promise<string> {
  const { document, protocol } = model;
  const { claims } = checked;
  const title = document.name ?? files[0].path;
  const drawn = await diagrams(compile(protocol));
  const proved = new Set(claims.filter(({ verdict }) => verdict === 'proved').map(({ name }) => name));
  const certificate = restrictTo(checked.certificate, proved);
  const shown = { ...certificate, proofs: certificate.proofs.slice(0, MOST_PROOFS) };
  const tables = explain(protocol, shown, { enough: true, mostRows: MOST_ROWS });
  const more = certificate.proofs.length - tables.length;
  const runs = claims.flatMap((claim) => (claim.verdict === 'refuted' ? runSection(model, claim) : []));

  const sections: [id: string, heading: string, body: Html | false][] = [
    ['verdicts', 'Verdicts', verdicts(model, claims)],
    ['runs', 'Violating runs', runs.length > 0 && markup`${runs}`],
    ['channels', 'Communication graph', drawn.graph],
    [
      'machines',
      'Machines',
      markup`<p class="note"><code>c ! m</code> sends m on channel c, <code>c ? m</code> receives it, and &tau; is internal. A double border marks a final state.</p>${drawn.machines}`,
    ],
    [
      'tables',
      'Channel expressions',
      tables.length > 0 &&
        markup`${tables.map(tableSection)}${more > 0 && markup`<p class="note">fifocert explain prints ${more} more proofs.</p>`}`,
    ],
    ['recheck', 'Check it yourself', recheck(model, claims, files)],
  ];
  const present = sections.filter(([, , body]) => body);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: fifocert report</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
${document.description?.split('\n').map((paragraph) => markup`<p>${paragraph}</p>`)}
<nav>${present.map(([id, heading]) => markup`<a href="#${id}">${heading}</a> `)}</nav>
${present.map(([id, heading, body]) => markup`<section id="${id}"><h2>${heading}</h2>\n${body}</section>\n`)}</body>
</html>
`.markup;
}

function verdicts({ document }: Model, claims: ClaimResult[]): Html {
  const rows = claims.map((claim) => {
    const [first, ...details] = describeResult(claim);
    const meaning = first.slice(first.indexOf(`${show(claim.name)}:`, 9) + show(claim.name).length + 2);
    const own = document.claims?.find((other) => typeof other !== 'string' && other.name === claim.name);
    const description =
      typeof own === 'object' && own.description && markup`<div class="note">The claim: ${own.description}</div>`;
    const definition =
      typeof own === 'object' &&
      markup`<details class="note"><summary>Definition</summary><pre>${spaced({ ...own, name: undefined, description: undefined })}</pre></details>`;
    const more = details.length > 0 && markup`<pre>${details.map((line) => markup`${line.trim()}\n`)}</pre>`;
    const badge = markup`<span class="verdict ${claim.verdict}">${claim.verdict}</span>`;
    return markup`<tr><td>${badge}</td><th class="name">${claim.name}</th><td>${meaning[0].toUpperCase()}${meaning.slice(1)}.${description}${definition}${more}</td></tr>\n`;
  });
  return markup`<table>${rows}</table>
<p class="note">Each verdict is the checker's, and a proof holds for channels of any length. These are safety claims: one machine may still wait for ever while others loop.</p>`;
}

function runSection(model: Model, { name, ...run }: ClaimResult & { verdict: 'refuted' }): Html {
  const { protocol, trace, end } = labelled({ protocol: model.protocol, ...run });
  const chart =
    trace.length > 0
      ? markup`<div class="pane">${sequenceChart(protocol, trace)}</div>`
      : markup`<p>An initial state is already a violation.</p>`;
  return markup`<h3>${name}</h3>${chart}
<pre>machines:  ${describeState(end.state)}
channels:  ${describeContent(end.content)}
violation: ${whyViolation(protocol, name, end)}</pre>`;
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
    markup`<div class="pane"><table class="entries"><thead>${head}</thead><tbody>${body}</tbody></table></div>`;
  return markup`<details${index < 3 && markup` open`}><summary>${remarks[0]}</summary>
<p class="note">${remarks.slice(1).join(' ')}${omitted > 0 && ` fifocert explain prints ${omitted} more entries.`}</p>${table}</details>\n`;
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function recheck({ format, protocol }: Model, claims: ClaimResult[], files: Source[]): Html {
  const { createHash } = process.getBuiltinModule('node:crypto');
  const digests = files.map(
    ({ path, bytes }) => markup`${createHash('sha256').update(bytes).digest('hex')}  ${path}\n`,
  );
  const names = claims.map(({ name }) => name);
  const standard = JSON.stringify(names) === JSON.stringify(protocol.claims.map(({ name }) => name));
  const words = [
    ...files.map(({ path }) => path.replace(/^-(?=.)/, './-')),
    ...(standard ? [] : names.map((name) => `--claim=${name}`)),
  ];
  const command = `${format === 'json' ? 'fifocert-check' : 'fifocert check'} ${words.map(shellWord).join(' ')}`;
  return markup`<p>This page is not the proof. Compare the SHA-256 of the protocol and the certificate:</p>
<pre>${digests}</pre><p>Then run this. It exits with 0 only if every claim is proved.</p><pre>${command}</pre>`;
}
