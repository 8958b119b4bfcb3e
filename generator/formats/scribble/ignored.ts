// What the machines leave out of a protocol, and what that means for the verdicts.
import type { Lexer } from '../lexer.js';
import { calledBy } from './select.js';
import type { Declaration, Ignored, Module } from './syntax.js';

/**
 * Without their conditions the machines have more runs, so a refuting run may be impossible. A proof says less too:
 * a condition may forbid the very send by which a role goes on, or the only way out of a loop.
 */
const DATA =
  'conditions on data are ignored, so a refutation may be spurious, and a proof does not rule out that they ' +
  'leave a role with nothing to send or keep it in a loop';

const CAVEATS: [keyof Ignored, string][] = [
  ['data', DATA],
  ['delegation', 'a delegated session is read as a plain payload, so no claim says what happens in it'],
];

/** Warns once of each kind of thing that is left out of a protocol or of those it calls. Returns the warnings. */
export function warnOfIgnored(main: Declaration, module: Module, lexer: Lexer): string[] {
  const protocols = [...calledBy(main, module)];
  const warnings: string[] = [];
  for (const [kind, caveat] of CAVEATS) {
    const place = protocols.find(({ ignored }) => ignored[kind])?.ignored[kind];
    if (!place) continue;
    lexer.warn(caveat, place);
    warnings.push(caveat);
  }
  return warnings;
}
