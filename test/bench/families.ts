// npm run bench:families [-- PATTERN]: climbs each family until a size is not decided within the default 60 s.
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { FAMILIES } from '../support/families.ts';
import { CHECKER, FIFOCERT, header, MACHINE, measure, row, scratch, verdictsOf } from './measure.ts';

console.log(`${MACHINE}\n`);
header('family', 'n', 'prove s', 'MiB', 'certificate kB', 'check s', 'result');
for (const [name, { make, sizes, refuted = [] }] of Object.entries(FAMILIES)) {
  for (const n of new RegExp(process.argv[2] ?? '').test(name) ? sizes : []) {
    writeFileSync(`${scratch}/p.json`, JSON.stringify(make(n)));
    rmSync(`${scratch}/p.cert.json`, { force: true });
    const proved = measure([...FIFOCERT, 'prove', 'p.json', '--json']);
    const missed = verdictsOf(proved.stdout).filter(
      (claim) => claim.verdict !== (refuted.includes(claim.name) ? 'refuted' : 'proved'),
    );
    if (missed.length > 0 || ![0, 1].includes(proved.status!)) {
      row(
        name,
        String(n),
        proved.seconds,
        proved.megabytes,
        '',
        '',
        missed.map((claim) => `${claim.name} ${claim.verdict}`).join(', ') || proved.stderr.split('\n')[0],
      );
      break;
    }
    const checked = measure([...CHECKER, 'p.json', 'p.cert.json']);
    row(
      name,
      String(n),
      proved.seconds,
      proved.megabytes,
      statSync(`${scratch}/p.cert.json`).size / 1000,
      checked.seconds,
      checked.status === proved.status ? 'as expected' : 'NOT CONFIRMED',
    );
  }
}
