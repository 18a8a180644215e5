import * as tf from '@tensorflow/tfjs';
import { InputError } from '../../../../formula/errors.ts';
import type { Formula } from '../../../../formula/formula.ts';
import { buildMatrix, MAX_MATRIX_BYTES, matrixBytes } from '../../dense/matrix.ts';

/** The two products with W that a step needs, on columns. */
export interface Products {
  /** Wᵀ · columns, from a row per variable to a row per clause. */
  toClauses(columns: tf.Tensor2D): tf.Tensor2D;
  /** W · columns, from a row per clause to a row per variable. */
  toVariables(columns: tf.Tensor2D): tf.Tensor2D;
  tensors: tf.Tensor[];
}

/** Counts are 32-bit floats on the device, which are exact up to here. */
const MOST_CLAUSES = 2 ** 24;

export function chooseProducts(formula: Formula): Products {
  if (formula.clauseCount > MOST_CLAUSES) {
    throw new InputError(
      `The CUDA back end takes up to ${MOST_CLAUSES} clauses, and this formula has ${formula.clauseCount}. Use --device webgpu.`,
    );
  }
  return matrixBytes(formula) <= MAX_MATRIX_BYTES ? denseProducts(formula) : sparseProducts(formula);
}

export function denseProducts(formula: Formula): Products {
  const W = tf.tensor2d(buildMatrix(formula), [formula.variableCount, formula.clauseCount]);
  return {
    toClauses: (columns) => tf.matMul(W, columns, true),
    toVariables: (columns) => tf.matMul(W, columns),
    tensors: [W],
  };
}

/** gatherND and scatterND, since gather reads its indices back from the device and segment sums are not everywhere. */
export function sparseProducts({ literals, starts, variableCount, clauseCount }: Formula): Products {
  const clauseOfLiteral = new Int32Array(literals.length);
  for (let clause = 0; clause < clauseCount; clause++) clauseOfLiteral.fill(clause, starts[clause], starts[clause + 1]);
  const shape: [number, number] = [literals.length, 1];
  const clauses = tf.tensor2d(clauseOfLiteral, shape, 'int32');
  const variables = tf.tensor2d(
    literals.map((literal) => Math.abs(literal) - 1),
    shape,
    'int32',
  );
  const signs = tf.tensor2d(Float32Array.from(literals, Math.sign), shape);
  const multiply = (columns: tf.Tensor2D, from: tf.Tensor, to: tf.Tensor, rows: number): tf.Tensor2D =>
    tf.scatterND(to, tf.mul(tf.gatherND(columns, from), signs), [rows, columns.shape[1]]);
  return {
    toClauses: (columns) => multiply(columns, variables, clauses, clauseCount),
    toVariables: (columns) => multiply(columns, clauses, variables, variableCount),
    tensors: [clauses, variables, signs],
  };
}
