import { exitCode } from '../../checker/index.js';
import { selectClaims } from '../../shared/claims.js';
import { InputError, unknownName } from '../../shared/errors.js';
import type { Limits } from '../../shared/limits.js';
import { certificatePath, isFile } from './batch/files.js';
import { merge, restrictTo } from '../certificate/merge.js';
import { checkIfReadable, isDecided } from '../certificate/read.js';
import { Meter } from '../support/budget.js';
import { compile, type System } from '../model/system.js';
import { load, type Model } from '../formats/model.js';
import { jsonLine } from '../support/json-text.js';
import { describeClaim } from '../render/verdicts.js';
import { checkOutput } from './write-file.js';
import { type ProveResult, seal } from '../prove.js';
import { maySynchronise } from '../invariant/synchronous.js';
import { certify, type Completed } from '../tables/certify.js';
import { loadTable } from '../tables/parse.js';
import { skeleton } from '../tables/skeleton.js';
import type { Arguments } from './arguments.js';
import { emit, print } from './terminal.js';

export async function certifyCommand(args: Arguments): Promise<number> {
  const { operands, claims, limits } = args;
  const [file, tableFile] = operands;
  const output = args.text('output') ?? (args.flag('skeleton') || file === '-' ? '-' : certificatePath(file));
  checkOutput(output, operands);
  const model = await load(file, limits);
  const table = tableFile === undefined ? undefined : await loadTable(tableFile, model, limits);

  if (args.flag('skeleton')) {
    if (args.flag('json')) throw new InputError('usage', '', 'a skeleton is a table, not JSON');
    if (isFile(output))
      throw new InputError(output, '', 'exists, and a skeleton would erase its entries; name another file');
    const system = compile(model.protocol);
    const kept = args.text('channel');
    emit(
      output,
      skeleton(system, kept === undefined ? (table?.sections[0].synchronous ?? []) : allBut(system, kept), file),
    );
    return 0;
  }
  if (!table || args.text('channel'))
    throw new InputError('usage', '', 'fifocert certify MODEL TABLE, or MODEL --skeleton [--channel NAME]');
  if (args.flag('json') && output === '-')
    throw new InputError('usage', '', '--json needs a file for the certificate (-o)');

  const result = await certify(model, table, { claims, limits, timeout: args.positive('timeout', 60, false) });
  const descriptor = output === '-' ? 2 : 1;
  if (result.gap) {
    const { explanation, ...gap } = result.gap;
    const rejected = selectClaims(model.protocol, claims).map(({ name }) => ({ name, verdict: 'rejected' }));
    const lines = [`rejected ${explanation[0]}`, ...explanation.slice(1)];
    print(args.flag('json') ? [jsonLine({ claims: rejected, gap, explanation })] : lines, descriptor);
    return 4;
  }
  const written = result.claims.some(isDecided);
  const saved = written ? await keepingOldAnswers(model, result, output, limits) : undefined;
  if (saved) emit(saved.path, saved.text);
  const lines = [
    ...result.tables.flatMap(describeTable),
    ...result.claims.flatMap((claim) => describeClaim(model.protocol, claim)),
    saved ? `certificate written: ${saved.path}` : 'certificate not written',
  ];
  const json = { claims: result.claims, tables: result.tables, certificate: saved?.path };
  print(args.flag('json') ? [jsonLine(json)] : lines, descriptor);
  return exitCode(result.claims);
}

/** Carries over what an existing certificate decides and the table does not. If the two cannot share a file, both stay. */
async function keepingOldAnswers(
  model: Model,
  fresh: ProveResult,
  path: string,
  limits: Limits,
): Promise<{ path: string; text: string }> {
  const open = fresh.claims.filter((claim) => !isDecided(claim)).map(({ name }) => name);
  const old = open.length > 0 && isFile(path) ? await checkIfReadable(model, path, open, limits) : undefined;
  const carried = new Set(old?.claims.filter(isDecided).map(({ name }) => name));
  if (!old || carried.size === 0) return { path, text: fresh.text };
  const merged = merge(restrictTo(old.certificate, carried), fresh.certificate);
  const names = fresh.claims.map(({ name }) => name);
  return merged ? { path, text: seal(model, merged, names, limits).text } : { path: `${path}.new`, text: fresh.text };
}

function describeTable({ given, entries, completedBy, checkedBy, enough }: Completed): string[] {
  const how = completedBy
    ? `completed by Thm ${completedBy} to ${entries} that are not empty`
    : 'complete as they stand';
  return [`table: ${given} entries given, ${how}, consistent by Thm ${checkedBy}`, `       ${enough}`];
}

function allBut(system: System, name: string): number[] {
  const names = system.channels.map((channel) => channel.name);
  if (!names.includes(name)) throw new InputError('--channel', '', unknownName('channel', name, names));
  const others = [...names.keys()].filter((channel) => names[channel] !== name);
  if (maySynchronise(system, others, new Meter())) return others;
  throw new InputError('--channel', '', 'Thm 8.5 does not let the other channels be synchronous in this graph');
}
