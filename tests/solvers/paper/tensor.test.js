import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { normalize } from '../../../dist/formula/normalize.js';
import { evaluate, generate } from '../../../dist/index.js';
import { testDevice } from '../../../dist/solvers/paper/gpu/probe/self-test.js';
import { TensorDescent } from '../../../dist/solvers/paper/gpu/tensor/engine.js';
import { openCuda, openTensorsOnCpu } from '../../../dist/solvers/paper/gpu/tensor/open.js';
import { denseProducts, sparseProducts } from '../../../dist/solvers/paper/gpu/tensor/products.js';
import { drawStart } from '../../../dist/solvers/paper/start.js';
import { root } from '../../helpers/cli.js';
import { expectSameUnderEachLoss } from '../../helpers/descent.js';
import { plainClauses, SEEDED, toFormula } from '../../helpers/formulas.js';
import { need } from '../../helpers/needs.js';

process.env.TORCHMSAT_CACHE = join(root, '.cache', 'cpu-binding');

const BACKENDS = {
  WebAssembly: openTensorsOnCpu,
  async 'the real binding'(context) {
    const backend = await openCuda().catch((error) => error);
    need(context, backend.device, `${backend.message}; "node scripts/build-binding.js" builds it`);
    return backend;
  },
};
const PRODUCTS = {
  dense: denseProducts,
  'dense in blocks': (tf, formula) => denseProducts(tf, formula, 4 * 22 * 7),
  sparse: sparseProducts,
};

describe.each(Object.entries(BACKENDS))('on %s', (_, open) => {
  test.for(Object.keys(PRODUCTS))('%s agrees with the CPU engine, and leaks no tensor', async (form, context) => {
    const { tf } = await open(context);
    const tensorsBefore = tf.memory().numTensors;
    await fc.assert(
      fc.asyncProperty(plainClauses(22), fc.nat(), async (clauses, seed) => {
        const formula = normalize(toFormula(clauses, 22));
        await expectSameUnderEachLoss(
          formula,
          seed,
          (start, rate) => new TensorDescent(tf, formula, PRODUCTS[form](tf, formula), start, rate),
        );
      }),
      { ...SEEDED, numRuns: 6 },
    );
    expect(tf.memory().numTensors).toBe(tensorsBefore);
  });

  test('the self-test passes, with a hundredfold margin', async (context) => {
    expect(await testDevice(await open(context))).toBeLessThan(1e-5);
  });

  test.for(['dense', 'sparse'])('a %s step sends the device no number', async (form, context) => {
    const { tf, createDescent } = await open(context);
    const formula = generate('php', 3);
    const descent = await createDescent(formula, drawStart(formula.variableCount, 'normal', 1), 0.1, form);
    const write = vi.spyOn(tf.engine(), 'makeTensor');
    descent.advance(3);
    // The binding makes integers for shapes and axes, and those stay on the host.
    expect(write.mock.calls.filter(([, , type]) => type !== 'int32')).toEqual([]);
    write.mockRestore();
    descent.close();
  });

  test('PAR 50, whose matrix would take 10 GB, runs in the sparse form', async (context) => {
    const formula = generate('par', 50);
    const start = drawStart(formula.variableCount, 'normal', 1);
    const descent = await (await open(context)).createDescent(formula, start, 0.1);
    const first = descent.bestCost;
    descent.advance(1);
    expect(descent.bestCost).toBeLessThan(first);
    expect(evaluate(formula, descent.bestModel()).cost).toBe(descent.bestCost);
    descent.close();
  });
});
