// The values that have been merged into one state or one letter.
import { Snapshot } from '../purity/snapshot.js';
import { IN_PLACE, refuse, type Site } from '../site.js';
import { partsOf, type Value } from '../values.js';
import { frozen, withFewRepeats } from './copies.js';
import type { Likeness } from './likeness.js';
import type { Pool } from './pool.js';

/** A state or a letter. */
export type Holder = { value: Value };

/** One of the values, as a copy from the pool. */
export interface Variant {
  value: Value;
  exactKey: string;
  snapshot: Snapshot;
}

export class Variants {
  private readonly byHolder = new Map<Holder, { list: Variant[]; offered: Set<string> }>();

  constructor(
    private readonly likeness: Likeness,
    private readonly pool: Pool,
  ) {}

  /** The first is the value that the holder has stored. */
  of(holder: Holder): Variant[] {
    if (!this.byHolder.has(holder)) {
      const first = this.variantOf(holder.value, this.likeness.exactKeyOf(holder.value));
      this.byHolder.set(holder, { list: [first], offered: new Set([first.exactKey]) });
    }
    return this.byHolder.get(holder)!.list;
  }

  /** Notes a value that is merged into a holder. Gives its variant, if that is a new one. */
  offer(holder: Holder, value: Value): Variant | undefined {
    const { likeness } = this;
    const list = this.of(holder);
    const { offered } = this.byHolder.get(holder)!;
    const offeredKey = likeness.exactKeyOf(value);
    if (offered.has(offeredKey)) return undefined;

    const { isConstant, itemsOf } = likeness.manner;
    const copy = frozen(value, { isConstant, itemsOf: likeness.kept.includes('repeats') ? itemsOf : withFewRepeats() });
    const exactKey = likeness.exactKeyOf(copy);
    const isNew = !offered.has(exactKey);
    offered.add(offeredKey).add(exactKey);
    if (!isNew) return undefined;
    list.push(this.variantOf(copy, exactKey));
    return list.at(-1);
  }

  variantOf(original: Value, exactKey: string): Variant {
    const value = this.pool.thawed(original);
    return { value, exactKey, snapshot: new Snapshot(partsOf(value)) };
  }
}

export function requireUnchanged(variants: Variant[], site: Site): void {
  if (variants.some(({ snapshot }) => snapshot.hasChanged())) refuse(IN_PLACE, site);
}
