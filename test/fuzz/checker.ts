// Alters certificates and their protocols. A plain search says which verdicts would be false.
import { check, parseCertificate, parseProtocol } from '../../checker/index.ts';
import { prove } from '../../generator/index.ts';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { range } from '../support/build.ts';
import { canFold, chained, folded, ranked, wander } from '../support/forgeries.ts';
import { type Outline, outlined } from '../support/outlines.ts';
import { Plain } from '../support/plain.ts';
import { Random, randomProtocol, randomProtocol2 } from '../support/random.ts';
import { FORGERIES } from '../support/ranks.ts';
import { type ArbitraryTable, arbitraryTable, outlineOf } from '../support/tables.ts';
import { accepts, type Target } from './accepts.ts';

/** The texts of the two files, the strings in them, and which claims hold. */
export type Sample = { protocol: string; certificate: string; names: string[]; holds: Map<string, boolean> };

const MOST_STATES = 150;

/** Changes, drops or copies one value somewhere in a JSON value, keeping its type as a rule. */
function mutateJson(random: Random, root: object, names: string[]) {
  const slots: [Record<string, unknown>, string][] = [];
  const collect = (value: unknown) => {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, item] of Object.entries(value)) {
      if (key !== 'format' && key !== 'version') slots.push([value as never, key]);
      collect(item);
    }
  };
  collect(root);
  const [parent, key] = random.pick(slots);
  const value = parent[key];
  const kin = (name: string) => name[0] === String(value)[0] || name.length === String(value).length;
  if (typeof value === 'boolean') parent[key] = !value;
  else if (typeof value === 'number') parent[key] = random.pick([0, 1, value - 1, value + 1, value + 2, 1e9]);
  else if (typeof value === 'string' && random.chance(90)) parent[key] = random.pick(names.filter(kin)) ?? 'end';
  else if (Array.isArray(parent))
    parent.splice(Number(key), 1, ...(random.chance(75) ? [] : [value, structuredClone(value)]));
  else delete parent[key];
}

export function checkerTarget(samples: Sample[]): Target {
  return (random) => {
    const { names, ...chosen } = random.pick(samples);
    const [protocol, certificate] = [JSON.parse(chosen.protocol), JSON.parse(chosen.certificate)];
    const claims = new Plain(protocol).claims();
    const editsProtocol = random.chance(40);
    if (editsProtocol) mutateJson(random, random.chance(75) ? protocol.machines : protocol.channels, names);
    for (let edits = random.below(3); edits > 0; edits--) mutateJson(random, certificate, names);
    // Offer a proof or a run for a claim that it was not made for.
    for (const item of random.subset([...(certificate.proofs ?? []), ...(certificate.runs ?? [])], 40)) {
      if (item.covers) item.covers.push({ ...(random.chance(30) && item.covers[0]), claim: random.pick(claims) });
      else item.claim = random.pick(claims);
    }
    if (random.chance(40)) certificate.runs = [];

    return accepts(() => {
      const results = check(
        parseProtocol(JSON.stringify(protocol), 'input'),
        parseCertificate(JSON.stringify(certificate), 'input'),
        { file: 'input' },
      );
      const { holds } = editsProtocol ? new Plain(protocol).search(MOST_STATES) : chosen;
      for (const { name, verdict } of results) {
        if (holds.has(name) && verdict === (holds.get(name) ? 'refuted' : 'proved'))
          throw new Error(`${name} is wrongly ${verdict}: ${JSON.stringify({ protocol, certificate })}`);
      }
    });
  };
}

/** Only small certificates are kept, so that an edit is likely to matter. */
function sampleOf(document: ProtocolDocument, certificate: string): Sample[] {
  if (certificate.length > 6000) return [];
  const protocol = JSON.stringify(document);
  const strings = [...new Set((protocol + certificate).match(/"[^"]*":?/g))];
  const names = strings.flatMap((name) => (name.endsWith(':') ? [] : JSON.parse(name)));
  return [{ protocol, certificate, names, holds: new Plain(document).search(MOST_STATES).holds }];
}

const randoms = (count: number) => range(count).map((seed) => new Random(Math.imul(seed, 2654435761)));

/** What the generator writes for protocols of this version. */
export async function generated(seeds: number, version: 1 | 2): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const [seed, random] of randoms(seeds).entries()) {
    const document = version === 1 ? randomProtocol(random) : randomProtocol2(random);
    const rule = version === 1 && seed % 4 === 0 ? 'sets' : 'auto';
    samples.push(...sampleOf(document, (await prove(document, { rule, budget: 3e5, timeout: 1e6 })).text));
  }
  return samples;
}

/** Ranks, or else a hang, which may be true or forged. */
function liveness(random: Random, table: ArbitraryTable, claim: string, form: typeof folded): Outline {
  const { document } = table.plain;
  const { start, steps, end } = wander(random, document, false);
  const afterwards = arbitraryTable(random, document, { hiding: false, priorities: false, synchronous: false }, [end]);
  const run = { claim, start, steps, part: random.pick([...table.plain.targets(claim).keys()]) };
  if (afterwards && random.chance(25)) return { ...form(random, afterwards), run };
  return { ...form(random, table), ...ranked(random, table, claim, random.pick(FORGERIES)) };
}

/** Certificates with shapes that the generator may never choose: ranks in rows, or folded tables for any claim. */
export function arbitrary(seeds: number, kind: 'ranks' | 'folded'): Sample[] {
  return randoms(seeds).flatMap((random) => {
    const document = randomProtocol2(random);
    const choices = {
      hiding: random.chance(30),
      priorities: kind === 'ranks' && random.chance(30),
      synchronous: false,
    };
    const table = arbitraryTable(random, document, choices);
    if (!table || table.states.size > 30 || (kind === 'folded' && !canFold(table))) return [];
    return table.plain.claims().flatMap((claim) => {
      const canAlways = table.plain.targets(claim).size > 0;
      if (kind === 'ranks' && !canAlways) return [];
      const outline = canAlways
        ? liveness(random, table, claim, kind === 'folded' ? folded : (_, rows) => outlineOf(rows))
        : { ...folded(random, table), blocked: chained(random, table, random.chance(30)) };
      return sampleOf(document, JSON.stringify(outlined(document, claim, [outline])));
    });
  });
}
