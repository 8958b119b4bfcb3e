// npm run bench:random [-- COUNT [SECONDS]]: the verdicts on seeded random protocols, against a plain search.
import { prove } from '../../generator/index.ts';
import { Plain } from '../support/plain.ts';
import { Random, randomProtocol } from '../support/random.ts';

const [count = 2000, timeout = 10] = process.argv.slice(2).map(Number);
const totals = {
  proved: 0,
  refuted: 0,
  unknown: 0,
  rejected: 0,
  confirmed: 0,
  longer: 0,
  wrong: 0,
  protocolsUnknown: 0,
};
for (let seed = 1; seed <= count; seed++) {
  const document = randomProtocol(new Random(Math.imul(seed, 2654435761)));
  const { complete, shortest } = new Plain(document).search(2000);
  const { claims } = await prove(document, { timeout }).catch((error) =>
    Promise.reject(new Error(`seed ${seed}`, { cause: error })),
  );
  for (const claim of claims) {
    const truth = shortest.has(claim.name) ? 'refuted' : complete ? 'proved' : undefined;
    totals[claim.verdict]++;
    if (claim.verdict === truth) totals.confirmed++;
    else if (truth && claim.verdict !== 'unknown') totals.wrong++;
    if (claim.verdict === 'refuted' && claim.trace.length > (shortest.get(claim.name) ?? Infinity)) totals.longer++;
    if (claim.verdict === 'unknown' || (truth && claim.verdict !== truth))
      console.log(`seed ${seed}: ${claim.name} is ${claim.verdict}`);
  }
  if (claims.some(({ verdict }) => verdict === 'unknown')) totals.protocolsUnknown++;
}
console.log(`${count} protocols:`, totals);
process.exitCode = totals.wrong > 0 ? 1 : 0;
