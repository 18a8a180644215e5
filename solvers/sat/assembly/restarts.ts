// Two modes take turns. The focused one restarts as soon as its clauses get worse than usual, which suits refuting.
// The stable one restarts seldom and aims at the target phases, which suits finding models.
import { dropTarget } from './phases';

const FIRST_MODE_CONFLICTS: f64 = 1000;
const STABLE_UNIT = 256;
const GLUE_MARGIN: f64 = 1.1;
const FEWEST_CONFLICTS = 4;

export let isStable = false;
export let conflicts: f64 = 0;
let switches = 0;
let nextSwitch = FIRST_MODE_CONFLICTS;
let sinceRestart = 0;
let recentGlue: f64 = 0;
let usualGlue: f64 = 0;
/** Knuth's pair for Luby's sequence 1, 1, 2, 1, 1, 2, 4, of which `luby` is the current term. */
let lubyCount = 1;
let luby = 1;

export function noteConflict(glue: i32): void {
  conflicts++;
  sinceRestart++;
  recentGlue += (glue - recentGlue) / min<f64>(conflicts, 32);
  usualGlue += (glue - usualGlue) / min<f64>(conflicts, 8192);
}

// @inline
export function isRestartDue(): bool {
  if (sinceRestart < FEWEST_CONFLICTS) return false;
  return (
    conflicts >= nextSwitch || (isStable ? sinceRestart >= STABLE_UNIT * luby : recentGlue > GLUE_MARGIN * usualGlue)
  );
}

export function noteRestart(): void {
  sinceRestart = 0;
  if (conflicts >= nextSwitch) {
    isStable = !isStable;
    nextSwitch = conflicts + FIRST_MODE_CONFLICTS * (1 + (++switches >> 1));
    lubyCount = luby = 1;
    dropTarget();
  } else if (isStable) {
    const startsOver = (lubyCount & -lubyCount) === luby;
    lubyCount += <i32>startsOver;
    luby = startsOver ? 1 : 2 * luby;
  }
}
