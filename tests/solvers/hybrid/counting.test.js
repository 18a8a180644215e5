import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFormula, scramble } from '../../../dist/bench/formulas.js';
import { normalize } from '../../../dist/formula/normalize.js';
import { indexOccurrences } from '../../../dist/formula/occurrences.js';
import { createFormula, generate } from '../../../dist/index.js';
import { Rows } from '../../../dist/solvers/hybrid/counting/rows.js';
import { HybridSearch } from '../../../dist/solvers/hybrid/search.js';
import { createRandom } from '../../../dist/solvers/runtime/random.js';
import { allModels, costOf, literalsOver, SEEDED, toClauses, toFormula } from '../../helpers/formulas.js';

const times = (length, make) => Array.from({ length }, (_, place) => make(place));
const byPairs = (literals) => literals.flatMap((one, place) => literals.slice(0, place).map((other) => [-one, -other]));

function finish(formula) {
  const search = new HybridSearch(normalize(formula), { seed: 1, without: [] });
  while (search.steps < 1e7 && search.bestCost !== search.lowerBound && !search.isUnsatisfiable) search.advance(1e7);
  return search;
}

/** Each of `left` wants one of its `right`, and each of those takes at most one. */
function toMatching(choices) {
  let count = 0;
  const edges = choices.map((own) => own.map((right) => ({ right, variable: ++count })));
  const wishes = edges.map((own) => own.map(({ variable }) => variable));
  const rights = [...new Set(choices.flat())];
  return [
    wishes,
    rights.flatMap((one) => byPairs(edges.flat().flatMap(({ right, variable }) => (right === one ? variable : [])))),
  ];
}

/** By augmenting paths. */
function countMatched(choices) {
  const owners = new Map();
  const augment = (left, seen) =>
    choices[left].some(
      (right) =>
        !seen.has(right) &&
        seen.add(right) &&
        (!owners.has(right) || augment(owners.get(right), seen)) &&
        owners.set(right, left),
    );
  return choices.filter((_, left) => augment(left, new Set())).length;
}

test('soft pairs stay rows of their own where the best model makes three of a clique false', () => {
  const pairs = byPairs([1, 2, 3, 4]).map((literals) => ({ literals, weight: 1n }));
  const formula = normalize(toFormula(pairs, 4));
  const degreeUnder = (...model) =>
    new Rows(formula, indexOccurrences(formula), true, Uint8Array.from(model)).degreeOf(0);
  expect([degreeUnder(1, 1, 0, 0), degreeUnder(1, 1, 1, 0)]).toEqual([3, 1]);
});

test('the rows never charge a model more than its cost, and the hard ones hold', () => {
  const weight = fc.oneof(fc.constant('hard'), fc.bigInt(1n, 4n), fc.bigInt(1n, 4n));
  let cliqueCount = 0;
  fc.assert(
    fc.property(fc.array(literalsOver(7, 2, 5), { maxLength: 4 }), fc.infiniteStream(weight), (groups, weights) => {
      const formula = normalize(
        toFormula(
          groups.flatMap(byPairs).map((literals) => ({ literals, weight: weights.next().value })),
          7,
        ),
      );
      const rows = new Rows(formula, indexOccurrences(formula), true);
      cliqueCount += Number(rows.degreeOf(0) > 1);
      for (const model of allModels(7)) {
        const charges = toClauses(rows.formula).map(({ literals, weight }, row) => {
          const lack =
            rows.degreeOf(row) -
            literals.filter((literal) => literal > 0 === (model[Math.abs(literal) - 1] === 1)).length;
          return lack > 0 ? lack * (weight === 'hard' ? Infinity : Number(weight)) : 0;
        });
        expect(charges.reduce((sum, charge) => sum + charge, 0)).toBeLessThanOrEqual(
          costOf(toClauses(formula), model) ?? Infinity,
        );
      }
    }),
    { ...SEEDED, numRuns: 80 },
  );
  expect(cliqueCount).toBeGreaterThan(20);
});

test.each([1, 2, 3])('a crowded corner of a sparse bipartite graph is counted, seed %i', (seed) => {
  const random = createRandom(seed);
  const choices = times(200, (left) => [...new Set(times(6, () => Math.floor(random() * (left < 43 ? 40 : 260))))]);
  const [wishes, limits] = toMatching(choices);
  const optimum = BigInt(choices.length - countMatched(choices));
  expect(optimum).toBeGreaterThan(2n);
  expect(finish(createFormula({ hard: limits, soft: wishes }))).toMatchObject({
    bestCost: optimum,
    lowerBound: optimum,
  });
});

test('pigeons are counted even where their pairs are too many for the dual', () => {
  expect(finish(generate('php', 90))).toMatchObject({ bestCost: 1n, lowerBound: 1n });
});

test('two odd graphs side by side cost one clause each', () => {
  const one = toClauses(generate('par', 12));
  const other = one.map(({ literals }) => ({
    literals: literals.map((literal) => literal + Math.sign(literal) * 1000),
  }));
  expect(finish(scramble(toFormula([...one, ...other]), 1))).toMatchObject({ bestCost: 2n, lowerBound: 2n });
});

test('where there is nothing to count, that takes next to no work', () => {
  const search = new HybridSearch(normalize(randomFormula(5000, 0.2, 1)), { seed: 1, without: [] });
  while (search.steps < 2e6) search.advance(2e6);
  const workOf = (strategy) => search.strategies.find(({ name }) => name === strategy)?.work;
  expect([workOf('counting') < 1e6, workOf('hardening')]).toEqual([true, undefined]);
});
