import type { Random } from '../../../support/random.ts';
import type { Options } from '../judge/check.ts';
import type { Certificate } from '../judge/documents.ts';
import { certificateEdits, namesIn, protocolEdits, type Files } from './edits.ts';
import { scramble } from './scramble.ts';

/** What both checkers are given. */
export interface Case extends Options {
  protocol: string;
  certificate: string;
}

const RULES = ['relations', 'hiding', 'run', 'by-cases', 'synchronous', 'priorities', 'folded', 'ranks'];

const TEXT_FAULTS: [string | RegExp, string][] = [
  ['"runs":', '"runs":[],"runs":'],
  ['"claim":', '"\\u0063laim":"x","claim":'],
  [/\]\}$/, '],}'],
  [/$/, ' // end'],
  [/^/, '\ufeff'],
  [/"version":(\d)/, '"version":$1.0'],
  [/"version":(\d)/, '"version":0$1'],
  ['"channels":[', `"channels":["${'\u{1f600}'.repeat(501)}",`],
];

/** Only what names the claim, so that an alteration is likely to matter. */
export function narrowed(certificate: Certificate, claim: string): Certificate {
  const proofs = certificate.proofs.map((proof) => ({
    ...proof,
    covers: proof.covers.filter((cover) => cover.claim === claim),
  }));
  const runs = certificate.runs.filter((run) => run.claim === claim);
  const kept = proofs.filter((proof) => proof.covers.length > 0);
  const hasTables = kept.length > 0 || runs.some((run) => run.afterwards);
  return { ...certificate, runs, proofs: kept, nodes: hasTables ? certificate.nodes : [] };
}

/** Most random certificates are trivial, so the others get most of the alterations. */
export function alterationsFor({ proofs, runs }: Certificate): number {
  if (proofs.some((proof) => proof.steps?.length || proof.synchronous)) return 40;
  const hasTest = proofs.some(({ table }) => table.some(([, , tree]) => tree && !Array.isArray(tree)));
  const hasLinks = proofs.some(({ folded }) => folded?.blocked?.some(([, node]) => node !== null));
  return hasTest || hasLinks || runs.some(({ steps }) => steps.length > 2) ? 10 : 2;
}

export function altered(random: Random, original: Case): Case {
  const files: Files = { protocol: JSON.parse(original.protocol), certificate: JSON.parse(original.certificate) };
  const { protocol, certificate } = files;
  const names = random.subset(Object.values(namesIn(protocol)).flat(), 90).concat('ghost');
  if (random.chance(95)) certificate.version = 2;
  if (random.chance(6)) {
    const claim = random.pick(original.claims!);
    for (const named of [...certificate.runs, ...certificate.proofs.flatMap((proof) => proof.covers)])
      named.claim = claim;
  }
  const edits = random.pick([0, 0, 0, 1, 1, 1, 2]);
  for (let done = 0; done < edits; done++)
    random.pick((random.chance(30) ? protocolEdits : certificateEdits)(random, files))();
  // Scrambling comes last, since it may leave a file of another shape.
  const plain: Files = JSON.parse(JSON.stringify(files));
  if (edits === 0 || random.chance(15)) scramble(random, random.chance(20) ? plain.protocol : plain.certificate, names);
  const text = JSON.stringify(plain.certificate);
  return {
    protocol: JSON.stringify(plain.protocol),
    certificate: random.below(200) === 0 ? text.replace(...random.pick(TEXT_FAULTS)) : text,
    claims: random.chance(5) ? undefined : original.claims,
    rules: random.chance(2) ? random.some(RULES, 70) : undefined,
  };
}
