// Tests one word against a regular expression.
import type { Expression } from '../../shared/expression.js';

/** Whether one word matches, without building a deterministic automaton, which could be exponentially large. */
export function matches(expression: Expression, word: string[]): boolean {
  // What remains to be matched is a linked list. Each is made once, so that a set of them stays small.
  type Rest = { first: Expression; then: Rest; next?: Rest[] } | undefined;
  function expand(rest: NonNullable<Rest>): Rest[] {
    const { first, then } = rest;
    if (first.kind === 'sequence')
      return [first.items.reduceRight<Rest>((later, item) => ({ first: item, then: later }), then)];
    if (first.kind === 'choice') return first.items.map((item) => ({ first: item, then }));
    if (!('item' in first)) return [];
    const again: Rest = { first, then, next: [then] };
    again.next!.push({ first: first.item, then: again });
    return first.kind === 'star' ? [again] : again.next!.slice(1);
  }
  function close(rests: Rest[]): Set<Rest> {
    const closed = new Set(rests);
    for (const rest of closed) for (const next of rest ? (rest.next ??= expand(rest)) : []) closed.add(next);
    return closed;
  }

  let current = close([{ first: expression, then: undefined }]);
  for (const message of word) {
    const taking = [...current].filter(
      (rest) => rest?.first.kind === 'any' || (rest?.first.kind === 'message' && rest.first.name === message),
    );
    current = close(taking.map((rest) => rest!.then));
  }
  return current.has(undefined);
}
