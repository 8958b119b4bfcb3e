/** A priority queue for small whole costs. Of equal items, the newest comes first. */
export class Buckets<T> {
  private readonly lists: T[][] = [];
  private lowest = 0;

  push(cost: number, item: T): void {
    (this.lists[cost] ??= []).push(item);
    this.lowest = Math.min(this.lowest, cost);
  }

  pop(): T | undefined {
    while (this.lowest < this.lists.length && !this.lists[this.lowest]?.length) this.lowest++;
    return this.lists[this.lowest]?.pop();
  }
}
