import { allocate, Integers, unset } from './arrays';

/**
 * A list of integers per key, in one array: `items[starts[key]]` up to `items[starts[key + 1]]`.
 * Fill it in three phases: `count` every item, `open`, then `add` every item.
 */
export class Lists {
  starts: Integers;
  items: Integers = unset<Integers>();

  constructor(public keyCount: i32) {
    this.starts = allocate<i32>(keyCount + 2);
  }

  // @inline
  count(key: i32, amount: i32 = 1): void {
    this.starts[key + 2] += amount;
  }

  open(): void {
    const starts = this.starts;
    for (let key = 2; key < this.keyCount + 2; key++) starts[key] += starts[key - 1];
    this.items = allocate<i32>(starts[this.keyCount + 1]);
  }

  /** `starts[key + 1]` is the key's write position, and ends up as the next key's start. */
  // @inline
  add(key: i32, item: i32): void {
    const position = this.starts[key + 1];
    this.items[position] = item;
    this.starts[key + 1] = position + 1;
  }
}
