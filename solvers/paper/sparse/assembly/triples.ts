// Clauses of three literals, kept like pairs: each literal lists the two others of each of its clauses.
import { allocate, Integers, unset } from '../../../runtime/wasm/assembly/arrays';
import { clauseCount, lengthOf, literals, starts, variableCount } from '../../../runtime/wasm/assembly/clauses';
import { Lists } from '../../../runtime/wasm/assembly/lists';
import { magnitude, pressure, wake } from './adam';
import { isFalse } from './falsity';

export let violatedTripleCount = 0;
let others = unset<Lists>();
/** Three variables per violated clause. */
let violated = unset<Integers>();
let dropped = unset<Integers>();

export function indexTriples(): void {
  others = new Lists(2 * variableCount);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (lengthOf(clause) !== 3) continue;
    for (let place = 0; place < 3; place++) others.count(literals[starts[clause] + place], 2);
  }
  others.open();
  for (let clause = 0; clause < clauseCount; clause++) {
    if (lengthOf(clause) !== 3) continue;
    const start = starts[clause];
    for (let place = 0; place < 3; place++) {
      others.add(literals[start + place], literals[start + ((place + 1) % 3)]);
      others.add(literals[start + place], literals[start + ((place + 2) % 3)]);
    }
  }
  const tripleCount = others.starts[2 * variableCount] / 6;
  violated = allocate<i32>(3 * tripleCount + 3);
  dropped = allocate<i32>(tripleCount);
}

/** Gathers the violated clauses as bits, 32 at a time: which ones those are is too random for a branch. */
export function falsifyInTriples(literal: i32): void {
  const items = others.items;
  const falsity = isFalse;
  for (let start = others.starts[literal], end = others.starts[literal + 1]; start < end; start += 64) {
    const last = min<i32>(start + 64, end) - 2;
    let hits = 0;
    for (let position = start; position <= last; position += 2) {
      hits = (hits << 1) | (falsity[items[position]] & falsity[items[position + 1]]);
    }
    for (; hits !== 0; hits &= hits - 1) {
      const position = last - 2 * ctz<i32>(hits);
      listTriple(literal >> 1, items[position] >> 1, items[position + 1] >> 1);
    }
  }
}

// @inline
function listTriple(first: i32, second: i32, third: i32): void {
  wake(second);
  wake(third);
  const at = 3 * violatedTripleCount++;
  violated[at] = first;
  violated[at + 1] = second;
  violated[at + 2] = third;
}

/** Adds the pressure of the listed clauses from `from` on, and drops those with a variable marked as flipped. */
export function pressTriples(from: i32): void {
  const list = violated;
  const magnitudes = magnitude;
  const pressures = pressure;
  const drops = dropped;
  let dropCount = 0;
  let end = 3 * violatedTripleCount;
  // Reading a clause ahead of the stores keeps its loads from waiting for them.
  let nextFirst = list[3 * from];
  let nextSecond = list[3 * from + 1];
  let nextThird = list[3 * from + 2];
  for (let at = 3 * from; at < end; at += 3) {
    const first = nextFirst;
    const second = nextSecond;
    const third = nextThird;
    nextFirst = list[at + 3];
    nextSecond = list[at + 4];
    nextThird = list[at + 5];
    const f = magnitudes[first] + magnitudes[second] + magnitudes[third];
    if (f < 0) {
      drops[dropCount++] = at;
      continue;
    }
    const firstPressure = pressures[first] + f;
    const secondPressure = pressures[second] + f;
    const thirdPressure = pressures[third] + f;
    pressures[first] = firstPressure;
    pressures[second] = secondPressure;
    pressures[third] = thirdPressure;
  }
  while (dropCount > 0) {
    const at = drops[--dropCount];
    end -= 3;
    list[at] = list[end];
    list[at + 1] = list[end + 1];
    list[at + 2] = list[end + 2];
  }
  violatedTripleCount = end / 3;
}
