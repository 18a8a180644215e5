import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scramble } from '../../dist/bench/formulas.js';
import { normalize } from '../../dist/formula/normalize.js';
import { createFormula, evaluate, generate, readFormula } from '../../dist/index.js';
import { INGREDIENTS } from '../../dist/solvers/options/options.js';
import { PlusEngine } from '../../dist/solvers/plus/engine.js';
import { PlusSearch } from '../../dist/solvers/plus/search.js';
import { createRandom } from '../../dist/solvers/runtime/random.js';
import { rewrite } from '../../dist/solvers/simplify/rewrite.js';
import { propagateUnits, simplify } from '../../dist/solvers/simplify/simplify.js';
import { root } from '../helpers/cli.js';
import { allModels, anyClauses, bruteForce, costOf, SEEDED, toClauses, toFormula } from '../helpers/formulas.js';

/** Searches until the goal, a proof or the budget, and checks every model on the way. */
function search(formula, goal, budget, { seed = 1, without = [], checksAll = true } = {}) {
  const plus = new PlusSearch(normalize(formula), { seed, without });
  const isDone = () =>
    plus.isUnsatisfiable ||
    plus.bestCost <= plus.lowerBound ||
    (plus.steps > 1 && plus.bestCost <= goal) ||
    plus.steps >= budget;
  for (let checked, isLast = false; !isLast; ) {
    isLast = isDone();
    if (plus.bestCost !== checked && (checksAll || isLast)) {
      expect(evaluate(formula, plus.bestModel())).toEqual({
        cost: plus.bestCost,
        violatedSoftClauses: expect.any(Array),
      });
      checked = plus.bestCost;
    }
    if (!isLast) plus.advance(budget - plus.steps);
  }
  return plus;
}

test('finds the brute-force optimum, and proves nothing false', () => {
  const seen = { refuted: 0, bounded: 0, open: 0 };
  fc.assert(
    fc.property(anyClauses(8), fc.nat(), fc.constantFrom([], ['simplification']), (clauses, seed, without) => {
      const optimum = bruteForce(clauses, 8);
      const plus = search(toFormula(clauses, 8), optimum, optimum === undefined ? 2000 : 3_000_000, { seed, without });
      expect(plus.bestCost).toBe(optimum);
      if (optimum !== undefined) expect([plus.isUnsatisfiable, plus.lowerBound <= optimum]).toEqual([false, true]);
      seen[plus.isUnsatisfiable ? 'refuted' : plus.lowerBound === optimum ? 'bounded' : 'open']++;
    }),
    { ...SEEDED, numRuns: 1000 },
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

test('simplifying keeps the optimum, and extends every model at its exact cost', () => {
  let shrunk = 0;
  fc.assert(
    fc.property(anyClauses(8), (clauses) => {
      const propagated = propagateUnits(normalize(toFormula(clauses, 8)));
      const reduction = propagated && simplify(propagated);
      const optimum = bruteForce(clauses, 8);
      if (!reduction) return optimum === undefined;
      const { formula, fixedCost, extend, project } = reduction;
      const reduced = toClauses(formula);
      const withFixed = (cost) => (cost === undefined ? undefined : cost + fixedCost);
      expect(withFixed(bruteForce(reduced, formula.variableCount))).toBe(optimum);
      for (const model of allModels(formula.variableCount)) {
        if (costOf(reduced, model) !== undefined)
          expect(costOf(clauses, extend(model))).toBe(withFixed(costOf(reduced, model)));
      }
      for (const model of allModels(8)) {
        if (costOf(clauses, model) !== undefined)
          expect(withFixed(costOf(reduced, project(model)))).toBe(costOf(clauses, model));
      }
      if (formula.variableCount < 7) shrunk++;
    }),
    { ...SEEDED, numRuns: 300 },
  );
  expect(shrunk).toBeGreaterThan(50);
});

test('probing fixes what no single clause shows, and leaves the variables of soft clauses', () => {
  // biome-ignore format: 1 implies 2 and 3, which exclude each other only by way of 4 and 5
  const hard = [[-1, 2], [-1, 3], [-2, 4], [-3, 5], [-4, -5]];
  const { formula, fixedCost } = simplify(propagateUnits(createFormula({ hard, soft: [[1], [2], [3], [4], [5]] })));
  expect([fixedCost, formula.variableCount]).toEqual([1n, 4]);
});

test('rewriting that runs out of its budget at any point keeps the feasible models, and extends them', () => {
  const literal = fc.integer({ min: -8, max: 8 }).filter(Boolean);
  const hardClauses = fc.array(fc.array(literal, { minLength: 2, maxLength: 4 }), { minLength: 10, maxLength: 30 });
  fc.assert(
    fc.property(hardClauses, fc.nat(1500), (hard, budget) => {
      const given = normalize(createFormula({ hard, soft: [[1], [-2, 8]] }));
      const { formula, extend } = rewrite(given, budget);
      const [before, after] = [toClauses(given), toClauses(formula)];
      for (const model of allModels(8)) {
        if (costOf(before, model) !== undefined) expect(costOf(after, model)).toBe(costOf(before, model));
        if (costOf(after, model) !== undefined) expect(costOf(before, extend(model))).toBe(costOf(after, model));
      }
    }),
    SEEDED,
  );
});

test('elimination takes a small counter apart, though that adds clauses', () => {
  const inputs = [1, 2, 3, 4, 5, 6, 7, 8];
  // At most one input is true. Variable 8 + k says that one of the first k is.
  const hard = inputs.slice(0, -1).flatMap((k) => [[-k, 8 + k], [-8 - k, -k - 1], ...(k < 7 ? [[-8 - k, 9 + k]] : [])]);
  const { formula } = simplify(propagateUnits(createFormula({ hard, soft: inputs.map((input) => [input]) })));
  expect([formula.variableCount, formula.clauseCount]).toEqual([8, 8 + (8 * 7) / 2]);
});

test.each([
  ['an empty soft clause', { soft: [{ literals: [], weight: 7 }, [1]] }, 7n],
  ['what hard units force', { hard: [[1], [-1, 2]], soft: [{ literals: [-2], weight: 5 }] }, 5n],
  [
    'soft units in conflict',
    {
      hard: [[-1, -2]],
      soft: [
        { literals: [1], weight: 3 },
        { literals: [2], weight: 4 },
      ],
    },
    3n,
  ],
])('proves the cost of %s', (_, clauses, optimum) => {
  expect(search(createFormula(clauses), -1n, 1000)).toMatchObject({ bestCost: optimum, lowerBound: optimum });
});

test.each(['cb', 'gt', 'par', 'php'])('reaches the optimum of %s, also in disguise', (family) => {
  const optimum = family === 'cb' ? 2n : 1n;
  for (const index of [1, 7, 23, 50]) {
    const formula = generate(family, index);
    for (const form of [formula, scramble(formula, index)])
      expect(search(form, optimum, 3_000_000, { checksAll: false }).bestCost).toBe(optimum);
  }
});

let courseWithAll;

// Tabu search does not run on formulas as sparse as these.
test.each(INGREDIENTS.filter((ingredient) => ingredient !== 'tabu'))(
  'without %s the search is another, and its costs are still exact through every regime',
  async (ingredient) => {
    const formulas = await Promise.all(
      ['budget', 'max-ones', 'spin-glass'].map((name) => readFormula(`${root}configs/instances/${name}.wcnf`)),
    );
    const course = (without) =>
      formulas.map((formula) => {
        const plus = new PlusSearch(formula, { seed: 1, without });
        const improvements = [];
        while (plus.steps < 1_500_000) {
          plus.advance(1_500_000 - plus.steps);
          improvements.push(`${plus.steps}:${plus.bestCost}`);
        }
        expect(evaluate(formula, plus.bestModel())).toEqual({
          cost: plus.bestCost,
          violatedSoftClauses: expect.any(Array),
        });
        return improvements;
      });
    courseWithAll ??= course([]);
    expect(course([ingredient])).not.toEqual(courseWithAll);
  },
);

test('for the same work, tabu search colours a Ramsey formula more cheaply, at exact costs', () => {
  const random = createRandom(1);
  const subsets = (size, below) =>
    size === 0 ? [[]] : [...Array(below).keys()].flatMap((top) => subsets(size - 1, top).map((rest) => [...rest, top]));
  const edgesOf = (clique) =>
    subsets(2, 4).map(([low, high]) => (clique[high] * (clique[high] - 1)) / 2 + clique[low] + 1);
  const soft = subsets(4, 20).flatMap((clique) =>
    [1, -1].map((colour) => ({
      literals: edgesOf(clique).map((edge) => colour * edge),
      weight: Math.ceil(1000 * random()),
    })),
  );
  const formula = createFormula({ soft });
  const [withTabu, withoutTabu] = [[], ['tabu']].map((without) => {
    let total = 0;
    for (const seed of [1, 2, 3]) {
      const engine = new PlusEngine(formula, { seed, without });
      while (engine.work < 2e8) engine.advance(2 ** 30, 2e8);
      expect(evaluate(formula, engine.bestModel()).cost).toBe(engine.bestCost);
      total += Number(engine.bestCost);
    }
    return total;
  });
  expect(withTabu).toBeLessThan(0.95 * withoutTabu);
});
