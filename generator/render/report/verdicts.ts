import { type ClaimResult, describeResult, meaningOf } from '../../../checker/index.js';
import { DEFAULT_CLAIMS, type PatternDocument } from '../../../shared/documents.js';
import { vacuityOf } from '../../formats/caveats.js';
import type { Model } from '../../formats/model.js';
import { spaced } from '../../support/json-text.js';
import { shortPlace } from '../authored/story.js';
import { allOf } from '../../support/listed.js';
import { stopBehind } from '../../diagnosis/refutation.js';
import { describeConsequence } from '../stops/wording.js';
import { ownNotExamined } from '../unexamined.js';
import { whyUnreached } from '../verdicts.js';
import { isCanAlways } from '../violation.js';
import { type Html, markup, sentence } from './html.js';

/** The claims with their verdicts, and what those do not say. */
export function verdictsSection(model: Model, claims: ClaimResult[]): Html {
  const patterns = new Map<string, PatternDocument>();
  for (const claim of model.document.claims ?? []) if (typeof claim !== 'string') patterns.set(claim.name, claim);
  const rows = claims.map((claim) => verdictRow(model, claim, patterns.get(claim.name)));
  return markup`<table>${rows}</table>
${unexamined(model, claims)}<p class="note">Each verdict is the checker's. ${scope(model)}${claims.some(isCanAlways) && CAN_IS_NOT_WILL}</p>`;
}

const CAN_IS_NOT_WILL =
  ' "Can always" is not "will": it rules out a hang that no scheduling and no luck can end, but not starvation, a livelock, or a channel that loses every message.';

function verdictRow({ document, protocol, authored }: Model, claim: ClaimResult, own?: PatternDocument): Html {
  const { name, verdict, rules = [] } = claim;
  const place = authored?.claims.get(name);
  const vacuity = own && vacuityOf(document, name);
  const warning = vacuity && markup`<p class="unexamined"><b>Warning:</b> ${vacuity}</p>`;
  const text = authored?.sourceOf(name);
  const source = text && markup`<pre class="source">${text.split('\n').map((line) => markup`${line}\n`)}</pre>`;
  const stop = stopBehind(protocol, claim, authored);
  const consequence = stop && markup`<p class="note">${sentence(describeConsequence(stop))}</p>`;
  const details = [...describeResult(claim).slice(1), ...whyUnreached(protocol, claim, authored)];
  const description =
    own?.description &&
    markup`<div class="note">The claim: ${own.description.replace(vacuity ?? '', '').trimEnd()}${place && ` (${shortPlace(place)})`}</div>`;
  const definition =
    own &&
    markup`<details class="note"><summary>Definition</summary><pre>${spaced({ ...own, name: undefined, description: undefined })}</pre></details>`;
  const more = details.length > 0 && markup`<pre>${details.map((line) => markup`${line.trim()}\n`)}</pre>`;
  const badge = markup`<span class="verdict ${verdict}">${verdict}</span>`;
  const basis = rules.length > 0 && markup` <span class="note rules">[${rules.join(', ')}]</span>`;
  return markup`<tr><td>${badge}</td><th class="name">${name}</th><td>${sentence(meaningOf(claim))}${basis}${consequence}${warning}${description}${source}${definition}${more}</td></tr>\n`;
}

function scope({ protocol }: Model): string {
  const bounded = [...protocol.channels.values()].filter(({ capacity }) => capacity !== undefined).length;
  if (bounded === 0) return 'A proof holds for channels of any length.';
  const others = bounded < protocol.channels.size ? ' A channel without one may have any length.' : '';
  return `A proof holds for the declared capacities, and says nothing of larger or smaller ones.${others}`;
}

function unexamined({ document, protocol }: Model, claims: ClaimResult[]): Html | false {
  const left = DEFAULT_CLAIMS.filter((name) => !claims.some(({ kind }) => kind === name));
  const givenUp = left.filter((name) => document.except?.includes(name));
  const choice = givenUp.length > 0 && ` The protocol gives up ${allOf(givenUp)}.`;
  const risk = left.includes('progress') && ' One machine may still wait for ever while others loop.';
  const own = ownNotExamined(protocol, claims);
  const defaults = left.length > 0 && markup` ${allOf(left)}.${choice}${risk}`;
  const others = own.length > 0 && markup` Of the protocol's own claims, ${allOf(own)}.`;
  return (defaults || others) && markup`<p class="unexamined"><b>Not examined:</b>${defaults}${others}</p>\n`;
}
