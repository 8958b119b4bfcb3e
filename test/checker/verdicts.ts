// Assertions on outlined certificates. Each also asks the plain search what is true.
import { expect } from 'vitest';
import type { CertificateDocument, PatternDocument, ProtocolDocument } from '../../shared/documents.ts';
import { type Extras, protocol } from '../support/build.ts';
import { outcome } from '../support/certificates.ts';
import { type Outline, outlined } from '../support/outlines.ts';
import { Plain } from '../support/plain.ts';

export type Machines = Record<string, string[]>;
export type Question = { document: ProtocolDocument; claim: string };
type Evidence = Outline | Outline[] | CertificateDocument;

/** A built-in claim or a named one, of a version 2 protocol. */
export function asking(claim: string | Omit<PatternDocument, 'name'>, machines: Machines, extras?: Extras): Question {
  const claims = typeof claim === 'string' ? undefined : [{ name: 'p', ...claim }];
  return { document: protocol(machines, { capacity: {}, claims, ...extras }), claim: claims ? 'p' : String(claim) };
}

/** Gives nothing if the claim is not decided within a few hundred states. */
export const holds = ({ document, claim }: Question) => new Plain(document).search(300, [claim]).holds.get(claim);

export const written = ({ document, claim }: Question, ...outlines: Outline[]) => outlined(document, claim, outlines);

/** An outline as it is and, where that is allowed and needs no `blocked`, folded in two orders. */
function formsOf(question: Question, evidence: Evidence): CertificateDocument[] {
  if ('format' in evidence) return [evidence];
  const [{ machines, channels }, outlines] = [question.document, [evidence].flat()];
  const foldable =
    outlines.every(({ order, trees, synchronous }) => !order && !trees && !synchronous) &&
    channels.every(({ capacity }) => capacity !== 0) &&
    !['deadlock-free', 'never-stuck'].includes(question.claim);
  const namesOf = (items: { name: string }[]) => items.map(({ name }) => name);
  const orderOf = (outline: Outline) => [...(outline.machines ?? namesOf(machines)), ...namesOf(channels)];
  const forwards = outlines.map((outline) => ({ ...outline, order: orderOf(outline) }));
  const backwards = forwards.map((outline) => ({ ...outline, order: outline.order.toReversed() }));
  return [outlines, ...(foldable ? [forwards, backwards] : [])].map((form) => written(question, ...form));
}

export function expectOutcome(expected: string, question: Question, evidence: Evidence): void {
  const outcomes = formsOf(question, evidence).map((form) => outcome(question.document, form, question.claim));
  expect(outcomes).toEqual(outcomes.map(() => expected));
}

/** The verdict that the evidence is offered for. */
function aimOf({ document, claim }: Question, evidence: Evidence): boolean {
  const byRun = 'format' in evidence ? evidence.runs.length > 0 : [evidence].flat().some(({ run }) => run);
  return byRun === (new Plain(document).named(claim)?.reachable !== undefined);
}

export function expectAccepted(question: Question, evidence: Evidence): void {
  const aim = aimOf(question, evidence);
  expect(holds(question) ?? aim).toBe(aim);
  expectOutcome(aim ? 'proved' : 'refuted', question, evidence);
}

/** The evidence is for a false verdict, and this obligation stops it. */
export function expectStopped(obligation: string, question: Question, evidence: Evidence): void {
  expect(holds(question)).toBe(!aimOf(question, evidence));
  expectOutcome(obligation, question, evidence);
}
