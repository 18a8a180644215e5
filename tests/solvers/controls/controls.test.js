import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalize } from '../../../dist/formula/normalize.js';
import { generate } from '../../../dist/index.js';
import { guessAllFalse, guessAtRandom } from '../../../dist/solvers/controls/guessing.js';
import { WalkSat } from '../../../dist/solvers/controls/walksat.js';
import { createFile, linesOf, startTorchmsat } from '../../helpers/cli.js';
import { anyClauses, bruteForce, costOf, SEEDED, toFormula } from '../../helpers/formulas.js';

function finish(search, steps) {
  while (search.steps < steps && !search.isUnsatisfiable && search.bestCost !== search.lowerBound)
    search.advance(steps - search.steps);
  return search;
}

test.each([
  ['walksat', (formula, seed) => new WalkSat(formula, seed)],
  ['random', guessAtRandom],
])('%s finds what brute force finds, and its model has that cost', (_, start) => {
  const property = fc.property(anyClauses(7), fc.nat(), (clauses, seed) => {
    const search = finish(start(normalize(toFormula(clauses, 7)), seed), 4000);
    expect(search.bestCost).toBe(bruteForce(clauses, 7));
    if (search.bestCost !== undefined) expect(costOf(clauses, search.bestModel())).toBe(search.bestCost);
  });
  fc.assert(property, SEEDED);
});

test('all-false violates the positive clauses of each family, and no others', () => {
  const costs = { php: (k) => k + 1, gt: (k) => k + 1, par: (k) => 2 * k + 1, cb: (k) => 2 * (k + 1) ** 2 };
  for (const [family, costAt] of Object.entries(costs))
    for (const row of [1, 2, 17])
      expect(finish(guessAllFalse(generate(family, row)), 1).bestCost).toBe(BigInt(costAt(row)));
});

test('all-false ends by itself, with no answer if it violates a hard clause', async () => {
  const answer = async (text) => {
    const { stdout } = await startTorchmsat(['solve', createFile('a.wcnf', text), '--solver', 'all-false']);
    return ['o', 's', 'v'].flatMap((letter) => linesOf(stdout, letter));
  };
  expect(await answer('h -1 2 0\n4 1 0\n')).toEqual(['4', 'SATISFIABLE', '00']);
  expect(await answer('h 1 2 0\n4 1 0\n')).toEqual(['UNKNOWN']);
});
