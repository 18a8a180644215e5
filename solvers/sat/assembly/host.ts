// What the host reads of the state. An array is given as its address.
import { Analysis, CostBound, Decisions, Totals, Trail } from './state';

export function ticks(): f64 {
  return <f64>Totals.ticks;
}

export function conflicts(): f64 {
  return Totals.conflicts;
}

export function trailSize(): i32 {
  return Trail.size;
}

export function fixedCount(): i32 {
  return Trail.level === 0 ? Trail.size : Trail.levelEnds[0];
}

export function coreSize(): i32 {
  return Analysis.size;
}

export function values(): usize {
  return changetype<usize>(Trail.values);
}

export function trail(): usize {
  return changetype<usize>(Trail.literals);
}

export function core(): usize {
  return changetype<usize>(Analysis.literals);
}

export function sequence(): usize {
  return changetype<usize>(Decisions.sequence);
}

export function savedPhases(): usize {
  return changetype<usize>(Decisions.savedPhases);
}

export function dictatedPhases(): usize {
  return changetype<usize>(Decisions.dictatedPhases);
}

export function termLiterals(): usize {
  return changetype<usize>(CostBound.literals);
}

export function termWeights(): usize {
  return changetype<usize>(CostBound.weights);
}
