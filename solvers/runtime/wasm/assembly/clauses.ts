// The normalised formula. Inside a kernel, variables count from 0, and literal 2v is variable v, 2v + 1 its negation.
import { allocate, Integers, unset } from './arrays';

export let variableCount = 0;
export let clauseCount = 0;
export let literals = unset<Integers>();
export let starts = unset<Integers>();

/** Makes room for the host to copy the formula into `literals` and `starts`. */
export function reserveClauses(variables: i32, clauses: i32, literalCount: i32): void {
  variableCount = variables;
  clauseCount = clauses;
  literals = allocate<i32>(literalCount);
  starts = allocate<i32>(clauses + 1);
}

export function convertDimacsLiterals(): void {
  for (let position = 0, end = starts[clauseCount]; position < end; position++) {
    const literal = literals[position];
    literals[position] = 2 * abs<i32>(literal) - 2 + (literal >>> 31);
  }
}

// @inline
export function lengthOf(clause: i32): i32 {
  return starts[clause + 1] - starts[clause];
}

// @inline
export function toDimacs(literal: i32): i32 {
  return literal & 1 ? -(literal >> 1) - 1 : (literal >> 1) + 1;
}
