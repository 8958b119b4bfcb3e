// The gallery's TypeScript models at several sizes: how long each takes to expand, and to prove all its claims.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { FIFOCERT, header, MACHINE, measure, row, scratch, typical, verdictsOf } from './measure.ts';

const SIZES: Record<string, string[]> = {
  'raft-election': ['nodes=3', 'nodes=3 terms=2', 'nodes=4 terms=2', 'nodes=5 terms=2'],
  paxos: ['acceptors=2', 'acceptors=3'],
  'directory-coherence': ['caches=2', 'caches=3', 'caches=4'],
  'selective-repeat': ['window=2', 'window=3'],
  'http2-flow-control': ['streams=2', 'streams=3'],
};

console.log(MACHINE);
header('model', 'sizes', 'convert, s', 'expansion, kB', 'prove, s', 'claims proved');
for (const [name, sizes] of Object.entries(SIZES)) {
  const file = join(import.meta.dirname, '../../certificates', name, 'protocol.ts');
  for (const [at, size] of sizes.entries()) {
    const settings = size.split(' ').flatMap((setting) => ['--set', setting]);
    const expanding = typical([...FIFOCERT, 'convert', file, ...settings]);
    const proving = measure([...FIFOCERT, 'prove', file, ...settings, '--json', '-o', `${name}${at}.cert.json`]);
    const claims = verdictsOf(proving.stdout);
    const proved = claims.filter(({ verdict }) => verdict === 'proved');
    const kilobytes = statSync(join(scratch, `${name}${at}.json`)).size / 1000;
    row(name, size, expanding.seconds, kilobytes, proving.seconds, `${proved.length} of ${claims.length}`);
  }
}
