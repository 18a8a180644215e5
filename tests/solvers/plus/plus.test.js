import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { scramble } from '../../../dist/bench/formulas.js';
import { normalize } from '../../../dist/formula/normalize.js';
import { createFormula, evaluate, generate, readFormula } from '../../../dist/index.js';
import { INGREDIENTS } from '../../../dist/solvers/options/options.js';
import { retune } from '../../../dist/solvers/options/tuning.js';
import { PlusEngine } from '../../../dist/solvers/plus/engine.js';
import { PlusSearch } from '../../../dist/solvers/plus/search.js';
import { createRandom } from '../../../dist/solvers/runtime/random.js';
import { root } from '../../helpers/cli.js';
import { anyClauses, bruteForce, SEEDED, toFormula } from '../../helpers/formulas.js';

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
    if (!isLast) plus.advance(Math.min(budget - plus.steps, 20_000));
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
    // Short phases, so that every regime soon has its turn.
    retune({ phaseVisits: 2e5, phaseVisitsPerLiteral: 10 });
    onTestFinished(() => retune());
    const course = (without) =>
      formulas.map((formula) => {
        const plus = new PlusSearch(formula, { seed: 1, without });
        const improvements = [];
        while (plus.steps < 400_000) {
          plus.advance(400_000 - plus.steps);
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
