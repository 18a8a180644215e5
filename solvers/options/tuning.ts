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
  mostRowsForDual: [3e5, 'Past this many rows, or clauses that are no soft units, there is no dual'],
  wideVariablesPerRow: [5, 'With more variables to a row, a formula is wide'],

  // The openings
  headStartPerLiteral: [400, 'The descent runs alone until it has gone this much work with no better model'],
  mostHeadStartPatience: [1e8, 'But no more than this'],
  headStartDivisor: [3, 'With no model at all, that is divided by this'],
  mostHeadStart: [3e8, 'The most work that it runs alone'],
  leastFirstProof: [2e6, 'The work that cores get in one go, which proves many a formula'],
  firstProofPerLiteral: [130, 'And this much more, while they are few'],
  mostFirstProof: [4e8, 'But no more than this'],
  fewCores: [100, 'So many are few'],
  fewCoresIfLarge: [8, 'The same, on a large formula'],
  luckyConflicts: [10, 'Conflicts allowed in a try of all variables true'],

  // The scheduler
  turnWork: [1e6, 'The work of a turn, and the most between two pauses'],
  prize: [4, 'The shares that go to the strategies that have lately lowered the cost'],
  halfLife: [0.25, 'A gain counts half as much once all work has grown by this part'],
  negligibleGain: [1e-3, 'A fall in cost by this part is not worth steering by'],
  priorWork: [1e7, 'The work that the scheduler starts from'],
  priorWorkPart: [0.01, 'The part of all work that is added to each recent work'],
  satSetUpPerLiteral: [20, 'Trading and tightening wait until the others have had this work'],
  descentShare: [1.4, "The descent's share"],
  descentShareIfLarge: [6, 'The same, on a large formula'],
  tradingShare: [0.6, "Trading's share"],
  tighteningShare: [0.4, "Tightening's share"],
  exactShare: [6, 'The first share of packing and of buckets'],
  exactPatience: [1e9, 'It halves after this work, since most such attempts end soon or never'],

  // The first model
  firstCallShare: [3, 'The share of the one long SAT search'],
  freshStartsShare: [20, 'The share of the short ones'],
  easyConflicts: [1500, 'Short searches wait until the long one has had this many conflicts'],
  fewTermsPerVariable: [0.2, 'With fewer, the first simplification has left little to eliminate'],
  freshStartTicks: [1e8, 'The length of the first short search'],
  freshStartGrowth: [1.1, 'Each is this many times as long as the last'],
  freshStartBias: [0.01, 'A start with nearly all values alike has this part of others'],
  orderedStarts: [6, "So many starts keep to the file's order"],

  // Trading and tightening
  tradingConflicts: [200, 'Conflicts allowed in a trade'],
  tighteningConflicts: [2000, 'Conflicts allowed in a call for a cheaper model'],
  termsFirstChance: [0.3, 'The chance that such a call decides the objective literals first'],
  rotationChance: [0.5, "The chance that decisions keep the file's order from its start"],
  callTurns: [40, 'A call may take the work of so many turns'],
  callWorkPerVariable: [1000, 'And this much more'],

  // Cores
  firstCoresShare: [2, 'Their share on trial, and when one more core may suffice'],
  leastCoresShare: [0.3, 'Their least share'],
  mostCoresShare: [16, 'Their greatest share'],
  paceShare: [15, 'Their share if their late pace would close the gap within the horizon'],
  nearnessShare: [5, 'Their share as the bound nears the cost'],
  nearnessPower: [3, 'The power of bound over cost that measures that'],
  horizonWork: [5e8, 'The horizon, or half of their work so far if that is more'],
  coresTrialWork: [1e8, 'They are on trial for this work'],
  historySpacing: [1.0001, 'Their bound is noted when their work has grown by this factor'],
  hardCoreConflicts: [30, 'A core is hard to find from this many conflicts on'],
  minimisingEffort: [3, 'Minimising a core may take this many times the work of finding it'],
  leastMinimisingWork: [3e5, 'And at least this'],
  leastEasyCoreSize: [5, 'An easy core is minimised from this size on'],
  mostEasyCoreWork: [1e6, 'If it was found within this work'],
  minimisingConflicts: [200, 'Conflicts allowed in a try to do without a literal'],
  exhaustionConflicts: [1000, 'Conflicts allowed in a try to exhaust a core'],
  manyAssumptions: [10_000, 'A longer list is turned to begin at the one that failed'],
  leastExclusionWork: [1e7, 'The work of looking for objective literals that exclude one another'],
  mostExclusionWork: [1.5e8, 'The same, while it keeps finding them'],
  exclusionsPerTerm: [0.05, 'Which means this many for each'],

  // Boosting
  firstBoostingShare: [4, 'What cores get on top while on trial, where boosting suits'],
  mostBoostingShare: [16, 'The same, once the bound is half of the cost'],
  boostingSharePower: [2, 'The power by which it rises until then'],
  firstBoostingWork: [1e8, 'It is first due after this work on cores'],
  boostingLoadFactor: [3, 'And this many times the work of loading their solver'],
  boostingGrowth: [1.5, 'It is due again when their work has grown by this factor'],
  leastBoostingEffort: [0.15, 'It takes this many times their work'],
  mostBoostingEffort: [4, 'And this many more where it suits'],
  fewTerms: [250, 'It suits up to this many objective literals'],
  boostingFalloff: [6, 'The power by which that falls with more'],
  mostBoostingTerms: [20_000, 'With more, there is none'],

  // Packing and buckets
  mostPackingTerms: [300, 'The most objective literals that packing takes'],
  packingConflicts: [100, 'Conflicts allowed in making a model of an independent set'],
  mostBucketVariables: [3000, 'The most variables that buckets take'],
  mostBucketLiterals: [100_000, 'The most literals'],
  mostTableEntries: [2 ** 22, 'The most entries of a table'],
  mostBucketEntries: [2 ** 25, 'The most of all tables'],

  // Counting
  cliqueVisitsPerLiteral: [10, 'The clause visits that a search for cliques may take, beyond those of a turn'],
  mostParityWork: [3e7, 'The most work of Gaussian elimination'],

  // The dual
  firstLapSteps: [16, 'Steps from the start to the first bound'],
  lapGrowth: [1.3, 'Each lap is this many times as long as the last'],
  risingDualShare: [3, 'Its share while its bound rises'],
  usefulDualShare: [0.1, 'Its share once a useful bound has stalled'],
  idleDualShare: [0.01, 'Its share otherwise'],
  dualTrialWork: [8e7, 'The work that it gets to show a useful bound'],
  hopelessDualWork: [1.5e7, 'The same, while the bound is far below 0'],
  usefulBound: [0.5, 'A bound is useful from this part of the best cost on'],
  risingGapPart: [0.3, 'It rises if two laps close this part of the gap'],
  risingGapPartIfWide: [0.04, 'The same, on a wide formula'],
  wideTrialLaps: [6, 'On a wide formula the bound may take this many laps to pass 0'],

  // Neighbourhoods
  firstRegionSize: [100, 'Variables in the first connected region'],
  leastRegionSize: [10, 'The fewest'],
  regionGrowth: [1.25, 'A region grows by this factor after one that was solved, and shrinks after any other'],
  mostRegionPart: [0.5, 'The largest part of the variables in one'],
  regionClausePart: [0.25, 'The largest part of a region that one clause gives'],
  regionPatience: [50, 'The work per literal that its search may go with no better model'],
  guidedPatience: [2000, "The same, for a region that the dual's guide chose"],
  leastRegionPatience: [1e7, 'And this much more'],
  smallGuidedPart: [0.02, 'Guided regions free these parts of the variables by turns'],
  middleGuidedPart: [0.1, 'The second'],
  largeGuidedPart: [0.25, 'The third'],
  agreement: [0.1, 'A relaxed value this near agrees with the model'],
  neighbourhoodsShare: [0.05, 'Their share'],
  neighbourhoodsShareIfGuided: [0.2, 'The same, with a guide'],
  neighbourhoodsShareIfLarge: [0.7, 'The same, on a large formula'],
  regionsSetUpPerLiteral: [10, 'They wait until the others have had this work'],

  // What counts as work
  workPerStep: [128, 'A step, for --steps: about one of the descent'],
  workPerVisit: [4, "A clause visit of the descent"],
  turnWorkPerVariable: [4, "What its turn takes beyond the usual"],
  workPerTick: [6, 'A tick of the SAT solver'],
  workPerCall: [500, 'A call of it'],
  workPerModelTerm: [4, 'An objective literal, in reading a model'],
  workPerOrderedVariable: [4, 'A variable, in ordering decisions'],
  workPerOrderedTerm: [30, 'An objective literal, in that'],
  workPerStratumTerm: [100, 'An objective literal, in choosing a stratum'],
  workPerBoostedTerm: [300, 'An objective literal, in bounding their sum'],
  workPerAssumption: [5, 'An assumption, after a core'],
  workPerImplied: [30, 'An implied literal, in looking for exclusions'],
  impliedPerExclusion: [5, 'An exclusion counts as so many of those'],
  workPerCandidate: [200, 'A candidate for an exclusive set'],
  workPerMemberPair: [30, 'A pair of its members'],
  workPerCliqueMember: [6, "A member of a clique, in packing's bound"],
  workPerCover: [200, 'That bound itself'],
  workPerPlannedLiteral: [1000, 'A literal, in planning buckets'],
  workPerBucketClause: [10_000, 'A clause, in filling a bucket'],
  workPerEntry: [12, 'An entry of its table'],
  workPerDualLiteral: [3, 'A literal, in a step of the dual'],
  workPerDualValue: [10, 'A variable or a row, in that'],
  stepsPerCertificate: [6, 'The end of a lap counts as so many steps'],
  workPerRegion: [4e6, 'Setting up the search of a region'],
  workPerRegionLiteral: [500, 'A literal, in that'],

  // The first answer of the descent
  repairShrinkage: [0.85, "Repairs go on while a pass leaves at most this part of the last one's violations"],
  fewViolations: [1000, 'Or this many, which rise and fall by chance'],
  mostRepairPasses: [50, 'The most passes'],
  mostRepairVisits: [4e7, 'The most clause visits in all'],
  scoutingSteps: [100_000, 'Steps of a descent before simplifying, if repairs fail'],
  contestSteps: [50_000, 'Steps of a turn, while descents with and without elimination compete'],

  // The descent. Rises and tolerances are in units of the mean soft weight
  blockSize: [48, 'With more variables pulled, a step moves a random block of them'],
  drift: [0.3, 'The part of a step that the variables which do not cross take'],
  jitter: [0.1, 'A variable starts up to this much nearer to zero than 1, which breaks ties'],
  decayShift: [2, 'A decay takes off the excess of a multiplier, halved so often'],
  decayFloorShift: [4, 'And a rise, halved so often'],
  levelBatch: [512, 'Rises of the level are saved up until they are this fraction of it'],
  phaseVisits: [2e6, 'The clause visits that a regime may go without progress'],
  phaseVisitsPerLiteral: [60, 'And this many more'],
  phaseGrowth: [1.2, 'That grows by this factor with each round of the regimes'],
  mostFavour: [10, 'A regime that reaches the best cost gets up to this many times more'],
  favourGrowth: [2, 'One more than its favour is multiplied by this when it does'],
  favourFading: [0.75, 'And its favour by this when it does not'],
  hardOnlyPeriod: [3, 'In one round of so many, fresh starts serve the hard clauses alone'],
  unitDraws: [8, 'Of so many soft unit clauses, a fresh start serves the heaviest first'],
  excursionDraws: [4, 'Of so many violated soft clauses, an excursion insists on the heaviest'],
  coldest: [0.08, 'The last temperature of annealing'],
  leastCooling: [4, 'The first is at least this many times that'],
  heatPerPull: [0.4, 'The first, in times the mean pull'],
  farthestReach: [12, 'Noise passes this many times its mean too seldom to be worth drawing'],
  annealedPerStep: [16, 'Variables in a step of annealing'],
  tenure: [4, 'Steps for which a flipped variable is tabu'],
  tabuNoise: [0.16, "The mean noise on tabu search's pulls"],
  tabuReach: [6, 'It passes this many times its mean too seldom to be worth drawing'],
  tabuOverhead: [4, 'Tabu search runs if the variables, squared, are at most this many times the literals'],
  visitsPerFlip: [8, 'What a flip counts beyond its clauses'],
  visitsPerAscent: [4, 'What a dual step counts beyond its clauses'],

  // Its regimes. A patience is how long one may go without progress, against the others; with 0 it is left out
  countingPatience: [2, 'Soft only, with lasting multipliers'],
  circuitsPatience: [1, 'Soft only, with fading multipliers'],
  circuitsDecay: [4, 'Its dual steps between two decays'],
  annealingPatience: [2, 'Annealing'],
  cutsPatience: [1, 'Soft only, with multipliers that fade at every step'],
  cutsRise: [0.4, 'Its rise'],
  tabuPatience: [12, 'Tabu search'],
  lastingPatience: [2, 'Until feasible, with lasting multipliers'],
  fadingPatience: [1, 'Until feasible, with fading multipliers'],
  fadingDecay: [10, 'Its dual steps between two decays'],
  forcingPatience: [1, 'Until feasible, forcing a violated clause at each dual step'],
  slowFadingPatience: [2, 'Until feasible, with slowly fading multipliers'],
  slowFadingDecay: [200, 'Its dual steps between two decays'],
  hurriedPatience: [0.1, 'Until feasible, in a hurry'],
  secondHurriedPatience: [0.2, 'The second of those four'],
  coveringPatience: [1, 'Once feasible, with one multiplier on the cost'],
  coveringRise: [4, 'Its rise of a hard clause'],
  cliquesPatience: [1, 'Once feasible, with a multiplier on each soft clause'],
  excursionDecay: [3000, 'Dual steps between two decays, in excursions'],
  shortTripsPatience: [2, 'Short excursions'],
  shortTripSteps: [1000, 'Their steps'],
  shortTripTolerance: [0.2, 'The mean rise in cost that one may end with'],
  longTripsPatience: [2, 'Long excursions'],
  longTripSteps: [3000, 'Their steps'],
  longTripTolerance: [0.05, 'The mean rise in cost that one may end with'],
} satisfies Record<string, [value: number, meaning: string]>;

export type Tuning = Record<keyof typeof TABLE, number>;

const DEFAULTS = Object.fromEntries(Object.entries(TABLE).map(([name, [value]]) => [name, value])) as Tuning;

/** The numbers in force on this thread. */
export const tuning: Readonly<Tuning> = { ...DEFAULTS };

/** For the searches that this thread starts next. Every other number goes back to its default. */
export function retune(changes: Partial<Tuning> = {}): void {
  Object.assign(tuning, DEFAULTS, changes);
}
