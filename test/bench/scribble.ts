// Compares verdicts with scribble-java's. As there, a file is accepted if every protocol in it that is not `aux` is.
// Usage: npm run bench:scribble -- FOLDER [SECONDS]. FOLDER has the files and an upstream.tsv with the columns `file` and
// `upstream`: accepted, rejected, or - where no answer is recorded.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Lexer } from '../../generator/formats/lexer.ts';
import { readModule } from '../../generator/formats/scribble/module.ts';
import { SCRIBBLE_SYNTAX } from '../../generator/formats/scribble/tokens.ts';
import { DEFAULT_LIMITS, InputError, parse, prove } from '../../generator/index.ts';
import { decodeText } from '../../shared/text.ts';
import { header, MACHINE, readTable, row } from './measure.ts';

const LEAST_AGREEMENT = 0.95;
const SLOW_SECONDS = 1;

const [folder, seconds = '20'] = process.argv.slice(2);
if (!folder) {
  console.error('usage: npm run bench:scribble -- FOLDER [SECONDS]');
  process.exit(2);
}

type Answer = { answer: 'accepted' | 'rejected' | 'unknown' | 'not read'; remarks: string[] };

async function answerFor(file: string): Promise<Answer> {
  const text = decodeText(readFileSync(join(folder, file)));
  const failing = { refuted: [] as string[], unknown: [] as string[] };
  try {
    const { protocols } = readModule(new Lexer(text, SCRIBBLE_SYNTAX), DEFAULT_LIMITS.depth);
    for (const { name: protocol, aux } of protocols.values()) {
      if (aux) continue;
      const model = parse(text, file, DEFAULT_LIMITS, { protocol });
      const { claims } = await prove(model, { timeout: Number(seconds), threads: false });
      for (const { name, verdict } of claims) {
        if (verdict !== 'proved') failing[verdict].push(`${name} of ${protocol} is ${verdict}`);
      }
    }
  } catch (error) {
    if (error instanceof InputError) return { answer: 'not read', remarks: [error.message] };
    throw error;
  }
  const remarks = [...failing.unknown, ...failing.refuted];
  if (failing.unknown.length > 0) return { answer: 'unknown', remarks };
  return { answer: failing.refuted.length > 0 ? 'rejected' : 'accepted', remarks };
}

console.log(`${MACHINE}; --timeout ${seconds}. Files that agree in under ${SLOW_SECONDS} s are left out.\n`);
header('file', 'Scribble', 'here', 'CPU seconds', 'remarks');
const files = readTable(join(folder, 'upstream.tsv'));
const counts = { read: 0, decided: 0, recorded: 0, agreed: 0 };
for (const { file, upstream } of files) {
  const before = process.cpuUsage();
  const { answer, remarks } = await answerFor(file);
  const { user, system } = process.cpuUsage(before);
  const spent = (user + system) / 1e6;
  if (answer !== 'not read') counts.read++;
  if (answer === 'accepted' || answer === 'rejected') counts.decided++;
  if (upstream !== '-') counts.recorded++;
  if (answer === upstream) counts.agreed++;
  if (answer !== upstream || spent > SLOW_SECONDS) row(file, upstream, answer, spent, remarks.join('; '));
}
console.log(`\n${files.length} files: ${counts.read} read, ${counts.decided} with every claim decided`);
console.log(`${counts.agreed} of the ${counts.recorded} with a recorded answer get it`);
process.exitCode = counts.decided === files.length && counts.agreed >= LEAST_AGREEMENT * counts.recorded ? 0 : 1;
