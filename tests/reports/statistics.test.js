import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { correctForMany, estimateMean, testDifferences } from '../../dist/reports/statistics/inference.js';
import { flipSigns } from '../../dist/reports/statistics/sign-flips.js';
import { createRandom } from '../../dist/solvers/runtime/random.js';
import { root } from '../helpers/cli.js';
import { answerOf, createDataset, times } from '../helpers/datasets.js';
import { expectClose } from '../helpers/descent.js';
import { allModels, SEEDED } from '../helpers/formulas.js';

const scipy = JSON.parse(readFileSync(join(root, 'tests/fixtures/scipy-cases.json'), 'utf8'));
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("intervals, the sign test and Holm's correction agree with SciPy's and statsmodels'", () => {
  for (const { families, interval } of scipy.means) {
    const values = families.length > 1 ? families.map((family) => sum(family) / family.length) : families[0];
    expectClose(estimateMean(values).interval, interval, 1e-6);
  }
  expect(flipSigns([0.5, 0.5, 0.5, 0.5])).toBe(scipy.oneSign);
  expectClose(correctForMany(scipy.holm[0]), scipy.holm[1], 1e-12);
});

test('the sign-flip test is that of trying every sign, but for sums that rounding cannot tell apart', () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -40, max: 60 }), { minLength: 1, maxLength: 9 }),
    (values) => {
      const sums = [...allModels(values.length)].map((signs) =>
        Math.abs(sum(values.map((value, at) => (signs[at] ? value : -value)))),
      );
      const shareFrom = (least) => sums.filter((total) => total >= least).length / sums.length;
      const rounding = (2 * values.length * Math.hypot(...values)) / 200;
      expect(flipSigns(values)).toBeGreaterThanOrEqual(shareFrom(Math.abs(sum(values)) + rounding));
      expect(flipSigns(values)).toBeLessThanOrEqual(shareFrom(Math.abs(sum(values)) - rounding));
    },
  );
  fc.assert(property, SEEDED);
});

test('with more values than a double could count the subsets of, equal sizes give the binomial tail', () => {
  const length = 1200;
  const losses = 560;
  let ways = 1n;
  let total = 1n;
  for (let chosen = 1n; chosen <= losses; chosen++) {
    ways = (ways * (BigInt(length) - chosen + 1n)) / chosen;
    total += ways;
  }
  const tail = Number((total * 10n ** 15n) >> BigInt(length - 1)) / 1e15;
  expect(flipSigns(times(length, (place) => (place < losses ? -1 : 1)))).toBeCloseTo(tail, 12);
});

const LAYOUTS = [
  ...[1, 2, 3, 4, 6, 7, 9, 16, 40].map((families) => times(families, () => Math.ceil(40 / families))),
  [40, 20, ...times(10, () => 1)],
  [60, 2, 1],
  times(40, (place) => Math.ceil(30 / (place + 1) ** 1.5)),
];

test.each(['normal', 'outright', 'no'])(
  'with %s effects of the family, no finding is false in over 6 of 100 trials',
  (kind) => {
    const random = createRandom(11);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const drawEffect = { normal, outright: () => Math.sign(normal()), no: () => 0 }[kind];
    for (const sizes of LAYOUTS) {
      const trials = times(2000, () => {
        const effects = sizes.map(drawEffect);
        const samples = sizes.flatMap((size, family) =>
          times(size, () => ({ family, value: effects[family] + (kind === 'outright' ? 0 : normal()) })),
        );
        const { theseFamilies, otherFamilies } = testDifferences(samples);
        const truth = sum(sizes.map((size, family) => size * effects[family]));
        const isWrongWay = Math.sign(truth) !== Math.sign(sum(samples.map(({ value }) => value)));
        return [theseFamilies <= 0.05 && isWrongWay, otherFamilies <= 0.05];
      });
      for (const question of [0, 1])
        expect(trials.filter((trial) => trial[question]).length / 2000).toBeLessThanOrEqual(0.06);
    }
  },
);

test('end to end, the headline seldom finds a lead between equal solvers', () => {
  const random = createRandom(3);
  const headline = (handicap) => {
    const runs = times(24, (place) =>
      ['rc2', 'fm'].map((solver, side) => {
        const seconds = 0.1 + 1.8 * random();
        // Every other instance is proved at a random time, and the rest get a random cost.
        const proof = { trace: [[seconds, '3']], claim: 'OPTIMUM FOUND', claimSeconds: seconds };
        return [
          `${place >> 1}/${place}`,
          solver,
          1,
          [3 + handicap * side + Math.floor(20 * random())],
          place % 2 === 0 && proof,
        ];
      }),
    );
    return answerOf(createDataset(runs.flat()));
  };
  const headlines = times(400, () => headline(0));
  const shareOf = (words) => headlines.filter((sentence) => sentence.includes(words)).length / headlines.length;
  expect(shareOf('is the better of the two')).toBeGreaterThan(0.01);
  for (const words of ['is the better of the two', 'likely to be better'])
    expect(shareOf(words)).toBeLessThanOrEqual(0.07);
  expect(headline(40)).toMatch(/RC2 leads FM .* the better of the two/);
});
