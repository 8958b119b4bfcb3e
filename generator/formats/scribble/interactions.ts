// A protocol without calls, or one role's view of it.

/** A `rec` or a call. Of two that enclose one place, the outer has the lesser depth. */
export type Loop = { name: string; depth: number; repeats: boolean };

export interface Transfer {
  kind: 'message';
  offset: number;
  from: string;
  to: string;
  label: string;
  /** The label with its payload. */
  name: string;
  /** Whether it is a declared `sig`, which has no label in common with any other message. */
  declared: boolean;
}

export type Choice = { kind: 'choice'; offset: number; at: string; branches: Branch[] };
export type Branch = { offset: number; body: Interaction[] };
export type Repeated = { kind: 'loop'; offset: number; loop: Loop; body: Interaction[] };
export type Jump = { kind: 'continue'; offset: number; loop: Loop };

export type Interaction = Transfer | Choice | Jump | Repeated;

/** Equal for the same message on the same channel. */
export const actionOf = ({ from, to, name }: Transfer): string => `${from} ${to} ${name}`;

/** Of two jumps from one place, the one to the outer loop. */
export const furthest = (a: Jump | undefined, b: Jump | undefined): Jump | undefined =>
  !a || (b && b.loop.depth < a.loop.depth) ? b : a;

/** How many ordinary messages a copy of this one counts for, in addition, because its names are long. */
export const bulkOf = ({ from, to, name }: Pick<Transfer, 'from' | 'to' | 'name'>): number =>
  Math.floor((from.length + to.length + name.length) / 100);
