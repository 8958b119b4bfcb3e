// Runs every command on inputs 10 and 1,000 times the usual size, under a heap of 1 GiB. Each must end within its
// time-out and a fifth, or refuse within 2 s, and none may crash.
// Usage: npm run bench:limits -- [FILTER] [SECONDS], where FILTER is a regular expression for "scm width x1000 prove".
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, INPUTS, USUAL } from './large-inputs.ts';
import { CHECKER, FIFOCERT, header, MACHINE, measure, row, scratch } from './measure.ts';

const [filter = '', seconds = '2'] = process.argv.slice(2);
const SCALES = [10, 1000];
const REFUSAL_SECONDS = 2;
/** `check` has no --timeout, and this much time. */
const CHECK_SECONDS = 60;
const EMPTY = '{"format":"fifocert-certificate","version":1,"channels":[],"runs":[],"proofs":[],"nodes":[]}';

/** The commands that read an input. Those that need a certificate get the one that `prove` wrote, or an empty one. */
function commandsFor(reader: string, { cert, table }: Files): string[] {
  if (table) return ['certify model table -o cert', 'prove model --hint table -o cert'];
  const checks = ['check model cert --github', 'explain model cert', 'report model cert -o page.html'];
  if (cert) return [...checks, 'fifocert-check model cert', 'prove model --update -o cert'];
  const common = ['prove model -o cert', ...checks, 'analyze model', 'convert model --to json'];
  // The writers and the skeleton see the same protocol whichever reader made it.
  const exports = ['dot', 'mermaid', 'scm', 'promela'].map((format) => `convert model --to ${format}`);
  return reader === 'json' || reader === 'scm' ? [...common, ...exports, 'certify model --skeleton'] : common;
}

function run(command: string): { result: ReturnType<typeof measure>; fault?: string } {
  const [name, ...args] = command.split(' ');
  const timed = name !== 'check' && name !== 'fifocert-check';
  const allowed = 1.2 * (timed ? Number(seconds) : CHECK_SECONDS);
  const [node, ...program] = name === 'fifocert-check' ? CHECKER : [...FIFOCERT, name];
  const flags = timed ? ['--timeout', seconds] : [];
  const result = measure([node, '--max-old-space-size=1024', ...program, ...args, ...flags], allowed + 10);
  if (result.status === null || result.status > 4) return { result, fault: 'CRASHED' };
  const late = result.seconds > Math.max(allowed, result.status === 2 ? REFUSAL_SECONDS : 0);
  return { result, fault: late ? 'LATE' : undefined };
}

console.log(`${MACHINE}; --timeout ${seconds}\n`);
header('input and command', 'exit', 'seconds', 'MB', 'remark');
let [runs, faults] = [0, 0];
for (const [reader, dimensions] of Object.entries(INPUTS)) {
  for (const [dimension, make] of Object.entries(dimensions)) {
    for (const scale of SCALES) {
      const files = make(scale * USUAL[dimension as keyof typeof USUAL]);
      for (const [name, text] of Object.entries({ cert: EMPTY, ...files })) writeFileSync(join(scratch, name), text);
      rmSync(join(scratch, 'page.html'), { force: true });
      for (const command of commandsFor(reader, files)) {
        const title = `${reader} ${dimension} x${scale} ${command.replace(' model', '')}`;
        if (!new RegExp(filter).test(title)) continue;
        const { result, fault } = run(command);
        const reason = /^(internal )?error: .{0,130}|time ran out at the limit/m.exec(
          result.stderr + result.stdout,
        )?.[0];
        row(title, String(result.status), result.seconds, result.megabytes, [fault, reason].filter(Boolean).join(': '));
        runs++;
        if (fault) faults++;
      }
    }
  }
}
console.log(`\n${runs} runs, ${faults} late or crashed`);
process.exitCode = faults > 0 || runs === 0 ? 1 : 0;
