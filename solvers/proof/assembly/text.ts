// The proof's text, on its way to the file.
import { allocate } from '../../runtime/wasm/assembly/arrays';
import { save } from './host';

/** ../file.ts hands over no more than this at once. */
const PIECE = 1 << 16;
const ZERO = 48;

const text = allocate<u8>(2 * PIECE);
let length = 0;

/** Returns the address at which the host is to put so many bytes. */
export function reserveText(bytes: i32): usize {
  if (length >= PIECE) flushText();
  length += bytes;
  return changetype<usize>(text) + length - bytes;
}

export function flushText(): void {
  save(changetype<usize>(text), length);
  length = 0;
}

// @inline
export function putWord(word: string): void {
  const address = reserveText(word.length);
  for (let place = 0; place < word.length; place++) store<u8>(address + place, word.charCodeAt(place));
}

export function putNumber(value: u64): void {
  let digits = 1;
  for (let power: u64 = 10; power <= value; power *= 10) digits++;
  const address = reserveText(digits);
  for (let rest = value; digits > 0; rest /= 10) store<u8>(address + --digits, ZERO + (rest % 10));
}
