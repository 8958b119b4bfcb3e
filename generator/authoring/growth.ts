// Notices a field that keeps taking new values, long before time or memory would run out.
import type { Design, Member } from './design.js';
import { refuse } from './site.js';
import { isFields, isList, isSet, keyOf, showValue, type Value } from './values.js';

/** The values that a field may take, or the sizes that a collection may have, besides those of a declared range. */
const MOST_VALUES = 256;
const LONGEST_TEXT = 10_000;
const MOST_STATES = 100_000;

const ADVICE =
  'Stop it with a test or count modulo some number. If only the other machines keep it small, declare its range';

const REPEATS =
  'A set holds each of two equal objects, as in JavaScript, and this model can tell. Look for an equal one before adding, or keep ids';

/** Watches the states of one machine, and the messages that it sends. */
export class Growth {
  private readonly seen = new Map<string, Set<Value>>();
  private readonly most: number;

  constructor(
    private readonly member: Member,
    { kinds }: Design,
    private readonly keepsRepeats: boolean,
  ) {
    // A field with a wide range may be copied to any other.
    const widths = kinds.flatMap(({ ranges }) => ranges.map(({ least, most }) => most - least));
    this.most = MOST_VALUES + Math.max(0, ...widths);
  }

  noteState(state: Value, earlier: Map<string, { value: Value }>): void {
    this.note(state, isFields(state) ? this.member.name : `the state of ${this.member.name}`);
    if (earlier.size < MOST_STATES) return;
    const states = Array.from(earlier.values(), ({ value }) => value);
    refuse(`${this.member.name} has over ${MOST_STATES} states; its fields take these many values: ${census(states)}`);
  }

  note(value: Value, path: string): void {
    if (isList(value) || isSet(value)) {
      const items = [...value];
      this.count(items.length, `the size of ${path}`);
      for (const item of items) this.note(item, `${path}[]`);
    } else if (isFields(value)) {
      this.count(Object.keys(value).length, `the size of ${path}`);
      for (const [field, item] of Object.entries(value)) this.note(item, `${path}.${field}`);
    } else this.count(value, path);
  }

  private count(value: Value, path: string): void {
    const values = this.seen.get(path) ?? new Set();
    this.seen.set(path, values.add(value));
    if (values.size <= this.most && !(typeof value === 'string' && value.length > LONGEST_TEXT)) return;
    const advice = this.keepsRepeats ? REPEATS : ADVICE;
    const first = [...values].slice(0, 4).map((item) => showValue(item).slice(0, 20));
    refuse(`${path} seems to grow without end: ${first.join(', ')} and so on, ${values.size} values so far. ${advice}`);
  }
}

/** The fields of some states, the one with the most values first. */
function census(states: Value[]): string {
  const values = new Map<string, Set<string>>();
  for (const state of states) {
    for (const [field, value] of Object.entries(isFields(state) ? state : { state }))
      values.set(field, (values.get(field) ?? new Set<string>()).add(keyOf(value)));
  }
  const counts = [...values].sort(([, a], [, b]) => b.size - a.size);
  return counts.map(([field, { size }]) => `${field} ${size}`).join(', ');
}
