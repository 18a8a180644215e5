// Clauses of two literals. They need no counter: a literal that turns false looks at its partners.
import { allocate, copy, Integers, unset } from '../../../runtime/wasm/assembly/arrays';
import { clauseCount, lengthOf, literals, starts, variableCount } from '../../../runtime/wasm/assembly/clauses';
import { Lists } from '../../../runtime/wasm/assembly/lists';
import { magnitude, pressure, wake } from './adam';
import { isFalse } from './falsity';

export let partners = unset<Lists>();
/** Per literal, where its partners end. Clique detection shortens the lists. */
export let partnersEnd = unset<Integers>();
export let violatedPairCount = 0;
/** Two variables per violated clause. */
let violated = unset<Integers>();

export function indexPairs(): void {
  partners = new Lists(2 * variableCount);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (lengthOf(clause) !== 2) continue;
    partners.count(literals[starts[clause]]);
    partners.count(literals[starts[clause] + 1]);
  }
  partners.open();
  for (let clause = 0; clause < clauseCount; clause++) {
    if (lengthOf(clause) !== 2) continue;
    partners.add(literals[starts[clause]], literals[starts[clause] + 1]);
    partners.add(literals[starts[clause] + 1], literals[starts[clause]]);
  }
  partnersEnd = allocate<i32>(2 * variableCount);
  copy<i32>(partnersEnd, changetype<Integers>(changetype<usize>(partners.starts) + 4), 2 * variableCount);
  violated = allocate<i32>(partners.starts[2 * variableCount]);
}

// @inline
export function falsifyInPairs(literal: i32): void {
  const items = partners.items;
  const falsity = isFalse;
  for (let position = partners.starts[literal], end = partnersEnd[literal]; position < end; position++) {
    const partner = items[position];
    if (!falsity[partner]) continue;
    violated[2 * violatedPairCount] = literal >> 1;
    violated[2 * violatedPairCount + 1] = partner >> 1;
    violatedPairCount++;
    wake(partner >> 1);
  }
}

/** Adds the pressure of the listed clauses from `from` on, and drops those with a variable marked as flipped. */
export function pressPairs(from: i32): void {
  const list = violated;
  const magnitudes = magnitude;
  const pressures = pressure;
  let end = 2 * violatedPairCount;
  for (let at = 2 * from; at < end; ) {
    const first = list[at];
    const second = list[at + 1];
    const f = magnitudes[first] + magnitudes[second];
    if (f < 0) {
      end -= 2;
      list[at] = list[end];
      list[at + 1] = list[end + 1];
    } else {
      pressures[first] += f;
      pressures[second] += f;
      at += 2;
    }
  }
  violatedPairCount = end >> 1;
}
