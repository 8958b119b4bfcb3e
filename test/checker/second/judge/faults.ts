/** A fault of a file that leaves no verdicts. */
export class Malformed extends Error {}

/** A failed obligation. The message starts with the obligation's name. */
export class Rejection extends Error {}

export function wellFormed(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Malformed(what);
}

export function demand(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Rejection(what);
}

export const distinct = (names: string[]): boolean => new Set(names).size === names.length;
