// Writes the claims of a random model.
import type { Context, Resolved } from './context.ts';
import { dataOf, phaseOf } from './expressions.ts';
import type { ClaimPlan } from './plan.ts';

/** Whether there are machines enough for one more place, given that none stands in two. */
function hasRoomFor(who: Resolved, earlier: Resolved[]): boolean {
  const namedAlready = who.machines.length === 1 && earlier.some((other) => other.source === who.source);
  const ofSameGroup = earlier.filter((other) => other.group === who.group);
  return !namedAlready && ofSameGroup.length < (who.group.familySize ?? 1);
}

function writeClaim(context: Context, { kind, places }: ClaimPlan, name: string): string {
  const chosen: Resolved[] = [];
  const tests = [];
  for (const place of places) {
    const who = context.resolve(place.who);
    if (!hasRoomFor(who, chosen)) continue;
    if (who.machines.length > 1) context.note(`claim: ${kind} of a family`);
    if (chosen.some((other) => other.group === who.group)) context.note('claim: one family in two places');
    const read = place.reads === 'phase' ? phaseOf : dataOf;
    tests.push(`${read(who.group, `s${chosen.length}`)} === ${place.equals}`);
    chosen.push(who);
  }
  context.note(`claim: ${kind}`);
  const sources = chosen.map((who) => who.source);
  const who = sources.length === 1 ? sources[0] : `[${sources.join(', ')}]`;
  const states = chosen.map((_, index) => `s${index}`).join(', ');
  const test = kind === 'always' ? `!(${tests.join(' && ')})` : tests.join(' && ');
  return `m.${kind}('${name}', ${who}, (${states}) => ${test});`;
}

export function writeClaims(context: Context): string[] {
  const { claims, canFinish, except } = context.plan;
  const lines = claims.map((claim, index) => writeClaim(context, claim, `claim${index}`));
  if (canFinish) {
    context.note('claim: canFinish');
    lines.push('m.canFinish();');
  }
  if (except) {
    context.note('claim: except');
    lines.push(`m.except('${except}', 'it is given up at random');`);
  }
  return lines;
}
