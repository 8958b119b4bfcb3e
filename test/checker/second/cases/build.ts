// Certificates of the shapes that `prove` seldom or never writes. They are often wrong, which serves as well.
import type { Random } from '../../../support/random.ts';
import { isCanAlways, partsOf, type Claim } from '../judge/claims.ts';
import type { Certificate, Choice, Cover, Proof, Run, Stage } from '../judge/documents.ts';
import { missesOf } from '../judge/exits.ts';
import { Rejection } from '../judge/faults.ts';
import type { Protocol } from '../judge/protocol.ts';
import { replay } from '../judge/runs.ts';
import type { Vertex } from './cells.ts';
import { blockedChain, draftTable, type Draft } from './drafts.ts';
import { draftStage, wordsOf } from './stages.ts';

function safetyCovers(random: Random, protocol: Protocol, claim: Claim): Cover[] {
  const whole = { claim: claim.name };
  const covers = random.chance(25)
    ? partsOf(protocol, claim).map(({ name }) => ({ ...whole, parts: [name] }))
    : [whole];
  if (random.chance(70)) return covers;
  const { name: machine, states } = random.pick([...protocol.machines.values()]);
  const some = random.subset([...states.keys()]);
  const cases = [some, [...states.keys()].filter((state) => !some.includes(state))];
  return covers.flatMap((cover) => cases.map((states) => ({ ...cover, when: { machine, states } })));
}

function rankedCovers(random: Random, draft: Draft, claim: Claim): Pick<Proof, 'covers' | 'steps' | 'stages'> {
  const { protocol } = draft.table;
  const words = claim.alternatives.map(({ channels }) => {
    const spelt = [...channels].filter(([, expression]) => !expression.justEmpty || random.chance(20));
    return Object.fromEntries(spelt.map(([channel, expression]) => [channel, wordsOf(expression)]));
  });
  const steps: Choice[] = [];
  const stages: Stage[] = [];
  const exits: Vertex[][] = [];
  const covers = partsOf(protocol, claim).map((part, index): Cover => {
    const after = index > 0 && random.chance(50) ? random.below(index) : undefined;
    const starts = after === undefined ? draft.groups.flat() : exits[after];
    const [stage, ends] = draftStage(random, draft, missesOf(protocol, part, words), starts, steps);
    stages.push({ ...stage, after });
    exits.push(ends);
    const spelt = words.some((automata) => Object.keys(automata).length > 0);
    return { claim: claim.name, parts: [part.name], stage: index, ...(spelt && { words }) };
  });
  return { covers, steps, stages };
}

function unlessRejected(build: () => Certificate | undefined): Certificate | undefined {
  try {
    return build();
  } catch (error) {
    if (error instanceof Rejection) return undefined;
    throw error;
  }
}

export function buildProof(random: Random, protocol: Protocol, claim: Claim): Certificate | undefined {
  return unlessRejected(() => {
    const draft = draftTable(random, protocol);
    if (!draft) return undefined;
    const { certificate, document } = draft;
    if (document.folded && ['deadlock-free', 'never-stuck'].includes(claim.kind))
      document.folded.blocked = blockedChain(random, draft);
    const covers = isCanAlways(claim)
      ? rankedCovers(random, draft, claim)
      : { covers: safetyCovers(random, protocol, claim) };
    return { ...certificate, proofs: [{ ...covers, ...document }] };
  });
}

/** The steps of a run, put against a random part of a "can always" claim. */
export function buildHang(random: Random, protocol: Protocol, claim: Claim, run: Run): Certificate | undefined {
  return unlessRejected(() => {
    const draft = draftTable(random, protocol, replay(protocol, run));
    const part = random.pick(partsOf(protocol, claim))?.name;
    return draft && { ...draft.certificate, runs: [{ ...run, claim: claim.name, part, afterwards: draft.document }] };
  });
}
