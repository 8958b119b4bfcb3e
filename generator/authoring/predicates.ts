// Turns a test of some machines' states into the alternatives of a claim.
import type { States } from '../../shared/documents.js';
import { groupBy } from '../support/group-by.js';
import type { Member, StateClaim, Subject } from './design.js';
import type { State } from './explore.js';
import type { Case, Tester } from './likeness/tester.js';
import type { Diagram } from './lower.js';

/** For each argument of a test, some states by their keys. The test matches every way of picking one of each. */
type Box = string[][];

/** The states that a subject can have. */
type Domain = Case[];

/** Each alternative gives states to distinct machines. The states in the middle of a step count as those that it ends in. */
export function* alternativesOf(
  claim: StateClaim,
  diagrams: Map<Member, Diagram>,
  tester: Tester,
): Generator<void, States[]> {
  const { subjects, test, form } = claim;
  const points = (member: Member): { name: string; state: State }[] =>
    [...diagrams.get(member)!].flatMap(([name, { point }]) => ('state' in point ? { name, state: point.state } : []));
  const named = new Map(subjects.flatMap(({ members }) => members).map((member) => [member, points(member)]));
  const domains = subjects.map(({ members }): Domain => {
    const states = new Set(members.flatMap((member) => named.get(member)!).map(({ state }) => state));
    return Array.from(groupBy([...states], ({ key }) => key).values(), (alike) => tester.caseOf(alike));
  });
  const boxes = yield* boxesOf(domains, [], (cases) => tester.test(test, cases) !== (form === 'always'));
  tester.finish(test, domains.flat());

  const alternatives = new Map<string, States>();
  for (const members of choices(subjects, isSymmetric(subjects, boxes))) {
    for (const box of boxes) {
      const entries = members.map((member, at): [string, string[]] => {
        const keys = new Set(box[at]);
        return [member.name, named.get(member)!.flatMap(({ name, state }) => (keys.has(state.key) ? name : []))];
      });
      const key = JSON.stringify(entries.toSorted(([a], [b]) => (a < b ? -1 : 1)));
      if (entries.every(([, names]) => names.length > 0)) alternatives.set(key, Object.fromEntries(entries));
      yield;
    }
  }
  return [...alternatives.values()];
}

/** States of the first machine that match the same states of the others share their boxes. */
function* boxesOf(domains: Domain[], chosen: Case[], matches: (cases: Case[]) => boolean): Generator<void, Box[]> {
  const isLast = chosen.length === domains.length - 1;
  const rows: { key: string; rest: Box[] }[] = [];
  for (const next of domains[chosen.length]) {
    const cases = [...chosen, next];
    const rest = isLast ? (matches(cases) ? [[]] : []) : yield* boxesOf(domains, cases, matches);
    if (rest.length > 0) rows.push({ key: next.key, rest });
    yield;
  }
  const groups = groupBy(rows, ({ rest }) => JSON.stringify(rest));
  return [...groups.values()].flatMap((alike) => alike[0].rest.map((box) => [alike.map(({ key }) => key), ...box]));
}

/** Whether the test is about two members of one family, in either order. */
function isSymmetric(subjects: Subject[], boxes: Box[]): boolean {
  if (subjects.length !== 2 || subjects[0] !== subjects[1]) return false;
  const partners = new Map<string, Set<string>>();
  for (const [firsts, seconds] of boxes) {
    const set = new Set(seconds);
    for (const key of firsts) partners.set(key, set);
  }
  return [...partners].every(([first, seconds]) => [...seconds].every((second) => partners.get(second)?.has(first)));
}

function* choices(subjects: Subject[], ascending: boolean, chosen: Member[] = []): Generator<Member[]> {
  if (chosen.length === subjects.length) return void (yield chosen);
  for (const member of subjects[chosen.length].members) {
    const fits = chosen.every((other) => other !== member && !(ascending && other.id > member.id));
    if (fits) yield* choices(subjects, ascending, [...chosen, member]);
  }
}
