// A second checker, written from docs/reference/protocols.md and docs/auditing/certificate.md. It shares no code with the first.
import schema from '../../../../schemas/protocol.schema.json' with { type: 'json' };
import { checkBlockedExclusion, lastBlocked } from './blocked.ts';
import { readCertificate } from './certificate.ts';
import { builtInClaim, claimsOf, coveredParts, isCanAlways, partsOf, type Claim } from './claims.ts';
import type { Certificate, Cover, Proof, ProtocolDocument, Run, TableDocument } from './documents.ts';
import { checkExits } from './exits.ts';
import { demand, Rejection } from './faults.ts';
import { goalOf, type Goal } from './goals.ts';
import { readerFor } from './json.ts';
import { protocolOf, unique, type Protocol } from './protocol.ts';
import { checkRanks } from './ranks.ts';
import { replay, witnesses } from './runs.ts';
import { checkHolds, checkSteps, initialStates } from './steps.ts';
import { checkSynchronous } from './synchronous.ts';
import { meetsNone, openTable, slicesOf, type Table } from './table.ts';
import { checkClosed, checkNecessary } from './trees.ts';

export interface Result {
  name: string;
  verdict: 'proved' | 'refuted' | 'rejected' | 'unknown';
  /** The rules that the proofs and runs of the claim use, whatever the verdict. */
  rules: string[];
  reason?: string;
}

export interface Options {
  claims?: string[];
  rules?: string[];
}

const readProtocol = readerFor<ProtocolDocument>(schema);

function checkGoal(table: Table, goal: Goal): void {
  for (const entry of table.entries.filter((one) => one !== undefined)) {
    for (const { known, contents } of slicesOf(table, entry, entry.contents)) {
      demand(meetsNone(table, contents, goal.ways(known)), 'exclusion: a state meets a way');
    }
  }
  checkNecessary(table, goal);
}

function checkProof(protocol: Protocol, certificate: Certificate, claim: Claim, proof: Proof): void {
  const table = openTable(protocol, certificate, proof);
  for (const known of initialStates(table)) checkHolds(table, known, new Map());
  checkClosed(table);
  checkSteps(table);
  const covers = proof.covers.filter((cover) => cover.claim === claim.name);
  if (isCanAlways(claim)) {
    const exits = checkRanks(table, proof);
    for (const cover of covers) checkExits(table, exits, claim, cover);
  } else if (proof.folded && (claim.kind === 'deadlock-free' || claim.kind === 'never-stuck')) {
    const last = lastBlocked(table, proof.folded.blocked ?? []);
    for (const cover of covers)
      checkBlockedExclusion(table, last, claim, coveredParts(protocol, claim, cover.parts), cover);
  } else {
    const goals = covers.map(({ parts, when }) => goalOf(protocol, claim, coveredParts(protocol, claim, parts), when));
    checkSynchronous(table, proof, goals);
    for (const goal of goals) checkGoal(table, goal);
  }
}

function checkCoverage(protocol: Protocol, claim: Claim, covers: Cover[]): void {
  demand(
    covers.every(({ when }) => !when || protocol.machines.has(when.machine)),
    'coverage: an unknown machine',
  );
  for (const part of partsOf(protocol, claim)) {
    const cases = covers.filter(({ parts }) => !parts || parts.includes(part.name)).map(({ when }) => when);
    const listed = (machine: string, state: string): boolean =>
      cases.some((when) => when?.machine === machine && when.states.includes(state));
    const byCases = [...protocol.machines.values()].some(({ name, states }) =>
      [...states.keys()].every((state) => listed(name, state)),
    );
    demand(cases.includes(undefined) || byCases, 'coverage: a part is left');
  }
}

function checkRun(protocol: Protocol, certificate: Certificate, claim: Claim, run: Run): void {
  const last = replay(protocol, run);
  if (!isCanAlways(claim)) return demand(witnesses(protocol, claim, last), 'run: ends elsewhere');
  const part = partsOf(protocol, claim).find(({ name }) => name === run.part);
  demand(part && run.afterwards, 'run: no part, or no table');
  const table = openTable(protocol, certificate, run.afterwards);
  checkHolds(table, last.known, last.queues);
  checkClosed(table);
  checkSteps(table);
  checkGoal(table, goalOf(protocol, claim, [part]));
}

function tableRules(
  protocol: Protocol,
  { machines, synchronous, table, folded }: TableDocument,
): (string | undefined)[] {
  const isVisible = (name: string): boolean =>
    folded ? folded.order.includes(`machine ${name}`) : machines.includes(name);
  return [
    'relations',
    [...protocol.machines.keys()].every(isVisible) ? undefined : 'hiding',
    synchronous?.length ? 'synchronous' : undefined,
    table.some(([, , tree]) => tree) ? 'priorities' : undefined,
    folded && 'folded',
  ];
}

function judge(protocol: Protocol, certificate: Certificate, claim: Claim, allowed: string[] | undefined): Result {
  const { name } = claim;
  const named = (one: Run | Cover): boolean => one.claim === name;
  const runs = certificate.runs.filter(named);
  const proofs = certificate.proofs.filter((proof) => proof.covers.some(named));
  const covers = proofs.flatMap((proof) => proof.covers.filter(named));
  const tables = [...proofs, ...(isCanAlways(claim) ? unique(runs.map((run) => run.afterwards)) : [])];
  const rules = unique([
    ...tables.flatMap((table) => tableRules(protocol, table)),
    ...runs.map(() => 'run'),
    ...covers.flatMap(({ when }) => [when && 'by-cases', isCanAlways(claim) ? 'ranks' : undefined]),
  ]);
  try {
    demand(!allowed || rules.every((rule) => allowed.includes(rule)), 'rules: one that is left out');
    for (const run of runs) checkRun(protocol, certificate, claim, run);
    for (const proof of proofs) checkProof(protocol, certificate, claim, proof);
    if (covers.length > 0) checkCoverage(protocol, claim, covers);
  } catch (error) {
    if (error instanceof Rejection) return { name, verdict: 'rejected', rules, reason: error.message };
    throw error;
  }
  if (runs.length + covers.length === 0) return { name, verdict: 'unknown', rules };
  const holds = claim.kind === 'reachable' ? runs.length > 0 : runs.length === 0;
  return { name, verdict: holds ? 'proved' : 'refuted', rules };
}

/** Judges the claims that are asked for, or else the protocol's own. Throws `Malformed` for a bad file. */
export function check(protocolText: string, certificateText: string, options: Options): Result[] {
  const document = readProtocol(protocolText);
  const protocol = protocolOf(document);
  const own = claimsOf(protocol, document);
  const certificate = readCertificate(certificateText);
  const claims =
    options.claims?.map((name) => own.find((claim) => claim.name === name) ?? builtInClaim(protocol, name)) ?? own;
  return claims.map((claim) => judge(protocol, certificate, claim, options.rules));
}
