// What every command says beside a verdict, as `fifocert-check` does: its rules, and the claims that were left out.
import { type ClaimResult, describeUnexamined } from '../../checker/index.js';
import { type BuiltInClaim, DEFAULT_CLAIMS } from '../../shared/documents.js';
import { UNHANDLED } from '../formats/authored.js';
import type { Outcome } from '../render/outcome.js';
import { describeOwn, ownNote } from '../render/unexamined.js';
import { groupBy } from '../support/group-by.js';

const FILES_NAMED = 3;

/** The lines of a verdict, with the rules that it rests on at the end of the first. */
export function withRules({ rules = [] }: ClaimResult, lines: string[]): string[] {
  return rules.length > 0 ? lines.with(0, `${lines[0]} [${rules.join(', ')}]`) : lines;
}

/** The default claims that are not among some verdicts. Nothing if there are no verdicts that could mislead. */
export function notExamined(results: readonly ClaimResult[]): BuiltInClaim[] | undefined {
  if (results.length === 0) return undefined;
  return DEFAULT_CLAIMS.filter((claim) => !results.some(({ kind }) => kind === claim));
}

export const resultsOf = ({ claims }: Outcome): ClaimResult[] => claims.map(({ result }) => result);

/** The verdicts of an outcome. A model's own claim about unexpected messages counts as the built-in one. */
export function examinedIn(outcome: Outcome): ClaimResult[] {
  const standsIn = ({ name }: ClaimResult): boolean => outcome.expansion !== undefined && name === UNHANDLED;
  return resultsOf(outcome).map((result) => (standsIn(result) ? { ...result, kind: 'no-unexpected-message' } : result));
}

export function unexaminedNote(results: readonly ClaimResult[], own?: string[]): string[] {
  return results.length > 0 ? [...describeUnexamined(results), ...ownNote(own)] : [];
}

/** One note for all the files that leave out the same claims, since a folder may hold hundreds. */
export function unexaminedNotes(outcomes: Outcome[]): string[] {
  const defaults = (outcome: Outcome): string => {
    const left = notExamined(examinedIn(outcome)) ?? [];
    return left.length > 0 ? `${left.join(', ')} (--all adds them)` : '';
  };
  const own = ({ ownNotExamined }: Outcome): string => describeOwn(ownNotExamined).join('');
  return [...notesBy(outcomes, defaults), ...notesBy(outcomes, own)];
}

function notesBy(outcomes: Outcome[], leftOut: (outcome: Outcome) => string): string[] {
  const groups = groupBy(outcomes, leftOut);
  groups.delete('');
  return [...groups].map(([claims, group]) => {
    const files = [...new Set(group.map(({ file }) => file))];
    const more = files.length > FILES_NAMED ? ` and ${files.length - FILES_NAMED} more` : '';
    return `note: not examined in ${files.slice(0, FILES_NAMED).join(', ')}${more}: ${claims}`;
  });
}
