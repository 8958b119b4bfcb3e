// npm run bench:scaling: how loading and checking grow with the files, beside the largest entry of the gallery.
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAMILIES } from '../support/families.ts';
import { CHECKER, FIFOCERT, header, MACHINE, measure, row, scratch, typical } from './measure.ts';

const gallery = join(import.meta.dirname, '../../certificates');
const pair = (name: string) => ['protocol.json', 'protocol.cert.json'].map((file) => join(gallery, name, file));
const kilobytes = (files: string[]) => files.map((file) => statSync(file).size / 1000);
const bySize = readdirSync(gallery)
  .filter((name) => !name.endsWith('.md'))
  .sort((a, b) => kilobytes(pair(a))[1] - kilobytes(pair(b))[1]);
const base = typical([...CHECKER, '--help']);

function report(name: string, files: string[]) {
  const { seconds, megabytes, status } = typical([...CHECKER, ...files]);
  const [protocol, certificate] = kilobytes(files);
  if (status !== 0) throw new Error(`${name} is not proved`);
  row(
    name,
    protocol,
    certificate,
    seconds - base.seconds,
    megabytes - base.megabytes,
    (1000 * (seconds - base.seconds)) / (protocol + certificate),
  );
}

console.log(
  `${MACHINE}\nTime and memory are above the ${base.seconds.toFixed(3)} s and ${base.megabytes.toFixed(0)} MiB of a checker that does nothing.\n`,
);
header('model', 'protocol kB', 'certificate kB', 'check s', 'MiB', 's per MB');
report(bySize.at(-1)!, pair(bySize.at(-1)!));
for (const [name, sizes] of Object.entries({
  philosophers: [80, 256],
  'go-back-n': [8, 12, 16],
  'two-phase-commit': [16, 32, 64],
  'all-to-all': [12, 16, 24],
})) {
  for (const n of sizes) {
    writeFileSync(`${scratch}/p.json`, JSON.stringify(FAMILIES[name].make(n), null, 1));
    measure([...FIFOCERT, 'prove', 'p.json', '--timeout', '300']);
    report(`${name}-${n}`, [`${scratch}/p.json`, `${scratch}/p.cert.json`]);
  }
}
