// How long a unit of counted work takes in each engine: `npx tsx test/bench/costs.ts`.
import { byCases } from '../../generator/search/safety/refinement/by-cases.ts';
import { backward } from '../../generator/search/safety/backward.ts';
import { explicit } from '../../generator/search/safety/explicit.ts';
import { widening } from '../../generator/search/safety/widening.ts';
import { randomWalk } from '../../generator/search/safety/random-walk.ts';
import { hiding } from '../../generator/search/safety/refinement/local-goals.ts';
import { runAlone } from '../support/engines.ts';
import { goBackN, tokenRing, twoPhaseCommit } from '../support/families.ts';

const PROTOCOLS = { 'go-back-n 16': goBackN(16, 15), 'token-ring 10': tokenRing(10), 'commit 64': twoPhaseCommit(64) };
const CLAIMS = { hiding: ['no-unspecified-reception'], byCases: ['never-stuck'] } as Record<string, string[]>;

for (const [name, engine] of Object.entries({ explicit, widening, backward, randomWalk, hiding, byCases })) {
  for (const [title, document] of Object.entries(PROTOCOLS)) {
    const before = process.cpuUsage();
    const { work } = (await runAlone(engine, document, { claims: CLAIMS[name], work: 3e7 })).findings.budget;
    const { user, system } = process.cpuUsage(before);
    // In a short run, compiling takes most of the time.
    if (work > 1e7) console.log(`${name}\t${title}\t${((1000 * (user + system)) / work).toFixed(0)} ns`);
  }
}
