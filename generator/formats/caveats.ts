// What an expansion says of its own limits, so that it is known to whoever does not run the model.
import type { ProtocolDocument } from '../../shared/documents.js';
import type { Settings } from './origin.js';

const VALUES = 'Parameters: ';
const CAVEAT = 'Warning: ';

/** How the description of a claim goes on if the claim's test matches nothing. */
const VACUOUS = {
  holds: 'No machine has the states that this claim looks for, so it holds whatever happens.',
  fails: 'No machine has the states that this claim looks for, so it fails whatever happens.',
};

export const vacuousSentence = (form: string): string => (form === 'never' ? VACUOUS.holds : VACUOUS.fails);

/** The sentence by which a claim's description admits that its verdict does not depend on the protocol. */
export function vacuityOf({ claims = [] }: ProtocolDocument, name: string): string | undefined {
  const claim = claims.find((other) => typeof other !== 'string' && other.name === name);
  return Object.values(VACUOUS).find((sentence) => typeof claim === 'object' && claim.description?.endsWith(sentence));
}

export function valuesLine(parameters: Settings): string[] {
  const values = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return values.length > 0 ? [`${VALUES}${values.join(', ')}.`] : [];
}

export const caveatLine = (message: string): string => `${CAVEAT}${message}.`;
export const isCaveatLine = (line: string): boolean => line.startsWith(CAVEAT);

function linesAfter(start: string, { description = '' }: ProtocolDocument): string[] {
  return description.split('\n').flatMap((line) => (line.startsWith(start) ? line.slice(start.length, -1) : []));
}

/** The parameters of an expansion, each as `name=value`. */
export const recordedValues = (document: ProtocolDocument): string[] =>
  linesAfter(VALUES, document).flatMap((line) => line.split(', '));

export const recordedCaveats = (document: ProtocolDocument): string[] => linesAfter(CAVEAT, document);
