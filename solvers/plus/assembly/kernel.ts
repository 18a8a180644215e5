// torchmsat-plus: primal-dual descent on Σ λ[c] · Π (1 − literal) / 2. docs/design/torchmsat-plus.md has the mathematics.
import { variableCount } from '../../runtime/wasm/assembly/clauses';
import { randomBelow, seedRandom } from '../../runtime/wasm/assembly/random';
import { anneal } from './annealing';
import { bestNegated, isBelowBest, saveBest, setBestCost } from './cost';
import { continueExcursion, endExcursion, isOnExcursion, reserveExcursions, setOut } from './excursions';
import { ascend, decayIfDue, reserveDual } from './multipliers';
import { descend, force, NONE, reservePrimal } from './primal';
import { Motion } from './regimes';
import { reserveRounding } from './rounding';
import { isFromBest, isPhaseOver, noteProgress, phaseProgress, regime, startNextPhase } from './schedule';
import { flip, hardCount, negated, reserveState, violated, violatedHardCount, violatedSoftCount, work } from './state';
import { takeTabuStep } from './tabu';

export { convertDimacsLiterals, literals, reserveClauses, starts } from '../../runtime/wasm/assembly/clauses';
export { bestHigh, bestLow, bestNegated, reserveCost, weights } from './cost';
export { hurry } from './schedule';
export { fix, work } from './state';

/** The formula has no empty clause, and its first `hardClauses` clauses are the hard ones. */
export function start(hardClauses: i32, seed: u32, isFromGiven: bool): void {
  seedRandom(seed);
  reserveState(hardClauses);
  reserveDual();
  reservePrimal();
  reserveRounding();
  reserveExcursions();
  startNextPhase(isFromGiven);
  saveIfBest();
}

/** Returns the steps taken: fewer than `maxSteps` if the last one improved the best cost, or reached the limit. */
export function advance(maxSteps: i32, workLimit: f64): i32 {
  for (let steps = 1; steps <= maxSteps; steps++) {
    step();
    noteProgress();
    if (saveIfBest() || <f64>work >= workLimit) return steps;
  }
  return maxSteps;
}

/** The host has written a better point into `bestNegated`. A phase that set out from the best moves there. */
export function adoptBest(high: i32, low: u64): void {
  setBestCost(high, low);
  if (!isFromBest) return;
  if (isOnExcursion()) endExcursion();
  for (let variable = 0; variable < variableCount; variable++)
    if (negated[variable] !== bestNegated[variable]) flip(variable);
}

// @inline
function step(): void {
  if (isPhaseOver()) startNextPhase();
  else if (regime.motion === Motion.Annealing) anneal(phaseProgress());
  else if (regime.motion === Motion.Tabu) takeTabuStep();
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
