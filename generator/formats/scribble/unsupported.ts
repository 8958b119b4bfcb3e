// Features of Scribble and its dialects that machines over fixed channels cannot express, or that need other files.
import { quote } from '../../../shared/errors.js';
import type { Lexer, Token } from '../lexer.js';

/** Where a word or mark is met. Elsewhere the same word is an ordinary name. */
type Construct = 'declaration' | 'role' | 'statement' | 'message' | 'call';

/** Each feature, with the words and marks by which it shows in each place. */
const FEATURES: Record<string, Partial<Record<Construct, string[]>>> = {
  imports: { declaration: ['import', 'from'] },
  'local protocols': { declaration: ['local'] },
  'explicit connections': {
    declaration: ['explicit'],
    statement: ['connect', 'disconnect', 'wrap'],
    message: ['connect', 'connects'],
  },
  'nested protocols': {
    declaration: ['nested'],
    role: ['new'],
    statement: ['nested'],
    message: ['calls', 'initiates', 'invites'],
  },
  'time constraints': { declaration: ['timed'], role: ['within'] },
  'protocol instances': { declaration: ['instantiates'] },
  'annotations before a protocol or a statement': { declaration: ['@'], statement: ['@'] },
  'annotations before the ";"': { role: ['@'], call: ['@'] },
  'indexed roles': { role: ['[', '('], statement: ['foreach'] },
  'named scopes': { call: [':'] },
  'renamed roles': { role: ['as'] },
  'routed messages': { role: ['via'] },
  'roles that may crash': { role: ['reliable'] },
  'parallel blocks': { statement: ['par', 'parallel'] },
  interrupts: { statement: ['interruptible', 'interrupt', 'try', 'throw', 'throws'] },
};

const featuresAt = (place: Construct): Map<string, string> =>
  new Map(Object.entries(FEATURES).flatMap(([name, signs]) => (signs[place] ?? []).map((sign) => [sign, name])));

const BY_PLACE: Partial<Record<Construct, Map<string, string>>> = {};

/** Fails if the token starts a feature that is not read. */
export function refuseFeature(lexer: Lexer, place: Construct, token: Token = lexer.token): void {
  const feature = (BY_PLACE[place] ??= featuresAt(place)).get(token.text);
  if (feature) lexer.fail(`${feature} (${quote(token.text)}) are not supported`, token);
}
