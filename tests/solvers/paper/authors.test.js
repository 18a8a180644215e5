import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalize } from '../../../dist/formula/normalize.js';
import { evaluate, generate } from '../../../dist/index.js';
import { AuthorsProcedure } from '../../../dist/solvers/paper/authors.js';
import { createDenseDescent } from '../../../dist/solvers/paper/dense/engine.js';
import { withMeasures } from '../../../dist/solvers/paper/descent.js';
import { SparseDescent } from '../../../dist/solvers/paper/sparse/engine.js';
import { drawStart } from '../../../dist/solvers/paper/start.js';
import { createFile, linesOf, startTorchmsat } from '../../helpers/cli.js';
import { torchmsat } from '../../helpers/command.js';
import { advanceTo, expectClose, expectSameDescent } from '../../helpers/descent.js';
import { plainClauses, SEEDED, toFormula } from '../../helpers/formulas.js';

test.each(['all clauses', 'a frozen set'])('on %s, sparse agrees with automatic differentiation', async (phase) => {
  await fc.assert(
    fc.asyncProperty(plainClauses(22), fc.nat(), async (clauses, seed) => {
      const formula = normalize(toFormula(clauses, 22));
      const start = drawStart(22, 'normal', seed);
      const engines = [new SparseDescent(formula, start, 1e-2), await createDenseDescent(formula, start, 1e-2)];
      const frozen = engines.map((engine) => engine.violatedClauses());
      expect(frozen[0]).toEqual(frozen[1]);
      for (const engine of engines) {
        engine.setLoss('all');
        if (phase === 'all clauses') continue;
        // By then some of the set is satisfied, and Adam has a state to keep.
        await advanceTo(engine, 15);
        engine.setLoss(frozen[0]);
      }
      const clausesInLoss = phase === 'all clauses' ? 'all' : frozen[0];
      const { loss } = await withMeasures({ snapshot: () => engines[0].snapshot(), clausesInLoss }, formula).measure();
      expectClose([loss], engines[1].loss().dataSync(), 1e-4);
      const first = engines[0].steps;
      await expectSameDescent(formula, ...engines, [first, first + 1, first + 2, first + 12]);
    }),
    { ...SEEDED, numRuns: 25 },
  );
});

test('each update uses the loss that the procedure prescribes, however the steps are sliced', () => {
  fc.assert(
    fc.property(fc.infiniteStream(fc.integer({ min: 1, max: 250 })), (slices) => {
      const used = [];
      let loss;
      const descent = {
        steps: 0,
        setLoss: (clauses) => (loss = clauses),
        violatedClauses: () => `violated at point ${descent.steps}`,
        advance(count) {
          for (let step = 0; step < count; step++) used[descent.steps++] = loss;
        },
      };
      const procedure = new AuthorsProcedure(descent);
      while (procedure.steps < 6000) procedure.advance(Math.min(slices.next().value, 6000 - procedure.steps));
      const expected = (update) => (update < 3000 ? 'all' : `violated at point ${update - (update % 100) - 1}`);
      expect(used).toEqual(Array.from({ length: 5999 }, (_, update) => expected(update)));
    }),
    { ...SEEDED, numRuns: 10 },
  );
});

test('the cost stays exact through both phases', async () => {
  for (const family of ['cb', 'gt', 'par', 'php']) {
    const formula = generate(family, 8);
    const descent = new SparseDescent(formula, drawStart(formula.variableCount, 'uniform', 1), 1e-2);
    const procedure = new AuthorsProcedure(descent);
    for (const steps of [1, 80, 3000, 3101, 6000]) {
      await advanceTo(procedure, steps);
      const { point, cost } = descent.snapshot();
      expect(
        evaluate(
          formula,
          Uint8Array.from(point, (x) => x > 0),
        ).cost,
      ).toBe(BigInt(cost));
      expect(evaluate(formula, procedure.bestModel()).cost).toBe(procedure.bestCost);
    }
  }
});

test("solve ends after 6,000 steps, or where the paper's clock says, on either engine", async () => {
  // PHP 4 has 20 variables and 45 clauses.
  const file = createFile('php.cnf', (await torchmsat(['generate', 'php', '4'])).stdout);
  const solve = async (...args) =>
    (await startTorchmsat(['solve', file, '--solver', 'torchmsat-authors', ...args])).stdout;
  expect(linesOf(await solve(), 'c')).toContain('steps 6000');
  const onClock = ['--clock', 'paper', '--clock-rate', '900', '--time-limit', '70'];
  const sparse = await solve(...onClock);
  const dense = await solve(...onClock, '--engine', 'dense');
  expect(linesOf(sparse, 'c')).toContain('steps 70');
  expect(linesOf(sparse, 'o').length).toBeGreaterThan(2);
  expect(linesOf(dense, 'o')).toEqual(linesOf(sparse, 'o'));
});
