// The build turns bounds checks off, so these are plain, 16-byte-aligned stretches of memory.
export type Bytes = StaticArray<u8>;
export type Integers = StaticArray<i32>;
export type Doubles = StaticArray<f64>;
export type Floats = StaticArray<f32>;
export type Longs = StaticArray<i64>;

/** The value of a module's array until its set-up has run. */
// @inline
export function unset<T>(): T {
  return changetype<T>(0);
}

/** Zeroed, since memory is never reused; and untouched, so room that stays empty costs no physical memory. */
export function allocate<Element>(length: i32): StaticArray<Element> {
  const bytes = <u64>length * sizeof<Element>() + 16;
  if (bytes >= 1 << 30) unreachable();
  return changetype<StaticArray<Element>>(heap.alloc(<usize>bytes));
}

export function copy<Element>(target: StaticArray<Element>, source: StaticArray<Element>, length: i32): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), length * sizeof<Element>());
}

/** A longer array with the same first `used` elements. The old one is lost, so grow by a factor. */
export function regrow<Element>(old: StaticArray<Element>, used: i32, length: i32): StaticArray<Element> {
  const grown = allocate<Element>(length);
  copy<Element>(grown, old, used);
  return grown;
}

/** Four floats from `index`, a multiple of 4. */
// @inline
export function loadBlock(floats: Floats, index: i32): v128 {
  return v128.load(changetype<usize>(floats) + (index << 2));
}

// @inline
export function storeBlock(floats: Floats, index: i32, block: v128): void {
  v128.store(changetype<usize>(floats) + (index << 2), block);
}
