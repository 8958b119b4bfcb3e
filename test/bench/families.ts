// npm run bench:families [-- PATTERN]: climbs each family until a size is not decided within the default 60 s.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAMILIES } from '../support/families.ts';
import { confirm, header, MACHINE, proveAfresh, row, scratch, verdictsOf } from './measure.ts';

const [protocol, certificate] = ['protocol.json', 'certificate.json'].map((name) => join(scratch, name));

console.log(`${MACHINE}\n`);
header('family', 'n', 'prove s', 'MiB', 'certificate kB', 'check s', 'result');
for (const [name, { make, sizes, refuted = [] }] of Object.entries(FAMILIES)) {
  for (const n of new RegExp(process.argv[2] ?? '').test(name) ? sizes : []) {
    writeFileSync(protocol, JSON.stringify(make(n)));
    const proved = await proveAfresh(protocol, certificate);
    const cells = [name, String(n), proved.seconds, proved.megabytes];
    const missed = verdictsOf(proved.stdout)
      .filter((claim) => claim.verdict !== (refuted.includes(claim.name) ? 'refuted' : 'proved'))
      .map((claim) => `${claim.name} ${claim.verdict}`);
    if (missed.length > 0 || ![0, 1].includes(proved.status!)) {
      row(...cells, '', '', missed.join(', ') || proved.stderr.split('\n')[0]);
      break;
    }
    const checked = confirm(proved, protocol, certificate);
    row(...cells, checked.kilobytes, checked.seconds, checked.agrees ? 'as expected' : 'NOT CONFIRMED');
  }
}
