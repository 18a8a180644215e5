// The proof's text, on its way to the file.
import { allocate } from '../../runtime/wasm/assembly/arrays';
import { save } from './host';

/** ../file.ts hands over no more than this at once. */
const PIECE = 1 << 16;
const EIGHT_DIGITS: u64 = 100_000_000;
/** The character 0 in each byte. */
const ZEROS: u64 = 0x3030303030303030;

const text = allocate<u8>(2 * PIECE);
let length = 0;

/** Per number below 10,000, its four digits in the bytes of one word. */
const digitsOf = allocate<u32>(10_000);
for (let number = 1; number < 10_000; number++) digitsOf[number] = (digitsOf[number / 10] >> 8) | ((number % 10) << 24);

/** Returns the address at which the host is to put so many bytes. */
// @inline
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

/** Numbers are most of a proof, so this writes up to eight digits at once. */
export function putNumber(value: u64): void {
  const isLong = value >= EIGHT_DIGITS;
  if (isLong) putNumber(value / EIGHT_DIGITS);
  const rest = <u32>(isLong ? value % EIGHT_DIGITS : value);
  const digits = <u64>digitsOf[rest / 10_000] | ((<u64>digitsOf[rest % 10_000]) << 32);
  const leadingZeros = isLong ? 0 : min<i32>(<i32>ctz<u64>(digits) >> 3, 7);
  store<u64>(reserveText(8 - leadingZeros), (digits + ZEROS) >> (8 * leadingZeros));
}
