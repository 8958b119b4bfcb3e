// When two values count as one.
//
// Values with equal content are merged, which keeps a protocol small. But JavaScript can tell them apart in four ways,
// the *aspects* below. The audit finds out whether a model does, and the model is then expanded again with that aspect
// kept, so that values which differ in it stay apart.
import { FICKLE, refuse } from '../site.js';
import { distinctItems, isList, isPart, isSet, keyOf, type Part, sortedItems, type Value } from '../values.js';
import type { Constants } from './constants.js';
import { frozen, type Manner } from './copies.js';

const ASPECTS = [
  /** Which parts are constants of the author's, as `===` and `includes` can tell. */
  'constants',
  /** The order of keys, and the rarities: holes in arrays, getters, hidden keys, no prototype, and -0. */
  'layout',
  /** Which parts of the value are one and the same object. */
  'sharing',
  /** How many equal objects a set holds. It comes last, since a set may grow for ever once they are kept. */
  'repeats',
] as const;

export type Aspect = (typeof ASPECTS)[number];

const BY_IDENTITY =
  'this can tell whether equal objects of two machines, or of a state and a message, are one, as by ===, includes or a set; compare their fields, such as an id';

export class Likeness {
  /** An aspect that is not kept, and that the author's code has been seen to tell. */
  told?: Aspect;
  readonly manner: Manner;

  constructor(
    readonly constants: Constants,
    /** If so, the n! orders of n keys need not be tried. */
    private readonly isBlindToKeyOrder: boolean,
    readonly kept: readonly Aspect[] = [],
  ) {
    this.manner = { isConstant: constants.has, itemsOf: kept.includes('repeats') ? sortedItems : distinctItems };
  }

  /** The likeness for the next attempt. */
  keeping(aspect: Aspect): Likeness {
    return new Likeness(this.constants, this.isBlindToKeyOrder, [...this.kept, aspect]);
  }

  /** A text that two values share exactly if they are merged. `content` is the value's `keyOf`. */
  keyOf(value: Value, content = keyOf(value, 'state')): string {
    return this.kept.length === 0 ? content : `${content} ${this.spell(value, this.kept)}`;
  }

  /** A text that two values share only if no function can tell them apart. */
  exactKeyOf(value: Value): string {
    return this.spell(value, ASPECTS);
  }

  /**
   * Accounts for a function's answering differently for `variants` than for the `stored` values. If they differ in no
   * aspect, the function is refused: it tells the pool's copies from the stored ones, or else it is fickle.
   */
  explain(stored: Value[], variants: Value[], answersAsBefore: () => boolean): void {
    this.told ??= stored.map((value, at) => this.aspectBetween(value, variants[at])).find(Boolean);
    if (!this.told) refuse(answersAsBefore() ? BY_IDENTITY : FICKLE);
  }

  /** The first aspect that is not kept, and in which two values differ. */
  private aspectBetween(first: Value, second: Value): Aspect | undefined {
    return ASPECTS.find((aspect, at) => {
      const aspects = ASPECTS.slice(0, at + 1);
      return !this.kept.includes(aspect) && this.spell(first, aspects) !== this.spell(second, aspects);
    });
  }

  /** The copy of a value that a state or a letter keeps. */
  stored(value: Value): Value {
    this.constants.hold(value);
    return frozen(value, this.manner);
  }

  private keysOf(part: Part): (string | symbol)[] {
    const keys = Reflect.ownKeys(part);
    return this.isBlindToKeyOrder && !isList(part) ? keys.sort((a, b) => (String(a) < String(b) ? -1 : 1)) : keys;
  }

  private spell(value: Value, aspects: readonly Aspect[]): string {
    const [constants, layout, sharing, repeats] = ASPECTS.map((aspect) => aspects.includes(aspect));
    const seen = new Map<Part, number>();

    const spell = (item: Value): string => {
      if (!isPart(item)) return layout && Object.is(item, -0) ? '-0' : keyOf(item);
      if (constants && this.constants.has(item)) return `@${this.constants.numberOf(item)}`;
      if (sharing && seen.has(item)) return `^${seen.get(item)}`;
      seen.set(item, seen.size);
      if (isSet(item)) return `<${(repeats ? sortedItems(item) : distinctItems(item)).map(spell).join()}>`;
      if (layout) return spellLayout(item, this.keysOf(item), spell);
      if (isList(item)) return `[${Array.from(item, spell).join()}]`;
      const fields = Object.keys(item).sort();
      return `{${fields.map((field) => `${field.length}:${field}=${spell(item[field])}`).join()}}`;
    };
    return spell(value);
  }
}

function spellLayout(part: Part, keys: (string | symbol)[], spell: (item: Value) => string): string {
  let text = isList(part) ? '[' : '{';
  if (Object.getPrototypeOf(part) === null) text += 'bare ';
  for (const key of keys) {
    const name = String(key);
    const { enumerable, get } = Object.getOwnPropertyDescriptor(part, key) as { enumerable: boolean; get?: () => void };
    const item = Reflect.get(part, key) as Value;
    if (get) text += `get ${String(get)}`;
    text += `${name.length}:${name}${enumerable && key === name ? `=${spell(item)}` : `~${keyOf(item, name)}`},`;
  }
  return `${text}}`;
}
