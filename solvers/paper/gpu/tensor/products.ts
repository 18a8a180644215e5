import type * as Core from '@tensorflow/tfjs-core';
import { InputError } from '../../../../formula/errors.ts';
import type { Formula } from '../../../../formula/formula.ts';
import { MAX_MATRIX_BYTES, matrixBytes } from '../../dense/matrix.ts';
import type { Form } from '../backend.ts';
import { listBlocks } from '../blocks.ts';

export type TensorFlow = typeof Core;

/** The two products with W that a step needs, on columns. */
export interface Products {
  /** Wᵀ · columns, from a row per variable to a row per clause. */
  toClauses(columns: Core.Tensor): Core.Tensor;
  /** W · columns, from a row per clause to a row per variable. */
  toVariables(columns: Core.Tensor): Core.Tensor;
  tensors: Core.Tensor[];
}

/** Counts and indices pass through 32-bit floats, which are exact up to here. */
const MOST_ITEMS = 2 ** 24;

export function chooseProducts(tf: TensorFlow, formula: Formula, form?: Form): Products {
  const { clauseCount, variableCount } = formula;
  if (Math.max(clauseCount, variableCount) > MOST_ITEMS) {
    throw new InputError(
      `The CUDA back end takes up to ${MOST_ITEMS} clauses and as many variables, and this formula has ${clauseCount} and ${variableCount}. Use --device webgpu.`,
    );
  }
  const isDense = form ? form === 'dense' : matrixBytes(formula) <= MAX_MATRIX_BYTES;
  return isDense ? denseProducts(tf, formula) : sparseProducts(tf, formula);
}

/** The device fills the blocks in, so the host never holds the matrix. */
export function denseProducts(tf: TensorFlow, formula: Formula, blockBytes = MAX_MATRIX_BYTES): Products {
  const blocks = listBlocks(formula, blockBytes).map(({ width, places, signs }) =>
    tf.tidy(() => {
      const entries = tf.scatterND(tf.tensor2d(places, [places.length, 1], 'int32'), signs, [
        formula.variableCount * width,
      ]);
      return tf.reshape(entries, [formula.variableCount, width]);
    }),
  );
  const widths = blocks.map(({ shape }) => Number(shape[1]));
  const [W] = blocks;
  if (blocks.length === 1)
    return {
      toClauses: (columns) => tf.matMul(W, columns, true),
      toVariables: (columns) => tf.matMul(W, columns),
      tensors: blocks,
    };
  return {
    toClauses: (columns) => tf.concat(blocks.map((block) => tf.matMul(block, columns, true))),
    toVariables: (columns) => tf.addN(tf.split(columns, widths).map((part, place) => tf.matMul(blocks[place], part))),
    tensors: blocks,
  };
}

/** gatherND and scatterND, since gather reads its indices back from the device and segment sums are not everywhere. */
export function sparseProducts(tf: TensorFlow, { literals, starts, variableCount, clauseCount }: Formula): Products {
  const clauseOfLiteral = new Float32Array(literals.length);
  for (let clause = 0; clause < clauseCount; clause++) clauseOfLiteral.fill(clause, starts[clause], starts[clause + 1]);
  const toColumn = (values: Float32Array): Core.Tensor => tf.tensor2d(values, [literals.length, 1]);
  // The binding leaves integers on the host, to be copied at every use. Those that a cast makes are on the device.
  const toIndices = (values: Float32Array): Core.Tensor => tf.tidy(() => tf.cast(toColumn(values), 'int32'));
  const clauses = toIndices(clauseOfLiteral);
  const variables = toIndices(Float32Array.from(literals, (literal) => Math.abs(literal) - 1));
  const signs = toColumn(Float32Array.from(literals, Math.sign));
  const multiply = (columns: Core.Tensor, from: Core.Tensor, to: Core.Tensor, rows: number): Core.Tensor =>
    tf.scatterND(to, tf.mul(tf.gatherND(columns, from), signs), [rows, Number(columns.shape[1])]);
  return {
    toClauses: (columns) => multiply(columns, variables, clauses, clauseCount),
    toVariables: (columns) => multiply(columns, clauses, variables, variableCount),
    tensors: [clauses, variables, signs],
  };
}
