import { assemble } from '../certificate/assemble.js';
import { sealWhatFits } from '../certificate/fit.js';
import { undecided } from '../certificate/read.js';
import { type ProveResult, seal } from '../certificate/seal.js';
import { certificateText } from '../certificate/text.js';
import { askedClaims } from '../formats/asked-claims.js';
import { type ModelLike, toModel } from '../formats/model.js';
import { compile } from '../semantics/system.js';
import type { ProveOptions } from '../prove.js';
import { Allowance, Stopped } from '../support/allowance.js';
import { validateCall } from '../support/options.js';
import { type Completed, Consequences } from './consequences.js';
import { describeGap, type TableGap } from './describe-gap.js';
import { readTable } from './parse.js';
import type { Table } from './table.js';

export type { Completed, TableGap };

export type CertifyResult = (ProveResult & { tables: Completed[]; gap?: undefined }) | { gap: TableGap };

/** A table that is still to be read, within the time-out. `file` names it in errors. */
export interface TableText {
  file: string;
  text: string | Uint8Array;
}

/** The share of the time for reading, completing and ranking the tables. The rest is for the checker. */
const COMPLETING = 0.8;

/**
 * Completes a designer's table and has the checker judge the result. A claim is `unknown`, with a note, if the table does
 * not exclude its violations or has no ranks for it, or if time, memory or a limit of the checker runs out first.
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
  const claims = askedClaims(model, options);
  const names = claims.map(({ name }) => name);
  const given = typeof input === 'string' ? { file: 'table', text: input } : input;
  const table =
    'sections' in given
      ? given
      : completing.attempt((meter) => readTable(given.text, system, given.file, limits, meter));
  const sections = table instanceof Stopped ? [] : table.sections;
  let unfinished = table instanceof Stopped ? stoppedNote(table, given.file) : undefined;

  const consequences = new Consequences(system, claims);
  const { goals, findings, tables, open } = consequences;
  for (const section of sections) {
    await new Promise(setImmediate);
    signal?.throwIfAborted();
    const allowance = completing.part(1);
    const result = allowance.attempt((meter) => consequences.draw(section, meter));
    if (result instanceof Stopped) {
      unfinished = stoppedNote(result, `${given.file}:${section.line}`);
      if (completing.secondsLeft === 0) break;
      continue;
    }
    if (result) return { gap: describeGap(result, given.file, allowance) };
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
