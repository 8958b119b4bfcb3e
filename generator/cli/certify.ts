import { exitCode } from '../../checker/index.js';
import { InputError, unknownName } from '../../shared/errors.js';
import { readFile } from '../../shared/read-file.js';
import { askedClaims } from '../formats/asked-claims.js';
import { warningsOf } from '../formats/warnings.js';
import { isFile } from './batch/files.js';
import { isModelFile } from './batch/model-files.js';
import { CertificateFile, save, type Saving } from './certificate-file.js';
import { type NewExpansion, prepareExpansion } from './expansion.js';
import { certificatePath } from './batch/pairing.js';
import { isDecided, undecided } from '../certificate/read.js';
import { Meter } from '../support/budget.js';
import { compile, type System } from '../semantics/system.js';
import { loadData, loadModel, refuseProtocolOfModel } from './model-input.js';
import { withVacuity } from './model-notes.js';
import { count } from '../support/count.js';
import { jsonLine } from '../support/json-text.js';
import { inReadingOrder } from '../render/stops/order.js';
import { ownNotExamined } from '../render/unexamined.js';
import { describeClaim } from '../render/verdicts.js';
import { besidePath, keepOldAnswers } from './old-answers.js';
import { checkOutput, type Output, sparing, writeOutput } from './output.js';
import type { Session } from './runner/messages.js';
import { emptyOutcome } from '../render/outcome.js';
import { maySynchronise } from '../invariant/synchronous.js';
import { certify, type Completed } from '../tables/certify.js';
import { hasCapacities } from '../tables/enough.js';
import { loadTable } from '../tables/parse.js';
import { skeleton } from '../tables/skeleton.js';
import type { Arguments } from './arguments.js';
import { print, warningLines } from './terminal.js';
import { notExamined, unexaminedNote, withRules } from './verdict-lines.js';

export async function certifyCommand(args: Arguments, session: Session): Promise<number> {
  if (args.flag('skeleton')) return writeSkeleton(args);
  const { operands, claims, all, limits } = args;
  const [file, tableFile] = operands;
  const path = args.text('output') ?? (file === '-' ? '-' : certificatePath(file, args.protocol));
  if (tableFile === undefined || args.text('channel'))
    throw new InputError('usage', '', 'fifocert certify MODEL TABLE, or MODEL --skeleton [--channel NAME]');
  if (args.flag('json') && path === '-')
    throw new InputError('usage', '', '--json needs a file for the certificate (-o)');
  const output: Output = { path, kind: 'certificate', inputs: operands, force: args.flag('force') };
  checkOutput(output);

  const expansion = isModelFile(file) ? await expansionOf(file, args) : undefined;
  const model = expansion?.model ?? (await loadData(file, args));
  const destination = new CertificateFile(model, output, expansion);
  const asked = askedClaims(model, { claims, all });
  const unknown = asked.map(({ name, kind }) => ({ result: undecided(name, kind), lines: [] }));
  await session.leave({ outcome: { ...emptyOutcome(file, path), claims: unknown } });
  const table = { file: tableFile, text: await readFile(tableFile, limits.bytes) };
  const old = await destination.readOld(limits);
  const result = await certify(model, table, {
    claims,
    all,
    limits,
    timeout: Math.max(0, session.left() - old.seconds),
  });
  let saved: string | undefined;
  let saving: Saving = [];
  if (!result.gap && result.claims.some(isDecided)) {
    const { text, apart } = await keepOldAnswers(model, old, result, limits);
    saved = apart ? besidePath(path) : path;
    saving = apart ? destination.beside(old, text) : destination.replacing(text);
  } else if (old.mayStay || !isFile(path)) {
    // Whoever mends the table needs the expansion, which is saved unless it would part from its certificate.
    saving = destination.keeping(old);
  }
  save(saving);
  const warnings = expansion && saving.length > 0 ? expansion.warnings.map((message) => ({ message })) : [];
  if (expansion) print(warningLines(file, [...warnings, ...warningsOf(model)]), 2);

  const descriptor = path === '-' ? 2 : 1;
  if (result.gap) {
    const { explanation, ...gap } = result.gap;
    const rejected = asked.map(({ name, kind }) => ({ name, verdict: 'rejected', kind }));
    const lines = [`rejected ${explanation[0]}`, ...explanation.slice(1)];
    print(args.flag('json') ? [jsonLine({ claims: rejected, gap, explanation })] : lines, descriptor);
    return 4;
  }
  const lines = [
    ...result.tables.flatMap(describeTable),
    ...inReadingOrder(model.protocol, result.claims).flatMap((claim) =>
      withVacuity(model, claim, withRules(claim, describeClaim(model.protocol, claim))),
    ),
    saved ? `certificate written: ${saved}` : 'certificate not written',
  ];
  const json = {
    claims: result.claims,
    notExamined: notExamined(result.claims),
    ownNotExamined: ownNotExamined(model.protocol, result.claims),
    tables: result.tables,
    certificate: saved,
  };
  print(args.flag('json') ? [jsonLine(json)] : lines, descriptor);
  print(unexaminedNote(result.claims, json.ownNotExamined), 2);
  return exitCode(result.claims);
}

function expansionOf(file: string, args: Arguments): Promise<NewExpansion> {
  refuseProtocolOfModel(file, args);
  const { settings = {}, limits, seconds: timeout } = args;
  const certificate = args.text('output') ?? certificatePath(file);
  return prepareExpansion({ file, certificate, settings, limits, timeout }, args.flag('force'));
}

async function writeSkeleton(args: Arguments): Promise<number> {
  const { operands, limits } = args;
  const [file, tableFile] = operands;
  if (args.flag('json')) throw new InputError('usage', '', 'a skeleton is a table, not JSON');
  const output: Output = {
    path: args.text('output') ?? '-',
    kind: 'table',
    inputs: operands,
    force: args.flag('force'),
    onlyNew: 'exists, and a skeleton would erase its entries',
  };
  checkOutput(output);
  const model = await loadModel(file, args);
  const table = tableFile === undefined ? undefined : await loadTable(tableFile, model, limits, args.seconds);
  const system = compile(model.protocol);
  const kept = args.text('channel');
  const synchronous = kept === undefined ? (table?.sections[0].synchronous ?? []) : allBut(system, kept);
  writeOutput(sparing(model, output), skeleton(system, synchronous, file, args.seconds));
  return 0;
}

function describeTable({ given, entries, completedBy, checkedBy, lifted, enough }: Completed): string[] {
  const how = completedBy
    ? `completed by Thm ${completedBy} to ${entries} that ${entries === 1 ? 'is' : 'are'} not empty`
    : `complete as ${given === 1 ? 'it stands' : 'they stand'}`;
  return [
    `table: ${count(given, 'entry', 'entries')} given, ${how}, consistent by Thm ${checkedBy}`,
    `       ${enough}`,
    ...(lifted === undefined
      ? []
      : [`       lifted by Thm 8.3 to relations with ${count(lifted, 'entry', 'entries')}`]),
  ];
}

function allBut(system: System, name: string): number[] {
  const names = system.channels.map((channel) => channel.name);
  if (!names.includes(name)) throw new InputError('--channel', '', unknownName('channel', name, names));
  const others = [...names.keys()].filter((channel) => names[channel] !== name);
  if (maySynchronise(system, others, new Meter())) return others;
  const where = hasCapacities(system) ? 'where channels have capacities' : 'in this graph';
  throw new InputError('--channel', '', `Thm 8.5 does not let the other channels be synchronous ${where}`);
}
