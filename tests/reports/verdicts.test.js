import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRunFolder } from '../../dist/harness/store/folder.js';
import { toDataset } from '../../dist/reports/data/dataset.js';
import { listObservations } from '../../dist/reports/paper/observations.js';
import { loadArchive } from '../../dist/reports/paper/read-archive.js';
import { listReplays } from '../../dist/reports/paper/replay.js';
import { fitRate } from '../../dist/reports/tables/fit.js';
import { root } from '../helpers/cli.js';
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

test('a prediction from a part of the instances says how many it covers', () => {
  const noteOn = (rows) => judgeClaims(create({ 'torchmsat-authors': always(90, 60, 30, 7) }, { rows }))[4].table.note;
  expect(noteOn(2)).toContain("only 8 of the paper's 200 instances");
  expect(noteOn(50)).not.toContain('only');
});

const CARD = { backend: 'cuda', name: 'card', isSoftware: false, memoryMb: 24_000 };

/** The stored runs of the authors' procedure, and beside them what a device would record that is `speed` times as fast. */
function withDevice(speed, { device = CARD, denseRates, change = () => ({}) } = {}) {
  const { manifest, records } = loadRunFolder(join(root, 'results/reference/paper'));
  const onCpu = records.filter(({ solver }) => solver === 'torchmsat-authors');
  const onGpu = onCpu.map(({ clockRate, laterTrace = [], ...record }) => {
    const { variables, clauses } = manifest.instances.find(({ name }) => name === record.instance);
    const trace = [...record.trace, ...laterTrace].map(([time, cost]) => [time / speed, cost]);
    return {
      ...{ ...record, solver: 'torchmsat-authors-gpu', device, trace: trace.filter(([time]) => time <= 600) },
      wallSeconds: Math.min((6000 * variables * clauses) / (speed * clockRate), 600),
      ...change(record),
    };
  });
  const solvers = ['torchmsat-authors', 'torchmsat-authors-gpu'].map((name) => ({ name, solver: name, options: {} }));
  const invocations = [{ command: ['reproduce'], denseRates }];
  return toDataset({ manifest: { ...manifest, solvers, invocations }, records: [...onCpu, ...onGpu] });
}

const onGpuClaim = (...args) => judgeClaims(withDevice(...args))[4];

test("runs on a GPU reproduce its claim only if they beat the paper's CPU", () => {
  expect([0.4, 1, 4, 10].map((speed) => onGpuClaim(speed).outcome)).toEqual([
    ...['not reproduced', 'not reproduced'],
    ...['reproduced', 'reproduced'],
  ]);
});

test('a measured rate alone decides nothing, and nor do software or crashed runs', () => {
  const denseRates = { cpu: 1e9, gpu: 5e11, device: CARD };
  const byRate = judgeClaims(create({ 'torchmsat-authors': always(90, 60, 30, 7) }, { denseRates }))[4];
  expect(textsOf(byRate.table).map((cells) => cells.slice(0, 2).join(' '))).toEqual(['CPU 30.0', 'GPU, predicted 7.0']);
  const onSoftware = onGpuClaim(10, { device: { ...CARD, isSoftware: true } });
  const crashed = onGpuClaim(10, {
    change: ({ instance }) => instance === 'par-50' && { status: 'crashed', trace: [] },
  });
  expect([byRate, onSoftware, crashed].map(({ outcome }) => outcome)).toEqual(Array(3).fill('not tested'));
});

test("the CPU is the faster of the paper's and this one, and a cap is stated", () => {
  const [slow, fast, capped] = [1e9, 1e10, 1e11].map((cpu) => onGpuClaim(4, { denseRates: { cpu } }));
  expect([slow.outcome, slow.table.note]).toEqual(['reproduced', expect.stringContaining('R = 2.5e9, fitted')]);
  expect([fast.outcome, fast.table.note]).toEqual(['not reproduced', expect.stringContaining('R = 1.0e10, measured')]);
  expect(capped.table.note).toContain('That rate is capped, and was 1.0e11.');
});

test('a run whose matrix did not fit is drawn apart, and has no say', () => {
  const device = { ...CARD, memoryMb: 4000 };
  const change = ({ instance }) => instance === 'par-50' && { trace: [[1, '499000']] };
  const report = reportOn(withDevice(10, { device, change }));
  expect(report.verdicts()[4]).toEqual(onGpuClaim(10, { device }));
  expect(report.verdicts()[4].table.note).toMatch(/The dense matrix of \d+ instances did not fit/);
  const drawn = report
    .figure('cpu-against-gpu')
    .points.filter(({ instance, limit }) => instance === 'par-50' && limit === 60);
  expect(drawn).toMatchObject([{ series: "CPU, on the paper's clock" }, { series: 'GPU, sparse', cost: 499_000 }]);
});

test('the fit recovers the rate at which costs were made to match', () => {
  const [replay] = listReplays(create({ 'torchmsat-authors': paperCosts }, { delay: 3 }), published);
  const { rate, error } = fitRate(replay);
  expect(rate / 7.5e9).toBeCloseTo(1, 1);
  expect(error).toBe(0);
});
