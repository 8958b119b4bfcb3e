// Measures one family at one size.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ProtocolDocument } from '../../../shared/documents.ts';
import { COMPARABLE_SECONDS, confirm, proveAfresh, repeated, scratch, verdictsOf } from '../measure.ts';
import type { Family } from './families.ts';
import { expectedVerdict } from './protocols.ts';
import { compile, FASTEST, search, type Search } from './spin.ts';

export type Ours = Awaited<ReturnType<typeof runFifocert>>;
export type Theirs = Awaited<ReturnType<typeof runSpin>>;

const [protocol, certificate] = ['protocol.json', 'certificate.json'].map((name) => join(scratch, name));

/** `counts` says that the time goes into a mean, and so is worth measuring again. */
export async function runFifocert(family: Family, document: ProtocolDocument, counts: boolean) {
  writeFileSync(protocol, JSON.stringify(document));
  const prove = () => proveAfresh(protocol, certificate);
  const proved = counts ? await repeated(await prove(), prove) : await prove();
  const checked = confirm(proved, protocol, certificate);
  const claims = verdictsOf(proved.stdout);
  const missed = claims.filter(({ name, verdict }) => verdict !== expectedVerdict(family, name));
  const decided = claims.length > 0 && missed.every(({ verdict }) => verdict !== 'unknown');
  const wrong = missed.some(({ verdict }) => verdict !== 'unknown') || (decided && !checked.agrees);
  const faults = missed.map(({ name, verdict }) => `${name} ${verdict}`);
  if (claims.length === 0) faults.push(`exit ${proved.status}: ${proved.stderr.split('\n')[0]}`);
  if (decided && !checked.agrees) faults.push('NOT CONFIRMED');
  const result = faults.join(', ') || `${expectedVerdict(family, family.safety)}, confirmed`;
  return { seconds: proved.seconds, megabytes: proved.megabytes, checked, decided, wrong, result };
}

export async function runSpin(family: Family, n: number, settings: Search) {
  const flags = [...FASTEST, ...(settings.collapse ? ['-DCOLLAPSE'] : [])];
  const compiling = compile(family.promela(n, Boolean(family.mistake)), scratch, flags);
  const run = () => search(scratch, settings);
  const first = run();
  const comparable = first.decided && !family.unbounded;
  const found = comparable && first.seconds > COMPARABLE_SECONDS / 2 ? await repeated(first, run) : first;
  return {
    ...found,
    compiling,
    collapsed: Boolean(settings.collapse),
    counts: comparable && found.seconds >= COMPARABLE_SECONDS,
    wrong: found.decided && found.verdict !== expectedVerdict(family, family.safety),
  };
}
