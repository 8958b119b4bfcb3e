// The claims of an expansion: the author's tests, the ranges and the assertions.
import type { PatternDocument } from '../../shared/documents.js';
import { quote } from '../../shared/errors.js';
import { UNHANDLED } from '../formats/authored.js';
import { vacuousSentence } from '../formats/caveats.js';
import type { Design, Member, StateClaim } from './design.js';
import type { Tester } from './likeness/tester.js';
import { type MoveTable, isAtRest } from './lower.js';
import { alternativesOf } from './predicates.js';
import { receptionsOf } from './reception.js';
import { refuse, type Site } from './site.js';
import { looksIntended } from './unmet-tests.js';
import type { Wiring } from './wires.js';

type Alternatives = NonNullable<PatternDocument['never']>;

/** A claim whose alternatives may be none, which the protocol format does not allow. */
export interface Spelt {
  name: string;
  description: string;
  form: 'never' | 'reachable' | 'canAlwaysReach';
  alternatives: Alternatives;
  site?: Site;
  /** Whether a machine stops where it breaks the claim. */
  stops?: boolean;
  /** Whether no state passes its test, and a slip in the test is the likely reason. */
  vacuous?: boolean;
}

export function* claimsOf(
  design: Design,
  diagrams: Map<Member, MoveTable>,
  tester: Tester,
  assertions: Map<string, Site>,
): Generator<void, Spelt[]> {
  const claims: Spelt[] = [];
  for (const claim of design.claims) {
    const { name, form, test } = claim;
    const alternatives = (yield* alternativesOf(claim, diagrams, tester)).map((states) => ({ states }));
    const spelt = form === 'always' ? 'never' : form;
    // A proof that rests on such a test always needs the warning, but a refutation may show a real bug.
    const vacuous = alternatives.length === 0 && (spelt === 'never' || !looksIntended(claim, diagrams));
    const description = meaningOf(claim) + (vacuous ? ` ${vacuousSentence(spelt)}` : '');
    claims.push({ name, description, form: spelt, alternatives, site: test.site, vacuous });
  }

  function addStop(name: string, site: Site, description: string): void {
    if (claims.some((other) => other.name === name)) refuse(`there is already a claim ${quote(name)}`, site);
    const alternatives = [...diagrams].flatMap(([member, diagram]) =>
      [...diagram].flatMap(([state, { point }]) =>
        'failure' in point && point.failure.claim === name ? { states: { [member.name]: state } } : [],
      ),
    );
    const consequence = 'A machine stops where this fails, so the other claims say nothing of what would follow.';
    claims.push({ name, description: `${description} ${consequence}`, form: 'never', alternatives, site, stops: true });
  }
  for (const [name, site] of [...assertions].sort(([a], [b]) => (a < b ? -1 : 1)))
    addStop(name, site, 'The assertion holds whenever a handler meets it.');
  for (const { name, ranges } of design.kinds) {
    for (const { claim, site, field, least, most } of ranges)
      addStop(claim, site, `In ${name}, ${field} stays from ${least} to ${most}.`);
  }
  return claims;
}

function meaningOf({ form, subjects }: StateClaim): string {
  const who = (quantifier: string): string => {
    const names = subjects.map(({ name, isFamily }, at) => {
      const other = subjects.slice(0, at).some((earlier) => earlier.name === name) ? 'other ' : '';
      return isFamily ? `${quantifier} ${other}${name}` : name;
    });
    return names.join(' and ');
  };
  switch (form) {
    case 'always':
      return `The model's test always holds for ${who('each')}.`;
    case 'never':
      return `The model's test never holds for ${who('any')}.`;
    case 'reachable':
      return `Some run makes the model's test hold for ${who('some')}.`;
    case 'canAlwaysReach':
      return `Whatever has happened, some run makes the model's test hold for ${who('some')}.`;
  }
}

/** No state meets a message that it neither handles nor leaves waiting. */
export function unhandledClaim(diagrams: Map<Member, MoveTable>, wiring: Wiring): Spelt {
  const alternatives: Alternatives = [];
  for (const [member, diagram] of diagrams) {
    const groups = new Map<string, string[]>();
    for (const [name, { point }] of diagram) {
      if ('failure' in point || !isAtRest(point)) continue;
      for (const { on, unexpected } of receptionsOf(point.state, wiring)) {
        if (unexpected.length === 0) continue;
        const content = `(${unexpected.map((message) => `'${message.replaceAll("'", "''")}'`).join(' | ')}) .*`;
        const key = JSON.stringify([on, content]);
        if (!groups.has(key)) {
          groups.set(key, []);
          alternatives.push({ states: { [member.name]: groups.get(key)! }, channels: { [on]: content } });
        }
        groups.get(key)!.push(name);
      }
    }
  }
  const description = 'No machine is next to take a message that it neither handles nor leaves waiting.';
  return { name: UNHANDLED, description, form: 'never', alternatives };
}
