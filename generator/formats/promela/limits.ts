// What spin 6.5 and the verifier that it generates can take.

export const MOST_CHANNELS = 255;

/** spin runs 255 processes and numbers their types in a byte. `init` and its own claim take some of each. */
export const MOST_PROCESSES = 250;

/** Of one `do` or `if`. Each takes room on the parser's stack, and a process numbers its statements in a short. */
export const MOST_OPTIONS = 2000;

/** Of one `d_step`. spin has 2,048 labels for these, for the loops around them and for the exit of each process. */
export const MOST_STATEMENTS = 1500;

/** States, moves and parts of claims. The verifier has all of them in one C function. */
export const MOST_SIZE = 10_000;

/** At this size the C compiler takes about ten seconds, and its time grows faster than the size. */
export const LARGE_SIZE = 2500;

/** Past this size, the C compiler's optimiser tends to cost more time than it saves. */
export const MOST_OPTIMISED = 500;

/** Bytes of one global state. */
export const VECTOR_SIZE = 65_536;
