import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stateAnswer } from '../../dist/reports/ranking/answer.js';
import { isProved, rankSolvers } from '../../dist/reports/ranking/standings.js';
import { correctForMany, inferMean } from '../../dist/reports/statistics/inference.js';
import { twoSidedTail } from '../../dist/reports/statistics/student.js';
import { createRandom } from '../../dist/solvers/runtime/random.js';
import { root } from '../helpers/cli.js';
import { createDataset } from '../helpers/datasets.js';
import { expectClose } from '../helpers/descent.js';

const scipy = JSON.parse(readFileSync(join(root, 'tests/fixtures/scipy-cases.json'), 'utf8'));
const toSamples = (families) => families.flatMap((values, family) => values.map((value) => ({ family, value })));
const times = (length, make) => Array.from({ length }, (_, place) => make(place));

test("intervals, tests and their correction agree with SciPy's and statsmodels'", () => {
  for (const [t, degrees, tail] of scipy.tails) expect(twoSidedTail(t, degrees)).toBeCloseTo(tail, 11);
  for (const { families, p, interval } of scipy.means) {
    const found = inferMean(toSamples(families));
    expectClose([found.p, ...found.interval], [p, ...interval], 1e-9);
  }
  expect(inferMean(toSamples([[0.5, 0.5, 0.5, 0.5]])).p).toBe(scipy.oneSign);
  expectClose(correctForMany(scipy.holm[0]), scipy.holm[1], 1e-12);
});

test('with families of unequal size, the interval is that of leaving each out in turn', () => {
  const families = [[0.1], [0.4, 0.5, 0.9], [0, 0.2]];
  const average = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const whole = average(families.flat());
  const squares = families.map((family) => (average(families.filter((other) => other !== family).flat()) - whole) ** 2);
  expect(inferMean(toSamples(families)).interval[1]).toBeCloseTo(
    whole + 4.302652729749 * Math.sqrt(2 * average(squares)),
    9,
  );
});

test.each([
  ['one family', [60], 0],
  ['four large families', [50, 50, 50, 50], 0.8],
  ['44 small families', times(44, (place) => 1 + (place % 3)), 0.8],
  ['one family as large as the nine others', [45, ...times(9, () => 5)], 0.8],
])(
  'with %s, equal solvers differ in a twentieth of trials at most, and a better one is found',
  (_, sizes, likeness) => {
    const random = createRandom(11);
    // Scores are often 1, at times 0, and a solver's luck is largely that of the family.
    const scoreOf = (luck) => {
      const draw = random() < likeness ? luck : random();
      return draw < 0.08 ? 0 : Math.min(1, 0.6 + draw);
    };
    const rateAt = (handicap) =>
      times(2000, () => {
        const families = sizes.map((size) => {
          const [one, other] = [random(), random()];
          return times(size, () => scoreOf(one) - handicap * scoreOf(other));
        });
        return inferMean(toSamples(families)).p <= 0.05;
      }).filter(Boolean).length / 2000;
    expect(rateAt(1)).toBeLessThan(0.06);
    expect(rateAt(0.4)).toBeGreaterThan(0.6);
  },
);

test('seeds are averaged before anything is tested, so more of the same add no certainty', () => {
  const rank = (seeds) =>
    rankSolvers(
      createDataset(
        times(seeds, (seed) =>
          times(9, (place) => [
            [`i${place}`, 'rc2', seed, [1]],
            [`i${place}`, 'lsu', seed, [1 + (place % 3)]],
          ]),
        ).flat(2),
      ),
    );
  expect(rank(8).duels[0].margin.p).toBeCloseTo(rank(1).duels[0].margin.p, 12);
  expect(stateAnswer(rank(1))).toMatch(
    /^At 2 s, on 9 instances, rc2 leads lsu by 0.278 .*p = 0.031\), which is more than noise\.$/,
  );
});

test('wins are exact, claims count for nothing, and a refuted proof is none', () => {
  const proof = { claim: 'OPTIMUM FOUND' };
  const { standings, duels, virtualBest, leftOut } = rankSolvers(
    createDataset([
      ['huge', 'rc2', 1, [10n ** 18n], proof],
      ['huge', 'lsu', 1, [10n ** 18n + 1n], proof],
      ['weighted', 'rc2', 1, [3]],
      ['weighted', 'lsu', 1, [], { status: 'unsupported' }],
      ['hard', 'rc2', 1, [], { claimedTrace: [[0.1, '0']] }],
      ['hard', 'lsu', 1, [4]],
      ['unfinished', 'lsu', 1, [4]],
    ]),
  );
  expect([duels[0].wins, duels[0].losses, duels[0].ties, virtualBest.mean, leftOut]).toEqual([2, 1, 0, 1, 1]);
  expect(standings.map(({ scores }) => scores)).toEqual([
    [1, 1, 0],
    [1, 0, 1],
  ]);
  expect(standings.map(({ rows }) => rows.flat().filter(isProved).length)).toEqual([1, 0]);
});
