import type { Formula } from './formula.ts';

/** The place of a DIMACS literal in an array per literal. */
export function slotOf(literal: number): number {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}

/** The clauses of a literal are `clauses[starts[slot]]` up to `clauses[starts[slot + 1]]`. */
export interface Occurrences {
  starts: Int32Array;
  clauses: Int32Array;
}

export function indexOccurrences(formula: Formula): Occurrences {
  const { literals } = formula;
  const starts = new Int32Array(2 * formula.variableCount + 4);
  for (let position = 0; position < literals.length; position++) starts[slotOf(literals[position]) + 2]++;
  for (let slot = 2; slot < starts.length; slot++) starts[slot] += starts[slot - 1];
  const clauses = new Int32Array(literals.length);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    for (let position = formula.starts[clause]; position < formula.starts[clause + 1]; position++) {
      clauses[starts[slotOf(literals[position]) + 1]++] = clause;
    }
  }
  return { starts, clauses };
}
