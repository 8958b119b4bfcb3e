// What the generator's operations are taken to cost. Searches take turns and are dropped by these figures, so changing
// one can change which proof is found, but cannot make a verdict false.

/**
 * Work, in units of about 10 ns. These are estimates made from what each operation does, not fitted to timings.
 * docs/internals/search.md says how well they agree with the clock.
 */
export const WORK = {
  // Automata
  makeNode: (edges: number) => 6 + 2 * edges,
  alignNodes: (messages: number) => 10 + 3 * messages,
  decideInclusion: 20,
  rebuildNode: 12,
  unfoldNode: (edges: number) => 10 + 4 * edges,
  readWord: (length: number) => 2 + length,
  sampleNode: (edges: number) => 12 + 2 * edges,
  scanNodeForHeads: (edges: number) => 15 + 2 * edges,
  listHeads: (channels: number) => 20 + channels,
  linkPositions: (edges: number) => 1 + 2 * edges,
  joinSubset: (edges: number) => 10 + 8 * edges,
  addSubset: (edges: number) => 30 + 30 * edges,
  internLayer: (states: number) => 150 + 60 * states,
  refineState: (edges: number) => 10 + 6 * edges,
  describeCycle: (length: number) => 20 + 4 * length,
  widenNode: 20,
  lookAhead: (successors: number, items: number) => 30 + 3 * (1 + successors) * items,

  // Violations, priorities and synchronous channels
  testWay: (conditions: number) => conditions,
  testEntry: (goals: number) => 3 * goals,
  findMovers: (machines: number) => 2 * machines,
  closeOverMachine: (moves: number) => 6 + 3 * moves,
  traceInfluence: (machines: number, channels: number) => 10 * (machines + channels),

  // Proofs
  project: (states: number, channels: number) => 500 + 15 * states + 3 * channels,
  nameProof: (size: number) => 12 * size,
  linkPiece: (pieces: number, machines: number) => 100 + pieces * (20 + 6 * machines),
  hashNode: (walked: number) => walked,

  // Global states one at a time. A width counts machines and channels.
  startEnumeration: (width: number) => 200 + 4 * width,
  addInitialState: (width: number) => 20 + width,
  loadState: (width: number) => 10 + (width >> 1),
  tryMoves: (moves: number) => moves,
  packState: (width: number) => 12 + (width >> 1),
  queueState: 4,
  testState: (goals: number) => 2 * goals,
  tabulateState: (width: number) => 10 + width,
  internWord: 10,
  spellWord: (length: number) => 5 + length,

  // The forward fixpoint
  findEntry: (machines: number) => 25 + 3 * machines,
  takeImage: 20,

  // The backward search
  findControl: (machines: number) => 20 + 3 * machines,
  addControl: (goals: number) => 60 + 3 * goals,
  spreadLetters: (steps: number, width: number) => steps * (3 + width),
  seedPredecessor: (conditions: number) => 30 + conditions,
  dismissPredecessor: (compared: number) => 6 + (compared >> 1),
  addPredecessor: (compared: number) => 30 + 2 * compared,
  requeuePredecessors: (predecessors: number) => predecessors >> 2,
  stepBack: (steps: number) => 8 * steps,
  extendLeastWord: (compared: number) => 20 + 4 * compared,
  findAvoider: (words: number) => 40 + 8 * words,
  advanceAvoider: (words: number, advanced: number) => 10 + words * (1 + 2 * advanced),

  // Saturation
  weighOrder: (links: number) => 20 + 2 * links,
  compileMoves: (moves: number) => 20 + 15 * moves,
  mergeNodes: (edges: number) => 10 + edges,
  fireNode: (edges: number) => 20 + 3 * edges,
  fireSteps: (steps: number) => 1 + 3 * steps,
  keepPrecedence: (integers: number) => 15 + integers,
  stepBackInSet: (width: number) => 30 + 8 * width,

  // Ranks and hangs
  sortComponents: (states: number, edges: number) => 15 * states + 3 * edges,
  testTarget: 6,
  startWitnessSearch: (width: number) => 600 + 20 * width,
  testWitness: (width: number) => 30 + 6 * width,
  replayStep: 5,

  // Random walks
  weighMoves: (moves: number) => 2 + 3 * moves,
  walkStep: (goals: number, queued: number) => 10 + 3 * goals + (queued >> 3),
  endWalk: 100,
  rememberState: (characters: number) => characters,

  // Tables and analysis
  readToken: 30,
  copyProduct: (factors: number) => 20 * factors,
  joinPaths: (paths: number) => 100 * paths,
  noteVisit: (channels: number) => 20 + 5 * channels,
};

/** Memory held by objects, in bytes, estimated from their fields. Typed arrays are counted exactly, where they grow. */
export const BYTES = {
  subset: (states: number, edges: number) => 400 + 16 * states + 32 * edges,
  cycle: (keyLength: number) => 64 + keyLength,
  tabulatedEntry: (machines: number) => 150 + 8 * machines,
  entry: (machines: number) => 400 + 12 * machines,
  growth: 120,
  graphState: (edges: number) => 120 + 16 * edges,
  piece: (machines: number) => 120 + 8 * machines,
  control: (machines: number, width: number) => 500 + 12 * machines + 4 * width,
  controlEdge: 150,
  predecessor: 120,
  channelValue: 40,
  tracedState: (width: number) => 200 + 12 * width,
  avoider: (keyLength: number) => 80 + 2 * keyLength,
  /** For each name in a proof, while it is written and checked. */
  checkedName: 250,
};

/**
 * Stack for one level of each recursion whose depth the input decides, in bytes. All but the last are rounded up from
 * the depth at which Node 20 overflows on x64. Where one recursion passes through another, their figures add.
 */
export const STACK = {
  combine: 260,
  product: 650,
  inclusion: 260,
  rebuild: 350,
  append: 330,
  mapLoops: 200,
  widen: 150,
  widenExits: 350,
  expression: 530,
  avoider: 350,
  saturate: 800,
  /** Enough for the walks of the finished tree too. */
  decision: 800,
};
