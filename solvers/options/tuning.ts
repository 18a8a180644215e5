// Every tuned number of the hybrid and the descent, with its default and meaning. They are not public: only tests and
// benchmarks change them. Work is the hybrid's clock, which counts memory accesses; a unit takes a few nanoseconds.

// biome-ignore format: one row per number
const TABLE = {
  // Which strategies a formula gets
  smallLiterals: [2000, 'Up to this size, cores come before the descent'],
  largeLiterals: [4e6, 'Past this size, a move that assigns every variable takes seconds, and simplifying too'],
  mostLiteralsForCores: [1e7, 'Past this size there are no cores'],
  mostSoftClauses: [1e6, 'Past this many, a SAT solver gets the hard clauses alone'],
  mostSoftClausesIfWide: [2e5, 'The same, on a wide formula'],
  mostRowsForDual: [3e5, 'Past this many rows, or clauses that are no soft units, the dual takes no steps'],
  wideVariablesPerRow: [5, 'With more variables to a row, a formula is wide'],
  fewTerms: [300, 'Up to this many objective literals, packing runs and boosting gets most of the work'],
  manyTerms: [10_000, 'With more, there is no boosting, and assumptions are turned to begin at the one that failed'],
  mostBucketVariables: [3000, 'The most variables that buckets take'],
  mostBucketLiterals: [100_000, 'The most literals'],
  mostBucketEntries: [2 ** 25, 'The most entries of all their tables'],

  // The scales that all strategies share
  turnWork: [1e6, 'A turn, and the most between two pauses'],
  glanceWork: [1e7, 'What a method gets that shows no sign of paying'],
  trialWork: [1e8, 'What one gets that may pay'],
  fewConflicts: [30, 'A SAT call with fewer is easy'],
  shortCallConflicts: [200, 'Those of a SAT call that is one of many'],
  longCallConflicts: [1500, 'Those of one that may prove something'],
  growth: [1.25, 'The factor by which a budget or a region grows from one try to the next'],
  tinyShare: [0.1, 'The share of a strategy that seldom pays'],
  smallShare: [0.5, 'Of one that helps the descent'],
  usualShare: [1.4, "The descent's"],
  largeShare: [5, 'Of one that is likely to end soon'],
  hugeShare: [16, 'Of one that is about to settle the formula'],

  // The openings and the scheduler
  headStartPerLiteral: [400, 'The descent runs alone until it has gone this much work with no better model'],
  firstTryPerLiteral: [130, 'The work of its try for a first model, and of the first try for a proof'],
  mostOpeningWork: [3e8, 'But an opening takes no more than this'],
  fewCores: [100, 'That try ends after so many cores'],
  fewCoresIfLarge: [8, 'The same, on a large formula'],
  setUpPerLiteral: [20, 'A strategy that must load the formula waits until the others have had this work'],
  prize: [4, 'The shares that go to the strategies that have lately lowered the cost'],
  halfLife: [0.25, 'A gain counts half as much once all work has grown by this part'],
  negligibleGain: [1e-3, 'A fall in cost by this part is not worth steering by'],
  exactPatience: [1e9, 'The work that a proof is given to end: the cores look that far ahead, and an exact method then has half its share'],

  // SAT calls and cores
  freshStartBias: [0.01, 'A search for a first model that starts with nearly all values alike has this part of others'],
  callWorkPerVariable: [1000, 'A call of trading or tightening may take this, and half a trial'],
  minimisingEffort: [3, 'Minimising a core may take this many times the work of finding it'],
  leastMinimisingWork: [3e5, 'And at least this'],
  largeCoreSize: [5, 'A core that was easy to find is minimised from this size on'],
  exclusionsPerTerm: [0.05, 'Looking for exclusions pays while it finds so many for each objective literal'],
  boostingEffort: [0.15, 'Boosting takes this many times the work on cores'],
  boostingEffortIfFew: [4, 'The same, with few objective literals'],

  // Counting, the dual and neighbourhoods
  visitsPerEdge: [20, 'The clause visits that a search for cliques earns with each edge of one'],
  firstLapSteps: [16, 'Steps from the start of the dual to its first bound'],
  usefulBound: [0.5, 'A bound is useful from this part of the best cost on'],
  risingGapPart: [0.3, "The dual's bound is rising if two laps close this part of the gap"],
  movingGapPart: [0.04, 'With this part it is still moving, which is enough on a wide formula'],
  trialLaps: [6, 'It may take this many laps to start moving'],
  firstRegionSize: [100, 'Variables in the first connected region'],
  regionPatience: [50, 'The work per literal that its search may go with no better model'],
  guidedPatience: [2000, "The same, for a region that the dual's guide chose"],
  guidedPart: [0.1, 'Such a region frees about this part of the variables'],
  guidedSpread: [3.5, 'Or by turns, this many times fewer or more'],
  agreement: [0.1, 'It keeps a variable only if its relaxed value is this near the best model'],

  // What counts as work
  workPerStep: [128, 'A step, for --steps: about one of the descent'],
  workPerVisit: [4, 'A visit of a clause, or of an item of an array'],
  workPerTick: [6, 'A tick of the SAT solver'],
  workPerValue: [12, 'A value that is computed'],
  workPerTerm: [30, 'An objective literal that is looked at'],
  workPerLookUp: [150, 'One that is sorted or stored'],
  workPerCall: [500, 'A SAT call, or a literal of a formula that is built'],
  workPerRegion: [4e6, 'Setting up the search of a region'],

  // The first answer of the descent
  repairShrinkage: [0.85, "Repairs go on while a pass leaves at most this part of the last one's violations"],
  fewViolations: [1000, 'Or this many, which rise and fall by chance'],
  mostRepairPasses: [50, 'The most passes'],
  mostRepairVisits: [4e7, 'The most clause visits in all'],
  scoutingSteps: [100_000, 'Steps of a descent before simplifying, and of a turn while the two forms compete'],

  // The descent. Rises and tolerances are in units of the mean soft weight
  blockSize: [48, 'The most variables that a step looks at'],
  drift: [0.3, 'The part of a step that the variables which do not cross keep'],
  jitter: [0.1, 'A variable starts up to this much nearer to zero than 1, which breaks ties'],
  decayShift: [2, "A decay takes off a multiplier's excess, halved so often"],
  levelBatch: [512, 'Rises of the level are saved up until they are this fraction of it'],
  visitsPerStep: [8, 'What a flip or a dual step counts beyond its clauses'],
  phaseVisits: [2e6, 'The clause visits that a regime may go without progress'],
  phaseVisitsPerLiteral: [60, 'And this many more'],
  mostFavour: [10, 'A regime that reaches the best cost gets up to this many times more'],
  favourFading: [0.75, 'That shrinks by this factor when it does not'],
  hardOnlyPeriod: [3, 'In one round of so many, fresh starts serve the hard clauses alone'],
  draws: [6, 'Of so many soft clauses, a fresh start or an excursion serves the heaviest'],
  farthestReach: [8, 'Noise passes this many times its mean too seldom to be worth drawing'],
  coldest: [0.08, 'The last temperature of annealing'],
  heatPerPull: [0.4, 'The first, in times the mean pull'],
  tenure: [4, 'Steps for which a flipped variable is tabu'],
  tabuNoise: [0.16, "The mean noise on tabu search's pulls"],
  tabuOverhead: [4, 'Tabu search runs if the variables, squared, are at most this many times the literals'],

  // Its regimes. A patience is how long one may go without progress, against the usual 1
  longPatience: [2, 'That of the slow ones'],
  tabuPatience: [12, 'That of tabu search'],
  hurriedPatience: [0.12, 'That of fresh starts in a hurry'],
  fastDecay: [4, 'Dual steps between two decays, where multipliers fade'],
  cutsRise: [0.4, 'The rise of a soft clause where they fade at every step'],
  coveringRise: [4, 'The rise of a hard clause against one multiplier on the cost'],
  shortTripSteps: [1000, 'The steps of a short excursion'],
  shortTripTolerance: [0.2, 'The mean rise in cost that it may end with'],
  longTripSteps: [3000, 'The steps of a long one, and the dual steps between two decays in both'],
  longTripTolerance: [0.05, 'The mean rise in cost that it may end with'],
} satisfies Record<string, [value: number, meaning: string]>;

export type Tuning = Record<keyof typeof TABLE, number>;

const DEFAULTS = Object.fromEntries(Object.entries(TABLE).map(([name, [value]]) => [name, value])) as Tuning;

/** The numbers in force on this thread. */
export const tuning: Readonly<Tuning> = { ...DEFAULTS };

/** For the searches that this thread starts next. Every other number goes back to its default. */
export function retune(changes: Partial<Tuning> = {}): void {
  Object.assign(tuning, DEFAULTS, changes);
}
