import { allocate, Bytes, unset } from '../../../runtime/wasm/assembly/arrays';

/** Per literal, at the rounded point. While a step's flips are applied, both literals of a variable may be 0. */
export let isFalse = unset<Bytes>();

export function reserveFalsity(variableCount: i32): void {
  isFalse = allocate<u8>(2 * variableCount);
}
