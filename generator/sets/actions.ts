// Steps on the sets of a folded table.
import { type Action, asState, type Folding, type Place } from '../semantics/folding.js';
import type { StateId } from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import { union } from './combine.js';
import { image, preimage } from './steps.js';
import { type ContentSet, NONE, Operation, type Store } from './store.js';
import { atChannel } from './transform.js';

type Relation = { label: number; related: Map<StateId, StateId[]> };

export class Stepper {
  private readonly relations = new Map<Action, [forward: Relation, backward: Relation]>();

  constructor(
    private readonly folding: Folding,
    private readonly store: Store,
  ) {}

  /** The global states to which an action leads from a set. */
  after(set: ContentSet, action: Action): ContentSet {
    const moved = this.rewrite(set, this.folding.placeOf[action.step.move.machine], this.relationsOf(action)[0]);
    return image(this.store, moved, action.step, this.folding);
  }

  /** The global states from which an action is possible and leads into a set. */
  before(set: ContentSet, action: Action): ContentSet {
    const moved = this.rewrite(set, this.folding.placeOf[action.step.move.machine], this.relationsOf(action)[1]);
    return preimage(this.store, moved, action.step, this.folding);
  }

  private relationsOf(action: Action): [Relation, Relation] {
    if (!this.relations.has(action)) {
      const [forward, backward] = [new Map<StateId, StateId[]>(), new Map<StateId, StateId[]>()];
      for (const [from, to] of action.targets) {
        forward.set(from, [to]);
        if (!backward.get(to)?.push(from)) backward.set(to, [from]);
      }
      const label = (direction: string): number => this.store.label(`${direction} ${this.relations.size}`);
      this.relations.set(action, [
        { label: label('after'), related: forward },
        { label: label('before'), related: backward },
      ]);
    }
    return this.relations.get(action)!;
  }

  private rewrite(set: ContentSet, place: Place, { label, related }: Relation): ContentSet {
    const { store } = this;
    return atChannel(store, set, place, Operation.Rewrite, label, (node) => {
      const rests = new Map<StateId, ContentSet>();
      for (let edge = 0; edge < store.degree(node); edge++) {
        for (const state of related.get(asState(store.messageAt(node, edge))) ?? [])
          rests.set(state, union(store, rests.get(state) ?? NONE, store.targetAt(node, edge)));
      }
      store.meter.spend(WORK.unfoldNode(store.degree(node)));
      return store.make(place, [...rests].sort(([a], [b]) => a - b).flat(), NONE);
    });
  }
}
