// A test that no state passes has a slip, or else the model has a bug that keeps it from getting there.
import { onlyIgnores, stringsOf } from './code-text.js';
import type { Code, Member, StateClaim } from './design.js';
import type { MoveTable } from './lower.js';

/** Whether the machines that a claim is about look as if they were written to pass its test. */
export function looksIntended({ subjects, test }: StateClaim, diagrams: Map<Member, MoveTable>): boolean {
  const members = subjects.flatMap((subject) => subject.members);
  const kinds = [...new Set(members.map(({ kind }) => kind))];
  const code = kinds.flatMap(({ handlers, actions }) => [...handlers.values(), ...actions.values()]);
  const own = members.map((member) => diagrams.get(member)!);

  const names = own.flatMap((diagram) => [...diagram.keys()]);
  const words = new Set(names.flatMap((name) => [name, ...name.split(/[ =,"()[\]{}]/)]));
  const missing = stringsOf(test).filter((text) => !words.has(text));
  // A string that no state holds is misspelt, unless some handler or action has it too.
  if (missing.length > 0) return missing.every((text) => code.some((each) => stringsOf(each).includes(text)));
  const effective = effectiveCode(own);
  return code.some((each) => !effective.has(each) && !onlyIgnores(each));
}

/** The handlers and actions that change some state or send something. */
function effectiveCode(diagrams: MoveTable[]): Set<Code | undefined> {
  const effective = new Set<Code | undefined>();
  for (const [name, { point, arrows }] of diagrams.flatMap((diagram) => [...diagram])) {
    if ('failure' in point) continue;
    for (const { start, move } of arrows) {
      const acts = move.to !== name || move.send !== undefined;
      if (start && acts && !('failure' in start.outcome)) effective.add(start.reaction.code);
    }
  }
  return effective;
}
