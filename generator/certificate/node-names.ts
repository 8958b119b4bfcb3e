import { type ContentSet, END, NONE, type Store } from '../sets/store.js';
import type { Projection } from '../semantics/projection.js';
import { WORK } from '../support/costs.js';

/** Two 32-bit hashes of a sequence of numbers. */
class Digest {
  low = 0x811c9dc5 | 0;
  high = 0x1b873593;

  add(low: number, high = low): this {
    this.low = Math.imul(this.low ^ low, 0x9e3779b1);
    this.low = (this.low ^ (this.low >>> 15)) + this.high;
    this.high = Math.imul(this.high ^ high, 0x85ebca6b) + 1;
    this.high = this.high ^ (this.high >>> 13) ^ this.low;
    return this;
  }

  include(other: Digest): this {
    return this.add(other.low, other.high);
  }

  static of(text: string): Digest {
    const digest = new Digest();
    for (let at = 0; at < text.length; at++) digest.add(text.charCodeAt(at));
    return digest;
  }

  toString(): string {
    const digits = (value: number): string => ((value >>> 0) % 36 ** 6).toString(36).padStart(6, '0');
    return digits(this.low) + digits(this.high);
  }
}

/**
 * Names each node by a hash of the set that it stands for. Proofs then share their nodes, whichever search found them,
 * and an edit of the protocol changes only the lines of the sets that changed.
 */
export function contentNames(store: Store, projection: Projection, nodes: ContentSet[]): Map<ContentSet, string> {
  const letters: Digest[][] = [];
  const digests = new Map([
    [NONE, new Digest().add(0)],
    [END, new Digest().add(1)],
  ]);
  const names = new Map([[END, 'end']]);
  for (const root of nodes) {
    const { name, messages } = projection.channels[store.channelOf(root)];
    const labels = (letters[store.channelOf(root)] ??= messages.map((message) =>
      Digest.of(name).add(-1).include(Digest.of(message)),
    ));
    const digest = new Digest();
    // Within a cycle, a node is described by a walk from it.
    const order = [root];
    for (const node of order) {
      for (let edge = 0; edge < store.degree(node); edge++) {
        const target = store.targetAt(node, edge);
        digest.include(labels[store.messageAt(node, edge)]);
        if (!store.inOneCycle(root, target)) digest.include(digests.get(target)!);
        else digest.add(order.includes(target) ? order.indexOf(target) : order.push(target) - 1);
      }
      digest.add(-1).include(digests.get(store.nextOf(node))!);
      store.meter.spend(WORK.hashNode(order.length));
      store.meter.tick(store.degree(node) * order.length);
    }
    digests.set(root, digest.add(0).add(0));
    names.set(root, digest.toString());
  }
  return names;
}
