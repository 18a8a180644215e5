let state: u64 = 1;

export function seedRandom(seed: u32): void {
  state = (<u64>seed + 1) * 0x9e3779b97f4a7c15;
}

/** The high half of a 64-bit linear congruential generator, with Knuth's constants. */
// @inline
export function randomBits(): u32 {
  state = state * 6364136223846793005 + 1442695040888963407;
  return <u32>(state >> 32);
}

// @inline
export function randomBelow(bound: i32): i32 {
  return <i32>((<u64>randomBits() * <u64>bound) >> 32);
}

/** On [0, 1). */
// @inline
export function randomShare(): f32 {
  return <f32>(<i32>(randomBits() >> 8)) * <f32>(1.0 / 16777216.0);
}

/** With mean 1. */
// @inline
export function randomExponential(): f32 {
  return -Mathf.log(1 - randomShare());
}
