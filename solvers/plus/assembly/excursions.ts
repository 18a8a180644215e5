// From a feasible point: insist on one violated soft clause, descend until the hard clauses hold again, and go back
// unless the cost is no higher, or by chance a little higher, as in annealing. The multipliers keep what they learnt, so
// the same trip ends elsewhere next time.
import { allocate, Bytes, unset } from '../../runtime/wasm/assembly/arrays';
import { literals, starts, variableCount } from '../../runtime/wasm/assembly/clauses';
import { randomBelow, randomExponential } from '../../runtime/wasm/assembly/random';
import { approximateCost } from './cost';
import { ascend, decayIfDue, meanWeight, UNIT } from './multipliers';
import { cross, descend, NONE } from './primal';
import { Regime } from './regimes';
import { addToMultiplier, flip, violated, violatedHardCount, violatedSoftCount } from './state';
import { drawHeavy } from './tournament';
import * as tuning from './tuning';

const INSISTENCE: i64 = (<i64>UNIT) << 16;

const path = new StaticArray<i32>(max<i32>(tuning.shortTripSteps, tuning.longTripSteps) + 1);
let pathLength = 0;
let isChanged = unset<Bytes>();
let insistedClause = NONE;
let acceptableCost: f64 = 0;
/** A trip that gets this far seldom comes back, and would use up all its steps. */
let hopelessCost: f64 = 0;
let stepsLeft = 0;

export function reserveExcursions(): void {
  isChanged = allocate<u8>(variableCount);
}

export function forgetExcursion(): void {
  insistedClause = NONE;
}

// @inline
export function isOnExcursion(): bool {
  return insistedClause !== NONE;
}

/** The point must be feasible. */
export function setOut(regime: Regime): void {
  if (violatedSoftCount === 0) return;
  acceptableCost = approximateCost() + regime.tolerance * meanWeight * randomExponential();
  hopelessCost = acceptableCost + meanWeight * randomExponential();
  stepsLeft = regime.excursionSteps;
  insistedClause = violated[drawHeavy(violated, violatedSoftCount)];
  addToMultiplier(insistedClause, INSISTENCE);
  const start = starts[insistedClause];
  path[0] = literals[start + randomBelow(starts[insistedClause + 1] - start)] >> 1;
  pathLength = 1;
  cross(path[0]);
}

export function continueExcursion(regime: Regime): void {
  const isFeasible = violatedHardCount === 0;
  if (isFeasible && approximateCost() <= acceptableCost) {
    endExcursion();
    return;
  }
  if (stepsLeft-- === 0 || approximateCost() > hopelessCost) {
    goBack();
    return;
  }
  const crossed = descend();
  if (crossed !== NONE) path[pathLength++] = crossed;
  else if (isFeasible && regime.softRise === 0) goBack();
  else ascend();
}

/** Most of a failed trip goes to and fro, so only the variables that it has left changed are flipped. */
function goBack(): void {
  for (let place = 0; place < pathLength; place++) isChanged[path[place]] ^= 1;
  while (pathLength > 0) {
    const variable = path[--pathLength];
    if (isChanged[variable]) flip(variable);
    isChanged[variable] = 0;
  }
  endExcursion();
}

export function endExcursion(): void {
  addToMultiplier(insistedClause, -INSISTENCE);
  insistedClause = NONE;
  // Not sooner, or the insistence would decay too, and taking it back would leave the multiplier negative.
  decayIfDue();
}
