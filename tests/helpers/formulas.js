// Plain lists of clauses, and slow, obvious ways to judge them. None of this shares code with the package.
import fc from 'fast-check';
import { FormulaBuilder } from '../../dist/formula/builder.js';

export const SEEDED = { seed: 20231, numRuns: 200 };

/** Clauses are `{ literals, weight }`, with a BigInt weight or 'hard'. */
export function toFormula(clauses, variableCount = 0) {
  const builder = new FormulaBuilder();
  for (const { literals, weight = 1n } of clauses) builder.addClause(literals, weight);
  return builder.finish(variableCount);
}

export function toClauses({ literals, starts, weights, hard, clauseCount }) {
  return Array.from({ length: clauseCount }, (_, clause) => ({
    literals: [...literals.subarray(starts[clause], starts[clause + 1])],
    weight: hard[clause] ? 'hard' : weights[clause],
  }));
}

/** Undefined if a hard clause is violated. */
export function costOf(clauses, model) {
  const violated = clauses.filter(
    ({ literals }) => !literals.some((literal) => literal > 0 === (model[Math.abs(literal) - 1] === 1)),
  );
  return violated.some(({ weight }) => weight === 'hard')
    ? undefined
    : violated.reduce((sum, { weight = 1n }) => sum + weight, 0n);
}

export function* allModels(variableCount) {
  for (let bits = 0; bits < 2 ** variableCount; bits++)
    yield Uint8Array.from({ length: variableCount }, (_, place) => (bits >> place) & 1);
}

export function bruteForce(clauses, variableCount) {
  const costs = [...allModels(variableCount)]
    .map((model) => costOf(clauses, model))
    .filter((cost) => cost !== undefined);
  return costs.length === 0 ? undefined : costs.reduce((lowest, cost) => (cost < lowest ? cost : lowest));
}

export function literalsOver(variableCount, minLength = 0, maxLength = 5) {
  const literal = fc
    .tuple(fc.integer({ min: 1, max: variableCount }), fc.constantFrom(1, -1))
    .map(([variable, sign]) => variable * sign);
  return fc.array(literal, { minLength, maxLength });
}

const anyWeight = fc.oneof(
  { arbitrary: fc.bigInt({ min: 0n, max: 9n }), weight: 6 },
  { arbitrary: fc.bigInt({ min: 2n ** 63n - 9n, max: 2n ** 63n - 1n }), weight: 1 },
  { arbitrary: fc.bigInt({ min: 0n, max: 2n ** 55n }), weight: 1 },
);

/** With empty and tautological clauses, repeated literals, and weights from 0 to the limit. Some variables are in hard clauses alone. */
export function anyClauses(variableCount) {
  const hardLiterals = fc.oneof(
    { arbitrary: literalsOver(variableCount, 2, 4), weight: 30 },
    { arbitrary: literalsOver(variableCount, 0, 1), weight: 1 },
  );
  const hard = fc.record({ literals: hardLiterals, weight: fc.constant('hard') });
  const soft = fc.record({ literals: literalsOver(variableCount - 2, 0, 3), weight: anyWeight });
  return fc.array(fc.oneof(hard, soft), { maxLength: 45, size: 'max' });
}

/** Unweighted, with clauses of every length that the engines treat apart, and overlapping at-most-one groups. */
export function plainClauses(variableCount) {
  const group = literalsOver(variableCount, 6, 10).map((members) =>
    members.flatMap((one, place) => members.slice(0, place).map((other) => [one, other])),
  );
  return fc
    .tuple(
      fc.array(literalsOver(variableCount, 0, 6), { minLength: 10, maxLength: 60 }),
      fc.array(group, { maxLength: 3 }),
    )
    .map(([clauses, groups]) => [[1], [-1], ...clauses, ...groups.flat()].map((literals) => ({ literals })));
}
