// Clauses of any length but two or three, each with a count of its literals that are not false.
import { allocate, Integers, unset } from '../../../runtime/wasm/assembly/arrays';
import { clauseCount, lengthOf, literals, starts, variableCount } from '../../../runtime/wasm/assembly/clauses';
import { Lists } from '../../../runtime/wasm/assembly/lists';
import { magnitude, pressure, wake } from './adam';

export let violatedCountedCount = 0;
export let emptyClauseCount = 0;
let occurrences = unset<Lists>();
let trueCount = unset<Integers>();
/** May hold clauses that the current step has satisfied, until `pressCounted` drops them. */
let violated = unset<Integers>();

export function indexCounted(): void {
  occurrences = new Lists(2 * variableCount);
  trueCount = allocate<i32>(clauseCount);
  violated = allocate<i32>(clauseCount);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (!isCounted(clause)) continue;
    for (let position = starts[clause]; position < starts[clause + 1]; position++)
      occurrences.count(literals[position]);
  }
  occurrences.open();
  for (let clause = 0; clause < clauseCount; clause++) {
    if (!isCounted(clause)) continue;
    for (let position = starts[clause]; position < starts[clause + 1]; position++)
      occurrences.add(literals[position], clause);
    trueCount[clause] = lengthOf(clause);
    if (lengthOf(clause) === 0) emptyClauseCount++;
  }
}

// @inline
function isCounted(clause: i32): bool {
  return lengthOf(clause) !== 2 && lengthOf(clause) !== 3;
}

// @inline
export function satisfyInCounted(literal: i32): void {
  for (let position = occurrences.starts[literal], end = occurrences.starts[literal + 1]; position < end; position++) {
    trueCount[occurrences.items[position]] += 1;
  }
}

// @inline
export function falsifyInCounted(literal: i32): void {
  for (let position = occurrences.starts[literal], end = occurrences.starts[literal + 1]; position < end; position++) {
    const clause = occurrences.items[position];
    const remaining = trueCount[clause] - 1;
    trueCount[clause] = remaining;
    if (remaining > 0) continue;
    violated[violatedCountedCount++] = clause;
    for (let member = starts[clause]; member < starts[clause + 1]; member++) wake(literals[member] >> 1);
  }
}

export function pressCounted(): void {
  const members = literals;
  const magnitudes = magnitude;
  const pressures = pressure;
  let kept = 0;
  for (let index = 0; index < violatedCountedCount; index++) {
    const clause = violated[index];
    if (trueCount[clause] > 0) continue;
    violated[kept++] = clause;
    const start = starts[clause];
    const end = starts[clause + 1];
    let f: f32 = 0;
    for (let position = start; position < end; position++) f += magnitudes[members[position] >> 1];
    for (let position = start; position < end; position++) pressures[members[position] >> 1] += f;
  }
  violatedCountedCount = kept;
}
