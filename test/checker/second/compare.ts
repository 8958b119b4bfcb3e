// Makes the cases on which the checker is compared with a second one (judge/), which is written from the docs.
import { prove } from '../../../generator/index.ts';
import type { Random } from '../../support/random.ts';
import { alterationsFor, altered, narrowed, type Case } from './cases/alter.ts';
import { buildHang, buildProof } from './cases/build.ts';
import { randomProtocol } from './cases/protocols.ts';
import { BUILT_IN, builtInClaim, claimsOf, isCanAlways } from './judge/claims.ts';
import type { Certificate, ProtocolDocument } from './judge/documents.ts';
import { protocolOf } from './judge/protocol.ts';
import type { Tally } from './tally.ts';

const LARGEST_CERTIFICATE = 12_000;
const RANDOM_BUDGET = 300_000;
const BUILDS_PER_CLAIM = 2;

/** Proves a protocol, builds more certificates for it, and gives each and its alterations to both checkers. */
export async function compareOn(
  document: ProtocolDocument,
  budget: number,
  random: Random,
  tally: Tally,
): Promise<void> {
  const protocol = protocolOf(document);
  const listed = [...BUILT_IN.map((name) => builtInClaim(protocol, name)), ...claimsOf(protocol, document)];
  const claims = new Map(listed.map((claim) => [claim.name, claim]));
  const names = [...claims.keys()];
  const attempt = (certificate: Certificate | undefined): void => {
    if (!certificate) return;
    const original: Case = {
      protocol: JSON.stringify(document),
      certificate: JSON.stringify(certificate),
      claims: names,
    };
    if (original.certificate.length > LARGEST_CERTIFICATE || !tally.compare(original)) return;
    for (let left = alterationsFor(certificate); left > 0; left--) tally.compare(altered(random, original));
  };

  const rule = random.pick(['auto', 'auto', 'auto', 'relations', 'sets'] as const);
  const proved: Certificate = JSON.parse((await prove(document, { claims: names, rule, budget, threads: false })).text);
  attempt(proved);
  for (const claim of claims.values()) {
    const own = narrowed(proved, claim.name);
    if (own.runs.length + own.proofs.length > 0) attempt(own);
    for (let built = 0; built < BUILDS_PER_CLAIM; built++) attempt(buildProof(random, protocol, claim));
    if (isCanAlways(claim) && proved.runs.length > 0)
      attempt(buildHang(random, protocol, claim, random.pick(proved.runs)));
  }
}

/** Goes on with random protocols until the tally has this many comparisons. */
export async function compareUntil(comparisons: number, random: Random, tally: Tally): Promise<void> {
  while (tally.comparisons < comparisons) await compareOn(randomProtocol(random), RANDOM_BUDGET, random, tally);
}
