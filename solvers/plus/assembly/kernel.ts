// torchmsat-plus: primal-dual descent on Σ λ[c] · Π (1 − literal) / 2. docs/torchmsat-plus.md has the mathematics.
import { anneal } from './annealing';
import { isBelowBest, saveBest } from './cost';
import { ascend, decayIfDue, reserveDual } from './dual';
import { continueExcursion, isOnExcursion, setOut } from './excursions';
import { switchOff } from './ingredients';
import { descend, force, NONE, reservePrimal } from './primal';
import { randomBelow, seedRandom } from './random';
import { Motion } from './regimes';
import { reserveRounding } from './rounding';
import { isPhaseOver, noteProgress, phaseProgress, regime, startNextPhase } from './schedule';
import { hardCount, negated, reserveState, violated, violatedHardCount, violatedSoftCount } from './state';

export { convertDimacsLiterals, literals, reserveClauses, starts } from '../../runtime/wasm/assembly/clauses';
export { bestHigh, bestLow, bestNegated, reserveCost, weights } from './cost';

/** The formula has no empty clause, and its first `hardClauses` clauses are the hard ones. */
export function start(hardClauses: i32, seed: u32, switchedOff: i32): void {
  seedRandom(seed);
  switchOff(switchedOff);
  reserveState(hardClauses);
  reserveDual();
  reservePrimal();
  reserveRounding();
  startNextPhase();
  saveIfBest();
}

/** Returns the steps taken: fewer than `maxSteps` if the last one improved the best cost. */
export function advance(maxSteps: i32): i32 {
  for (let steps = 1; steps <= maxSteps; steps++) {
    step();
    noteProgress();
    if (saveIfBest()) return steps;
  }
  return maxSteps;
}

// @inline
function step(): void {
  if (isPhaseOver()) startNextPhase();
  else if (regime.motion === Motion.Annealing) anneal(phaseProgress());
  else if (isOnExcursion()) continueExcursion(regime);
  else if (regime.motion === Motion.Excursions && violatedHardCount === 0) setOut(regime);
  else if (descend() === NONE) leaveStationaryPoint();
}

function leaveStationaryPoint(): void {
  ascend();
  decayIfDue();
  if (!regime.forces) return;
  if (violatedHardCount > 0) force(violated[randomBelow(violatedHardCount)]);
  else if (violatedSoftCount > 0) force(violated[hardCount + randomBelow(violatedSoftCount)]);
}

// @inline
function saveIfBest(): bool {
  const isBest = violatedHardCount === 0 && isBelowBest();
  if (isBest) saveBest(negated);
  return isBest;
}
