// A report about the paper: whose numbers stand where, and under which name.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRunFolder } from '../../dist/harness/store/folder.js';
import { toDataset } from '../../dist/reports/data/dataset.js';
import { listFigures } from '../../dist/reports/report.js';
import { readCsv, root } from '../helpers/cli.js';
import { reportOn, textsOf } from '../helpers/datasets.js';
import { createExperiment } from '../helpers/experiments.js';

const reference = loadRunFolder(join(root, 'results/reference/paper'));
const LEGEND_NAMES = {
  RC2: 'rc2',
  FM: 'fm',
  LSU: 'lsu',
  "torchmSAT (authors' procedure)": 'torchmsat-authors',
  CPU: 'torchmsat-authors',
  'Algorithm 1': 'torchmsat',
  'torchmsat-plus (ours)': 'torchmsat-plus',
  'All false (control)': 'all-false',
  'Random (control)': 'random',
  'WalkSAT (control)': 'walksat',
};

/** LSU with a cost of 777 on all of GT and on one instance of CB, and nothing else. */
function createPart() {
  const isOwn = ({ solver, instance }) => solver === 'lsu' && /^gt-|^cb-7$/.test(instance);
  const records = reference.records.filter(isOwn).map((one) => ({ ...one, status: 'feasible', trace: [[1, '777']] }));
  const renamed = records.map((one) => ({ ...one, solver: 'rc2' }));
  return toDataset({ manifest: reference.manifest, records: [...records, ...renamed] });
}

test('each series has the costs of the solver and the source that its legend names', () => {
  const paper = new Map(
    readCsv(root, 'results/paper/costs.csv').map((row) => [
      `${row.solver} ${row.family}-${row.index} ${row.limit_s}`,
      Number(row.cost),
    ]),
  );
  const runs = new Map(reference.records.map((record) => [`${record.solver} ${record.instance}`, record]));
  const costOf = (solver, { instance, limit, clauses }) => {
    const { trace, laterTrace = [] } = runs.get(`${solver} ${instance}`);
    return Number([...trace, ...laterTrace].findLast(([seconds]) => seconds <= limit)?.[1] ?? clauses);
  };
  const expected = (point) => {
    const [, name, source] = /^(.*), (.*)$/.exec(point.series ?? `${point.panel}, this run`);
    if (source === 'published') return paper.get(`${name.toLowerCase()} ${point.instance} ${point.limit}`);
    if (source === 'predicted') return costOf('torchmsat-authors', { ...point, limit: 10 * point.limit });
    return costOf(LEGEND_NAMES[name], point);
  };
  const figures = listFigures(reportOn(toDataset(reference))).filter(({ points }) => points[0].source);
  expect(figures.map(({ id, points }) => [id, points.length])).toEqual([
    ['comparison', 4800],
    ['cpu-against-gpu', 1200],
    ['controls', 3600],
    ['replay', 1200],
    ['beside-published', 1200],
  ]);
  for (const { points } of figures) expect(points.filter((point) => point.cost !== expected(point))).toEqual([]);
});

test("the stored run stands in for what an experiment lacks, and a mean has one source's 50 instances", () => {
  const report = reportOn(createPart());
  const lines = textsOf(report.table('regret')).map((cells) => cells.slice(0, 3).join(' '));
  expect(lines.slice(0, 5)).toEqual([
    'CB published 12396',
    'CB stored run 12417',
    'GT published 31852',
    'GT this run 777',
    'GT stored run ',
  ]);
  const seriesOn = (name) =>
    report
      .figure('comparison')
      .points.flatMap(({ instance, solver, limit, series }) =>
        instance === name && solver === 'lsu' && limit === 60 ? series : [],
      );
  expect(['cb-7', 'cb-8'].map(seriesOn)).toEqual([
    ['LSU, published', 'LSU, this run'],
    ['LSU, published', 'LSU, stored run'],
  ]);
});

test('the opening names the claim that fails, and a figure names the series that hide each other', () => {
  const report = reportOn(toDataset(reference));
  expect(report.sections[0].blocks()[0].answer).toContain('not reproduced ("torchmSAT is on par with LSU on GT")');
  const notesOf = (id) => report.figure(id).notes.filter((note) => note.includes('coincide'));
  expect(['comparison', 'controls'].map(notesOf)).toEqual([
    [],
    [expect.stringMatching(/torchmsat-plus.* and .WalkSAT/)],
  ]);
});

test('a short race is never set against the limits of the paper', () => {
  const report = reportOn(toDataset(loadRunFolder(join(root, 'results/reference/short'))));
  expect(new Set(report.figure('comparison').points.map(({ source }) => source))).toEqual(
    new Set(['published', 'stored run']),
  );
  expect(new Set(report.figure('race').points.map(({ limit }) => limit))).toEqual(new Set([1, 5, 10]));
  expect(new Set(textsOf(report.table('beside-published')).flatMap((cells) => cells.slice(-3)))).toEqual(
    new Set(['n/a']),
  );
});

test('a choice narrows the published and the stored numbers too, and keeps only the verdicts that it can bear', () => {
  const report = reportOn(createPart(), { families: ['GT'], solvers: ['lsu', 'torchmsat-authors'], limits: [600] });
  expect(textsOf(report.table('regret'))).toEqual([
    ['GT', 'published', '2'],
    ['GT', 'stored run', '7.7'],
  ]);
  const { verdicts } = report.sections[0].blocks().at(-1);
  expect(verdicts.map(({ claim }) => claim)).toEqual(['torchmSAT is on par with LSU on GT']);
});

test("a sweep on the paper's instances gets no verdict and no word of the paper", async () => {
  const solvers = [1e-2, 1e-3].map((learningRate) => ({
    name: `rate ${learningRate}`,
    solver: 'torchmsat',
    options: { learningRate, steps: 50 },
  }));
  const { stdout } = await createExperiment({
    limits: [60],
    instances: [{ family: 'php', indices: [3] }],
    solvers,
  }).run();
  expect(stdout).toMatch(/^At 1 min, on 1 instance, rate/);
  expect(stdout).not.toMatch(/paper|stored|reproduced/i);
});
