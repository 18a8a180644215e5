import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalize } from '../../dist/formula/normalize.js';
import { createFormula, evaluate } from '../../dist/index.js';
import { allModels, anyClauses, costOf, literalsOver, SEEDED, toClauses, toFormula } from '../helpers/formulas.js';

test('every model has the same exact cost before and after normalising', () => {
  fc.assert(
    fc.property(anyClauses(5), literalsOver(5, 7, 9), (short, long) => {
      const clauses = [...short, { literals: long.map(Math.abs), weight: 3n }, { literals: long, weight: 2n }];
      const formula = toFormula(clauses, 5);
      const normal = toClauses(normalize(formula));
      for (const { literals, weight } of normal)
        expect([new Set(literals.map(Math.abs)).size, weight === 0n]).toEqual([literals.length, false]);
      for (const model of allModels(5)) {
        const { cost, violatedHardClause } = evaluate(formula, model);
        expect(violatedHardClause === undefined ? cost : undefined).toBe(costOf(clauses, model));
        expect(costOf(normal, model)).toBe(costOf(clauses, model));
      }
    }),
    SEEDED,
  );
});

test('refuses a model of another length', () => {
  expect(() => evaluate(createFormula({ soft: [[1, 2]] }), Uint8Array.of(1))).toThrow(
    'Expected a model of 2 values, got 1.',
  );
});

test.each([
  [{ hard: [[1, 0]] }, /non-zero integer.*got 0/],
  [{ soft: [[1.5]] }, /got 1.5/],
  [{ hard: [1, 2] }, /a list of literals, got 1/],
  [{ soft: [{ literals: [1], weight: -1 }] }, /weight from 0/],
  [{ soft: [{ literals: [1], weight: 2 ** 60 }] }, /BigInt/],
])('createFormula refuses %j', (clauses, message) => {
  expect(() => createFormula(clauses)).toThrow(message);
});
