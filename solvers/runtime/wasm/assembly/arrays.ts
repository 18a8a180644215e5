// Plain, 16-byte-aligned stretches of memory. Only a checked build checks bounds, by the size in the word before each.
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

/** The runtime's allocator counts in 32 bits, and past 4 GiB would wrap round and hand out live memory. */
const HEAP_END: u64 = ((<u64>1) << 32) - (1 << 20);
const LARGEST_BLOCK: u64 = (1 << 30) - 16;

/** Zeroed, since memory is never reused; and untouched, so room that stays empty costs no physical memory. */
export function allocateBytes(bytes: u64): usize {
  // The host takes this trap to mean that memory has run out.
  if (bytes >= LARGEST_BLOCK || <u64>heap.alloc(0) + bytes > HEAP_END) unreachable();
  return heap.alloc(<usize>bytes);
}

export function allocate<Element>(length: i32): StaticArray<Element> {
  const address = allocateBytes(<u64>(<u32>length) * sizeof<Element>() + 16);
  if (!ASC_NO_ASSERT) store<i32>(address - 4, length * sizeof<Element>());
  return changetype<StaticArray<Element>>(address);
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
