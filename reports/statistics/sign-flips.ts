// The paired permutation test (Fisher, 1935; Pitman, 1937). If two solvers are equal, each difference between them is
// as likely to have had the other sign. That needs no assumption on how differences are distributed, or how many there are.

import { sum } from './basics.ts';

/** Sizes are rounded up to whole steps, with this many steps to the standard deviation of the sum. */
const STEPS = 200;

/**
 * The share of all ways to give signs to the values whose sum is as far from 0 as theirs. It counts them by dynamic
 * programming over the rounded sizes. Rounding never looks at a sign, so the test stays exact.
 */
export function flipSigns(values: number[]): number {
  const side = Math.sign(sum(values));
  if (side === 0) return 1;
  const deviation = Math.sqrt(sum(values.map((value) => value ** 2)));
  const sizeOf = (value: number): number => Math.ceil((STEPS * Math.abs(value)) / deviation);
  const against = sum(values.filter((value) => Math.sign(value) !== side).map(sizeOf));
  // The chance of each total size, up to the observed one, of the values that get the sign opposite to the sum's.
  const chances = new Float64Array(against + 1);
  chances[0] = 1;
  let reach = 0;
  for (const size of Int32Array.from(values, sizeOf).sort()) {
    if (size === 0) continue;
    reach = Math.min(reach + size, against);
    for (let total = reach; total >= size; total--) chances[total] = (chances[total] + chances[total - size]) * 0.5;
    for (let total = Math.min(size - 1, reach); total >= 0; total--) chances[total] *= 0.5;
  }
  return Math.min(1, 2 * chances.reduce((total, chance) => total + chance));
}
