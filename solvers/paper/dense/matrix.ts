import { clauseOf, type Formula } from '../../../formula/formula.ts';

/** W is held twice while it is copied in, and all of it must fit TensorFlow.js's WebAssembly memory. */
export const MAX_MATRIX_BYTES = 2 ** 30;

export function matrixBytes({ variableCount, clauseCount }: Pick<Formula, 'variableCount' | 'clauseCount'>): number {
  return 4 * variableCount * clauseCount;
}

/** W of a normalised formula, row by row: a row per variable, a column per clause. */
export function buildMatrix(formula: Formula): Float32Array {
  const matrix = new Float32Array(formula.variableCount * formula.clauseCount);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    for (const literal of clauseOf(formula, clause)) {
      matrix[(Math.abs(literal) - 1) * formula.clauseCount + clause] = Math.sign(literal);
    }
  }
  return matrix;
}

/** The paper's vector s: what x′ · W equals at a violated clause. */
export function negatedLengths({ starts, clauseCount }: Formula): Float32Array {
  return Float32Array.from({ length: clauseCount }, (_, clause) => starts[clause] - starts[clause + 1]);
}
