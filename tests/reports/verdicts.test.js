import { expect, test } from 'vitest';
import { toDataset } from '../../dist/reports/data/dataset.js';
import { listObservations } from '../../dist/reports/paper/observations.js';
import { loadArchive } from '../../dist/reports/paper/read-archive.js';
import { listReplays } from '../../dist/reports/paper/replay.js';
import { fitRate } from '../../dist/reports/tables/fit.js';
import { reportOn, textsOf } from '../helpers/datasets.js';

const { published } = loadArchive();
const judgeClaims = (dataset) => reportOn(dataset).verdicts();
const paperCosts = (name) =>
  published.rows
    .filter((row) => row.solver === 'torchmsat' && row.instance.name === name)
    .map((row) => Number(row.cost ?? row.instance.clauses));

/** `costsOf` maps each solver to its costs on an instance, one per limit; any further ones come at ten times the limits. */
function create(costsOf, { limits = [60, 300, 600], rows = 50, denseRates, delay = 1 } = {}) {
  const instances = published.instances.filter(({ index }) => index <= rows);
  const records = Object.entries(costsOf).flatMap(([solver, costs]) =>
    instances.map(({ name }) => {
      const points = costs(name).map((cost, place) => [delay * (limits[place] ?? 6000), String(cost)]);
      const [trace, laterTrace] = [points.filter(([time]) => time <= 600), points.filter(([time]) => time > 600)];
      const clock = solver === 'torchmsat-authors' && { clockRate: 2.5e9, laterTrace };
      return { instance: name, solver, seed: 1, limits, status: 'feasible', trace, wallSeconds: 600, ...clock };
    }),
  );
  const solvers = Object.keys(costsOf).map((name) => ({ name, solver: name, options: {} }));
  return toDataset({
    manifest: { limits, seeds: [1], instances, solvers, invocations: [{ command: ['reproduce'], denseRates }] },
    records,
  });
}

const outcomes = (...args) => judgeClaims(create(...args)).map(({ outcome }) => outcome);
const always =
  (...costs) =>
  () =>
    costs;

const sources = (...args) => judgeClaims(create(...args)).map(({ lack }) => (lack ? 'stored' : 'own'));
const STORED = ['reproduced', 'reproduced', 'not reproduced', 'reproduced', 'not tested'];

test("an experiment decides a claim only at the paper's limits and on all its instances", () => {
  const losing = { 'torchmsat-authors': always(9, 9, 9), rc2: always(2, 2, 2), fm: always(), lsu: always(2, 2, 2) };
  expect(outcomes(losing)).toEqual([...Array(4).fill('not reproduced'), 'not tested']);
  const winning = { 'torchmsat-authors': paperCosts, rc2: always(), fm: always(), lsu: always(2, 2, 2) };
  expect(outcomes(winning)).toEqual([...Array(4).fill('reproduced'), 'not tested']);
  expect(sources(winning)).toEqual(Array(5).fill('own'));
  for (const costs of [losing, winning]) {
    for (const short of [{ rows: 49 }, { limits: [1, 2, 300] }]) {
      expect(outcomes(costs, short)).toEqual(STORED);
      expect(sources(costs, short)).toEqual([...Array(4).fill('stored'), 'own']);
    }
  }
});

test("our faster engine decides none of the paper's claims, and is a finding of its own", () => {
  const both = create({ torchmsat: always(1, 1, 1), 'torchmsat-authors': always(90, 60, 30), lsu: always(2, 2, 2) });
  expect(judgeClaims(both)[2]).toMatchObject({
    outcome: 'not reproduced',
    gist: expect.stringContaining('28.0 above'),
  });
  expect(listObservations(both, loadArchive()).map(({ gist, isStored }) => [gist, isStored])).toEqual([
    [expect.stringContaining('in 8 of its 12 cells'), true],
    [expect.stringContaining('the optimum in 200 of 200 runs'), true],
    [expect.stringContaining('the optimum in 50 of 50 runs, the slowest in 600.0 s'), false],
  ]);
});

test("with no GPU, the figure is the authors' procedure at ten times R, and says that it is a prediction", () => {
  const figure = reportOn(create({ 'torchmsat-authors': always(90, 60, 30, 7) }, { rows: 1 })).figure(
    'cpu-against-gpu',
  );
  expect(figure.title).toContain('prediction');
  const predicted = figure.points.filter(({ series, instance }) => series.includes('predicted') && instance === 'cb-1');
  expect(predicted.map(({ cost }) => cost)).toEqual([30, 30, 7]);
});

test("the GPU claim needs a real device, and then compares the authors' procedure at the two dense rates", () => {
  const verdictAt = (gpu, isSoftware) =>
    judgeClaims(
      create(
        { 'torchmsat-authors': always(90, 60, 30, 7) },
        { denseRates: { cpu: 1.25e9, gpu, device: { isSoftware } } },
      ),
    )[4];
  const onCb = ({ outcome, table }) => [outcome, ...textsOf(table).map((cells) => cells.slice(0, 2).join(' '))];
  expect(onCb(verdictAt(2.5e10, true))).toEqual(['not tested', 'CPU 30.0', 'GPU, predicted 7.0']);
  expect(onCb(verdictAt(2.5e10, false))).toEqual(['reproduced', 'CPU 60.0', 'GPU 7.0']);
  expect(verdictAt(1e9, false).outcome).toBe('not reproduced');
});

test('the fit recovers the rate at which costs were made to match', () => {
  const [replay] = listReplays(create({ 'torchmsat-authors': paperCosts }, { delay: 3 }), published);
  const { rate, error } = fitRate(replay);
  expect(rate / 7.5e9).toBeCloseTo(1, 1);
  expect(error).toBe(0);
});
