import * as tf from '@tensorflow/tfjs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { normalize } from '../../dist/formula/normalize.js';
import { evaluate, generate } from '../../dist/index.js';
import { useWasmBackend } from '../../dist/solvers/paper/dense/backend.js';
import { TensorDescent } from '../../dist/solvers/paper/gpu/tensor/engine.js';
import { openCuda } from '../../dist/solvers/paper/gpu/tensor/open.js';
import { chooseProducts, denseProducts, sparseProducts } from '../../dist/solvers/paper/gpu/tensor/products.js';
import { SparseDescent } from '../../dist/solvers/paper/sparse/engine.js';
import { drawStart } from '../../dist/solvers/paper/start.js';
import { expectSameDescent } from '../helpers/descent.js';
import { plainClauses, SEEDED, toFormula } from '../helpers/formulas.js';

await useWasmBackend();
// The real binding is optional, and cannot be installed everywhere. Where it loads, it is tested too.
const hasBinding = await openCuda().then(Boolean, () => false);

describe.each(['cpu', 'wasm', ...(hasBinding ? ['tensorflow'] : [])])('on the %s back end', (backend) => {
  test.each([denseProducts, sparseProducts])(
    '%o agrees with the CPU engine, and leaks no tensor',
    async (createProducts) => {
      await tf.setBackend(backend);
      const tensorsBefore = tf.memory().numTensors;
      await fc.assert(
        fc.asyncProperty(plainClauses(22), fc.nat(), async (clauses, seed) => {
          const formula = normalize(toFormula(clauses, 22));
          const start = drawStart(22, 'normal', seed);
          await expectSameDescent(
            formula,
            new TensorDescent(formula, createProducts(formula), start, 0.1),
            new SparseDescent(formula, start, 0.1),
          );
        }),
        { ...SEEDED, numRuns: 20 },
      );
      expect(tf.memory().numTensors).toBe(tensorsBefore);
    },
  );

  test('PAR 50, whose matrix would take 10 GB, runs in the sparse form', async () => {
    await tf.setBackend(backend);
    const formula = generate('par', 50);
    const descent = new TensorDescent(
      formula,
      chooseProducts(formula),
      drawStart(formula.variableCount, 'normal', 1),
      0.1,
    );
    const first = descent.bestCost;
    descent.advance(1);
    expect(descent.bestCost).toBeLessThan(first);
    expect(evaluate(formula, descent.bestModel()).cost).toBe(descent.bestCost);
    descent.close();
  });
});
