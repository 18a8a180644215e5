import { expect } from 'vitest';
import { evaluate } from '../../dist/formula/cost.js';
import { SparseDescent } from '../../dist/solvers/paper/sparse/engine.js';
import { drawStart } from '../../dist/solvers/paper/start.js';

export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const gaps = [...expected].map((value, place) => Math.abs(actual[place] - value) / (1 + Math.abs(value)));
  expect(gaps.reduce((widest, gap) => Math.max(widest, gap), 0)).toBeLessThan(tolerance);
}

export async function advanceTo(descent, steps) {
  while (descent.steps < steps) await descent.advance(steps - descent.steps);
}

/** Two engines from one start: the same cost, gradient and point at the start and after some steps. */
export async function expectSameDescent(formula, actual, expected, checkpoints = [0, 1, 2, 12]) {
  for (const steps of checkpoints) {
    await advanceTo(actual, steps);
    await advanceTo(expected, steps);
    const [found, wanted] = [await actual.snapshot(), await expected.snapshot()];
    expect(found.cost).toBe(wanted.cost);
    expectClose(found.gradient, wanted.gradient, 2e-4);
    expectClose(found.point, wanted.point, 2e-4);
    expect(actual.bestCost).toBe(expected.bestCost);
    expect(evaluate(formula, await actual.bestModel()).cost).toBe(actual.bestCost);
  }
  await actual.close?.();
  await expected.close?.();
}

/** An engine beside the CPU's: over the violated clauses, over all, and over a frozen set after an odd number of steps. */
export async function expectSameUnderEachLoss(formula, seed, create) {
  const start = drawStart(formula.variableCount, 'normal', seed);
  await expectSameDescent(formula, await create(start, 0.1), new SparseDescent(formula, start, 0.1));
  for (const isFrozen of [false, true]) {
    const engines = [await create(start, 0.01), new SparseDescent(formula, start, 0.01)];
    for (const engine of engines) {
      engine.setLoss('all');
      await advanceTo(engine, 3);
    }
    const frozen = await engines[0].violatedClauses();
    expect(frozen).toEqual(engines[1].violatedClauses());
    if (isFrozen && frozen.length > 0) for (const engine of engines) engine.setLoss(frozen);
    await expectSameDescent(formula, ...engines, [3, 4, 8]);
  }
}
