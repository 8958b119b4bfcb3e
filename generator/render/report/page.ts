import type { ClaimResult } from '../../../checker/index.js';
import type { Checked } from '../../certificate/read.js';
import { compile } from '../../semantics/system.js';
import type { Authored } from '../../formats/authored.js';
import { isCaveatLine } from '../../formats/caveats.js';
import type { Model } from '../../formats/model.js';
import { originOf } from '../../formats/origin.js';
import { DEFAULT_TIMEOUT } from '../../support/options.js';
import { inReadingOrder } from '../stops/order.js';
import { hasRun, runOf, type ShownRun } from '../violation.js';
import { diagrams } from './diagrams.js';
import { Html, markup, sentence } from './html.js';
import { sequenceChart } from './sequence-chart.js';
import { STYLE } from './style.js';
import { tablesSection } from './tables.js';
import { verdictsSection } from './verdicts.js';

/** A file as the page names it, with the bytes that were read and, if it has several, the `protocol` that was chosen. */
export type Source = { path: string; bytes: Uint8Array; protocol?: string };

/** The share of the time-out by which each part ends. The rest is for putting the page together. */
const DUE = { runs: 0.4, diagrams: 0.6, tables: 0.8 };
const MOST_CHARTS = 40;
const MOST_WARNINGS = 100;

/** One page that needs no network and runs no script. It gets plainer rather than take more than `timeout` seconds. */
export async function reportPage(
  model: Model,
  checked: Checked,
  files: [protocol: Source, certificate: Source],
  timeout = DEFAULT_TIMEOUT,
): Promise<string> {
  const { document, protocol } = model;
  const { claims } = checked;
  const title = document.name ?? files[0].path;
  const started = Date.now();
  const due = (part: keyof typeof DUE): number => started + 1000 * timeout * DUE[part];
  const ordered = inReadingOrder(protocol, claims);
  const runs = runsSection(model, ordered, due('runs'));
  const drawn = await diagrams(compile(protocol), due('diagrams'), originOf(document) !== undefined);
  const tables = tablesSection(protocol, checked, due('tables'));

  const sections: [id: string, heading: string, body: Html | false][] = [
    ['verdicts', 'Verdicts', verdictsSection(model, ordered)],
    ['reading', 'How the file was read', readingSection(model)],
    ['runs', claims.some((claim) => hasRun(claim) && claim.verdict === 'proved') ? 'Runs' : 'Violating runs', runs],
    ['channels', 'Communication graph', drawn.graph],
    [
      'machines',
      'Machines',
      markup`<p class="note"><code>c ! m</code> sends m on channel c, <code>c ? m</code> receives it, and &tau; is internal. A double border marks a final state.</p>${drawn.machines}`,
    ],
    ['tables', 'Proofs', tables],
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
${document.description?.split('\n').map(paragraph)}
<nav>${present.map(([id, heading]) => markup`<a href="#${id}">${heading}</a> `)}</nav>
${present.map(([id, heading, body]) => markup`<section id="${id}"><h2>${heading}</h2>\n${body}</section>\n`)}</body>
</html>
`.markup;
}

const paragraph = (text: string): Html => markup`<p${isCaveatLine(text) && markup` class="unexamined"`}>${text}</p>`;

/** The verdicts are about the machines, so whoever gets only the page must see where those may depart from the file. */
function readingSection({ warnings = [] }: Model): Html | false {
  const items = warnings.slice(0, MOST_WARNINGS).map(({ message, line }) => markup`<li>Line ${line}: ${message}</li>`);
  const more = warnings.length - items.length;
  return (
    items.length > 0 &&
    markup`<p>The verdicts are about the machines below, which were made from the file with these warnings.</p>
<ul>${items}</ul>${more > 0 && markup`<p class="note">Warnings left out: ${more}. fifocert check --json lists them all.</p>`}`
  );
}

function runsSection({ protocol, authored }: Model, claims: ClaimResult[], deadline: number): Html | false {
  const isGood = ({ verdict }: ClaimResult): number => Number(verdict === 'proved');
  const witnessed = claims.filter(hasRun).toSorted((a, b) => isGood(a) - isGood(b));
  const runs = witnessed
    .slice(0, MOST_CHARTS)
    .flatMap((claim) => (Date.now() < deadline ? runSection(claim, runOf(protocol, claim, authored)!, authored) : []));
  const more = witnessed.length - runs.length;
  return (
    witnessed.length > 0 &&
    markup`${runs}${more > 0 && markup`<p class="note">Runs left out: ${more}. fifocert check prints them all.</p>`}`
  );
}

function runSection(claim: ClaimResult, { protocol, trace, ifEmpty, ending }: ShownRun, authored?: Authored): Html {
  const chart = trace.length > 0 ? sequenceChart(protocol, trace, authored) : markup`<p>${sentence(ifEmpty)}</p>`;
  const run = markup`${chart}
<pre>${ending.map((line) => markup`${line}\n`)}</pre>`;
  if (claim.verdict !== 'proved') return markup`<h3>${claim.name}</h3>${run}`;
  return markup`<h3>${claim.name}</h3><details><summary>The run that proves it</summary>${run}</details>`;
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
    ...files.flatMap((file) => (file.protocol === undefined ? [] : `--protocol=${file.protocol}`)),
    ...(standard ? [] : names.map((name) => `--claim=${name}`)),
  ];
  const command = `${format === 'json' ? 'fifocert-check' : 'fifocert check'} ${words.map(shellWord).join(' ')}`;
  return markup`<p>This page is not the proof. Compare the SHA-256 of the protocol and the certificate:</p>
<pre>${digests}</pre><p>Then run this. It exits with 0 only if every claim is proved.</p><pre>${command}</pre>`;
}
