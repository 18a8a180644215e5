// Which value a decision gives. Each array holds, per variable, 1 for true and 0 for false.
import { Bytes, copy, regrow, unset } from '../../runtime/wasm/assembly/arrays';
import { tick, trail, variableCount } from './assignment';

/** The last value that it had. */
export let saved = unset<Bytes>();
/** The host's own choice, which holds against all else while `isGuided`. */
export let guide = unset<Bytes>();
/** Its value in the longest trail with no conflict. Coming back to that helps on satisfiable formulas. */
let target = unset<Bytes>();
let targetSize = 0;
let isGuided = false;

export function growPhases(room: i32): void {
  saved = regrow<u8>(saved, variableCount, room);
  guide = regrow<u8>(guide, variableCount, room);
  target = regrow<u8>(target, variableCount, room);
}

export function followGuide(on: bool): void {
  isGuided = on;
}

// @inline
export function chooseLiteral(variable: i32, aimsAtTarget: bool): i32 {
  const phases = isGuided ? guide : aimsAtTarget && targetSize > 0 ? target : saved;
  return 2 * variable + 1 - phases[variable];
}

/** The first `size` literals of the trail are free of conflict. */
export function updateTarget(size: i32): void {
  if (size <= targetSize || isGuided) return;
  if (targetSize === 0) copy<u8>(target, saved, variableCount);
  targetSize = size;
  for (let place = 0; place < size; place++) target[trail[place] >> 1] = <u8>(~trail[place] & 1);
  tick(size >> 2);
}

/** Lets a shorter trail become the next target. */
export function dropTarget(): void {
  targetSize = 0;
}
