import { expect, test } from 'vitest';
import { holdAgainstBaseline } from '../../dist/reports/changes/check.js';
import { findAnswer } from '../../dist/reports/sections/comparison.js';
import { createRandom } from '../../dist/solvers/runtime/random.js';
import { createDataset, reportOn } from '../helpers/datasets.js';

const times = (length, make) => Array.from({ length }, (_, place) => make(place));
const shareOf = (items, holds) => items.filter(holds).length / items.length;

/** 20 settings and a rival on 12 families of 3 instances. Setting 7 has costs lower by `edge`. */
function simulateStudy(random, edge, heldOut) {
  const names = ['rival', ...times(20, (value) => `mine[${value}]`)];
  const runs = times(36, (place) =>
    names.map((name) => [`${place}`, name, 1, [20 + Math.floor(20 * random()) - (name === 'mine[7]' ? edge : 0)]]),
  );
  const dataset = createDataset(runs.flat());
  for (const [place, instance] of dataset.instances.entries()) instance.family = `f${place % 12}`;
  for (const [value, solver] of dataset.solvers.slice(1).entries())
    solver.setting = { of: 'mine', parameters: { value } };
  return findAnswer(reportOn({ ...dataset, heldOut }));
}

const HALF = times(6, (place) => `f${place}`);
const findsLead = (answer) => answer.includes('is the better of the two');

test.each([
  ['on the held-out side', HALF],
  ['with nothing held out', undefined],
])('%s, the best of 20 equal settings is set apart from an equal rival in at most 6 of 100 trials', (_, heldOut) => {
  const random = createRandom(1);
  const answers = times(1000, () => simulateStudy(random, 0, heldOut));
  expect(shareOf(answers, findsLead)).toBeGreaterThan(0.005);
  expect(shareOf(answers, findsLead)).toBeLessThanOrEqual(0.06);
});

test('a setting that is truly better is picked and confirmed', () => {
  const random = createRandom(2);
  const answers = times(100, () => simulateStudy(random, 8, HALF));
  const isConfirmed = (answer) => findsLead(answer) && answer.includes('mine[7] leads rival');
  expect(shareOf(answers, isConfirmed)).toBeGreaterThan(0.9);
});

test('the paired check fails at most 6 of 100 harmless changes to a chaotic solver, where a tolerance fails most', () => {
  const random = createRandom(3);
  // Skewed, of very different sizes, and now and then with no answer.
  const draw = () =>
    times(50, (place) => ({
      ...{ instance: `${place % 10}`, sha256: `${place % 10}`, solver: 'mine', seed: Math.floor(place / 10), limit: 1 },
      cost: random() < 0.02 ? null : String(Math.round(3 ** (place % 10) * (1 + random() ** 3))),
    }));
  const changes = times(1000, () => [draw(), draw()]);
  const [paired, tolerant] = ['paired', { tolerance: 0.02 }].map((rule) =>
    shareOf(changes, ([before, after]) => !holdAgainstBaseline(before, after, rule).passes),
  );
  expect([paired > 0.005, paired <= 0.06, tolerant > 0.5]).toEqual([true, true, true]);
});

test('the paired check counts twins once, and lists the runs behind a finding', () => {
  const resultsOf = (costs, copies) =>
    costs.flatMap((cost, place) =>
      times(copies, (copy) => ({
        instance: `${place}.${copy}`,
        sha256: `${place}`,
        solver: 'mine',
        seed: 1,
        limit: 1,
        cost,
      })),
    );
  const check = (costs, copies) =>
    holdAgainstBaseline(resultsOf([...'555555'], copies), resultsOf([...costs], copies), 'paired');
  expect(check('666555', 3)).toMatchObject({ passes: true, tables: [{ id: 'paired' }] });
  expect(check('666666', 1)).toMatchObject({ passes: false, tables: [{ title: 'Worse', rows: { length: 6 } }, {}] });
});

test.each([
  [1, 'line'],
  [2, 'rect'],
  [3, 'line'],
])('a grid of %i parameter(s) is drawn with a %s, and only its pick is ranked', (count, mark) => {
  const settings = times(2 ** count, (bits) =>
    Object.fromEntries(times(count, (bit) => [`p${bit}`, (bits >> bit) & 1])),
  );
  const dataset = createDataset([
    ['a', 'rival', 1, [3]],
    ...settings.map((_, cost) => ['a', `mine${cost}`, 1, [cost]]),
  ]);
  for (const [place, parameters] of settings.entries()) dataset.solvers[place + 1].setting = { of: 'mine', parameters };
  const report = reportOn(dataset);
  const [{ points, view }] = report.gridFigures();
  expect(JSON.stringify(view)).toContain(`"${mark}"`);
  expect(points).toHaveLength([2, 4, 12][count - 1]);
  expect(points[0].value).toBe(1);
  expect(report.table('ranking').plain.rows.map(([, solver]) => solver)).toEqual(['mine0', 'rival', 'virtual best']);
});
