// Every number that steers the search, with its reason, apart from each search's share in `portfolio.ts`. A change here
// can alter which proof is found, and how soon, but cannot make a verdict false. Work is in the units of
// `support/costs.ts`, about 10 ns each. The numbers were chosen by trial, and `npm run bench:ablation` tests those that
// switch a heuristic on.

// Scheduling

export const TURNS = {
  /** The work of one turn of saturation. It is long, since going on afterwards costs a call for each level. */
  saturation: 50_000,
  /** What a waiting search is charged for each turn that it lets pass, so that it seldom comes up. */
  idle: 100_000,
  /** The milliseconds after which the event loop gets a turn, so that a signal can be heard. */
  pauseAfter: 25,
};

/** The work between two exchanges of findings grows with that done so far, since each exchange makes a thread wait. */
export const ROUND = { least: 250_000, part: 1 / 8, most: 3_000_000 };

export const SHARES = {
  /** A search that follows every interleaving grows hopeless with many machines. Past this many, its share shrinks. */
  fewMachines: 4,
  /** The part of its work that a search gets back when it proves a part, since it is likely to prove the next too. */
  refund: 1,
};

export const SECOND_THREAD = {
  /** The work after which it starts. Its start slows the main thread, whose compiler needs the other core. */
  start: 750_000,
  /** With two machines there is no large product for saturation to win on, so the main thread gets longer. */
  startIfTwoParty: 8_000_000,
  /** Up to this much work, each proof of a part gives the main thread that time to itself again. */
  undisturbed: 30_000_000,
  /** Its work for each unit of the main thread's. Whichever is the likelier to succeed should not have to wait. */
  paceIfLeading: 8,
  pace: 0.5,
};

export const CHECKPOINTS = {
  /** A search that ends within this many milliseconds has too little to lose to need one. */
  firstAfter: 50,
  /** Each checks the whole certificate again, so the next waits while they have had this share of the time. */
  mostShare: 1 / 5,
};

/**
 * The milliseconds past the deadline that are allowed for the second thread's last report and for shortening, so that a
 * claim that timed out does not cost the others their short runs.
 */
export const GRACE = 50;

// Safety

export const WIDENING = {
  /** A channel with at most this capacity is never widened, since its exact contents are few. */
  smallCapacity: 8,
};

export const SAFETY_WALKS = {
  /** The steps of a walk. Most are short, since many short walks try more weights than few long ones. */
  shortest: 64,
  longest: 2 ** 15,
  stepsPerMachine: 8,
  /** No one choice of weights suits every bug, so each walk draws its own from these. */
  speeds: [1, 2, 4, 8, 16],
  receiving: [1, 2, 4, 8, 16, 32],
  keeping: [1, 2, 4, 8, 16],
};

export const SYNCHRONOUS = {
  /** The first choice is the likeliest, so it has this share against each other's. */
  firstWeight: 4,
  /** The work between the starts of two choices. */
  delay: 1_000_000,
};

export const REFINEMENT = {
  /** The engines that race on one projection. Most projections are small and finite, so enumeration goes first. */
  explicit: { weight: 2, delay: 0 },
  widening: { weight: 2, delay: 4000 },
  /** A set of more visible machines than this takes in its neighbours too, so that it grows in few rounds. */
  largeSet: 6,
  /** Later pivots seldom succeed, so the one of rank n starts after n squared times this much work. */
  pivotDelay: 50_000,
};

export const SATURATION = {
  /** Up to this width of its order, saturation is the likeliest search to succeed. */
  narrow: 8,
  /** On a wider order it seldom ends, so an attempt gets only this much work. */
  workIfWide: 100_000_000,
  /** Trying each machine at every other position takes cubic time, so it is done only up to this many. */
  mostReordered: 24,
  /** A channel that is not seen to flood is kept exactly up to this length at first, which few such channels pass. */
  exactLength: 6,
  /** The precedence of more messages than this would cost too much to keep. */
  mostOrdered: 256,
  /** The work for finding a run to a violation that widening may have made up, and that may so have none. */
  doubtfulTrace: 1_000_000,
  /** The work for telling whether a state that has no short way to a target is a hang. A full ranking follows if not. */
  hangWork: 1_000_000,
  /** How much the estimated way to the start outweighs the steps taken back so far. More is faster, and less is shorter. */
  traceGreed: 3,
  /** Writing a proof out is costly, so what has been shown is reported only if the next claim takes this much work. */
  beforeReport: 10_000_000,
};

// Recovery

export const FINITE_RANKS = {
  /** Sorting the graph into components costs a pass, so it is done at this many states, and then as they multiply. */
  firstLook: 200,
  growth: 3,
  /** A state near the frontier may only seem to be a hang. Candidates come from this first part of the graph. */
  settledPart: 1 / 8,
  /** The work for all candidates of one look, for each state of the graph. It keeps them from starving the enumeration. */
  candidateWork: 150,
};

export const SYMBOLIC_RANKS = {
  /** Each level tries harder on the same table. */
  effortAt: (level: number) => ({ states: 1000 * 4 ** level, length: 2 + level, raises: 4 * (level + 1) }),
  lastLevel: 6,
  /** Refining the widening may go on for ever, so each round of it counts for this part of a level. */
  refining: 1 / 4,
  /** The work for telling whether an obstacle is a hang, for each state that was searched from it. */
  hangWork: 200,
  /** A weight past this means that messages beget one another in a circle, which no weights can order. */
  heaviest: 10_000,
  /** How many global states are searched for the run that needs the least raise. Such a run is short. */
  raiseStates: 200,
};

export const FOLDED_RANKS = {
  /** From states with little under way, most targets can be reached with at most this many messages in a channel. */
  short: 2,
  /** From this many states, it is quicker to try going forwards. */
  fewStates: 64,
  /** With more machines than this, sweeps through the whole set cost too much, and each is brought to rest in turn. */
  fewMachines: 10,
  /** Sweeps go on while each leaves at most this part of the states. */
  worthwhile: 0.9,
  /** Getting a machine ready to empty a channel takes few sweeps if it can be done at all. */
  drainSweeps: 4,
  /** How often one machine's actions are tried in a row. With an unbounded channel, they may never be used up. */
  localRounds: 3,
  /** A machine that is not at rest after this many passes through its states is going round a cycle. */
  passes: 4,
  /** The steps for one state of a machine, or for one target. Each adds a set to the certificate. */
  mostLegs: 400,
  /** A longer line of waiting machines is better taken from its other end. */
  depth: 3,
};

export const HANG_PROOF = {
  /** Most candidates are cleared by a short enumeration, so the slower methods start this much later. */
  delay: 8000,
  delayPerMessage: 200,
  /** By then the states are likely to be infinite, so each of those methods has this share against the enumeration's. */
  weight: 2,
};

export const HANG_WALKS = {
  /** The steps of a stretch. Most are short, since most hangs are shallow, and now and then one is twice as long. */
  shortest: 32,
  longest: 2 ** 13,
  /** A stretch has this many more steps for each machine and each place in a buffer, so that it can fill them. */
  stepsPerPlace: 4,
  /** Buffers with more places than this, in all, would take too long to fill. */
  mostPlaces: 2 ** 17,
  /** The work for telling whether a walk ends in a hang, for each of its steps. */
  hangWork: 400,
  /** The weight of a move that a stretch favours. The others should happen only when nothing else can. */
  favour: 2 ** 20,
  /** How much an eager stretch prefers a send into a buffer, and a fair one a receive. */
  eagerness: 16,
  draining: 4,
  /** Nothing waits for room in an unbounded channel, so a send on it is slighted for each few messages, up to a limit. */
  crowdingMessages: 4,
  mostCrowding: 3,
};

// Shortening runs

export const SHORTENING = {
  /** The work for one run is a base and a part of the search's own work, so that it never dominates. */
  base: 400_000,
  part: 1 / 4,
  ofAtMost: 150_000_000,
  /** This many refuted claims may each take that work. More share as much. */
  claims: 3,
  /** Cutting ends by itself on all but the longest runs, so it may take a multiple of that work. */
  cuttingFactor: 25,
  mostCutting: 25_000_000,
};

export const HANG_SHORTENING = {
  /** The work for telling whether a shorter run ends in a hang too. Its proof will be about as large as the first. */
  trialWork: 100_000,
  trialWorkPerName: 200,
  /** A trial that would leave a fraction of the run is worth that many times the work, up to this. */
  mostGain: 16,
  /** An earlier hang is a convenience, so it is sought only among this many states, with this work for each way. */
  nearStates: 1000,
  earlierWork: 400_000,
};
