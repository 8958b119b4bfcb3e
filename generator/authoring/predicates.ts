// Turns a test of some machines' states into the alternatives of a claim.
import type { States } from '../../shared/documents.js';
import { groupBy } from '../support/group-by.js';
import type { Member, StateClaim, Subject } from './design.js';
import type { State } from './graph.js';
import type { Case, Tester } from './likeness/tester.js';
import type { MoveTable } from './lower.js';

/** For each argument of a test, some states by their places in its domain. The test matches every way of picking one of each. */
type Box = number[][];

/** The states that a subject can have. */
type Domain = Case[];

/** Each alternative gives states to distinct machines. The states in the middle of a step count as those that it ends in. */
export function* alternativesOf(
  claim: StateClaim,
  diagrams: Map<Member, MoveTable>,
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
  const boxes = yield* boxesOf(domains, [], (chosen) =>
    placesOf(form !== 'always', tester.answers(test, chosen, domains.at(-1)!)),
  );
  tester.finish(test, domains.flat());

  const alternatives = new Map<string, States>();
  for (const members of choices(subjects, isSymmetric(subjects, boxes))) {
    for (const box of boxes) {
      const entries = members.map((member, at): [string, string[]] => {
        const keys = new Set(box[at].map((place) => domains[at][place].key));
        return [member.name, named.get(member)!.flatMap(({ name, state }) => (keys.has(state.key) ? name : []))];
      });
      const key = JSON.stringify(entries.toSorted(([a], [b]) => (a < b ? -1 : 1)));
      if (entries.every(([, names]) => names.length > 0)) alternatives.set(key, Object.fromEntries(entries));
      yield;
    }
  }
  return [...alternatives.values()];
}

function placesOf(wanted: boolean, answers: boolean[]): number[] {
  const places: number[] = [];
  for (let place = 0; place < answers.length; place++) if (answers[place] === wanted) places.push(place);
  return places;
}

/**
 * States of the first machine that match the same states of the others share their boxes. `matching` gives the states of
 * the last machine that match some states of all the others.
 */
function* boxesOf(domains: Domain[], chosen: Case[], matching: (chosen: Case[]) => number[]): Generator<void, Box[]> {
  if (chosen.length === domains.length - 1) {
    const places = matching(chosen);
    yield;
    return places.length > 0 ? [[places]] : [];
  }
  const groups = new Map<string, { places: number[]; rest: Box[] }>();
  for (const [place, next] of domains[chosen.length].entries()) {
    const rest = yield* boxesOf(domains, [...chosen, next], matching);
    const key = JSON.stringify(rest);
    if (!groups.has(key)) groups.set(key, { places: [], rest });
    groups.get(key)!.places.push(place);
  }
  return [...groups.values()].flatMap(({ places, rest }) => rest.map((box) => [places, ...box]));
}

/** Whether the test is about two members of one family, in either order. */
function isSymmetric(subjects: Subject[], boxes: Box[]): boolean {
  if (subjects.length !== 2 || subjects[0] !== subjects[1]) return false;
  const partners = new Map<number, Set<number>>();
  for (const [firsts, seconds] of boxes) {
    const set = new Set(seconds);
    for (const place of firsts) partners.set(place, set);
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
