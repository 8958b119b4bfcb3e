// What the Promela models share.
//
// A handler is one step with its sends. That loses no behaviour, since each channel has one writer and room for all that
// it can ever hold, and pan reports an error if a send in a d_step should block after all. A claim about several machines
// is asserted on global variables that follow from the machines' states, and so add no states of their own.
//
// Spin's reduction needs xr and xs on channel variables, not on elements of an array, and a receive that it can see at the
// start of a d_step. It takes one that opens with an inline for a local step, and then skips states: hence the nempty.

/** The text for each number below `count`. Promela cannot choose among the channels of an array without listing them. */
export const each = (count: number, text: (at: number) => string, between = '\n  ') =>
  Array.from({ length: count }, (_, at) => text(at)).join(between);

/** How many messages SPIN's version of an unbounded channel holds. A send beyond that is lost. */
export const BOUND = 2;
