// What the writers of a random model share: the names of its machines, and a record of the features that were written.
import type { GroupPlan, Plan, Reference } from './plan.ts';

/** More machines than this would make most models too large to explore. */
const MOST_MACHINES = 4;

export interface NamedGroup extends GroupPlan {
  name: string;
}

/** A machine, a family or a member. */
export interface Resolved {
  source: string;
  group: NamedGroup;
  /** The names of the machines that it stands for. */
  machines: string[];
}

export class Context {
  readonly features = new Set<string>();
  readonly groups: NamedGroup[] = [];
  private assertions = 0;

  constructor(readonly plan: Plan) {
    let spare = MOST_MACHINES - plan.groups.length;
    for (const [index, group] of plan.groups.entries()) {
      const familySize = group.familySize && Math.min(group.familySize, spare + 1);
      spare -= (familySize ?? 1) - 1;
      // `become` does not take `undefined` for a whole state.
      const bare = group.bare && !['null or undefined', 'number or none'].includes(group.shape);
      this.groups.push({ ...group, familySize, bare, name: 'abc'[index] });
    }
  }

  note(feature: string): void {
    this.features.add(feature);
  }

  newAssertionName(): string {
    this.assertions += 1;
    return `assertion${this.assertions}`;
  }

  resolve(reference: Reference, among = this.groups): Resolved {
    const group = among[reference.group % among.length];
    const { name, familySize } = group;
    if (!familySize) return { source: name, group, machines: [name] };
    const members = Array.from({ length: familySize }, (_, id) => `${name}${id}`);
    if (reference.member === undefined) return { source: name, group, machines: members };
    const id = reference.member % familySize;
    return { source: `${name}.at(${id})`, group, machines: [members[id]] };
  }
}
