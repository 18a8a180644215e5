// A reader's own solver in the paper's exhibits, stored solvers in any report, and the table before all runs are made.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadReport } from '../../dist/cli/terminal/present.js';
import { loadRunFolder } from '../../dist/harness/store/folder.js';
import { toDataset } from '../../dist/reports/data/dataset.js';
import { listBlocks } from '../../dist/reports/report.js';
import { createFolder, readCsv, readRecords, root } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { reportOn, rowsOf, tableOf, textsOf } from '../helpers/datasets.js';
import { createExperiment, editFile, outcomesIn, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

const REFERENCE = join(root, 'results/reference/paper');
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** It sets every variable false, and so must equal that control. */
const ALL_FALSE = `import sys
count = max(abs(int(word)) for line in open(sys.argv[1]) for word in line.split()[1:])
print("v", "0" * count)
`;

test("one command adds a solver to the paper's table and figure, beside means over the same rows", async () => {
  const cwd = createFolder({ 'mine.py': ALL_FALSE, 'mine.json': { name: 'mine', command: ['python3', 'mine.py'] } });
  const args = ['reproduce', '--with', 'mine.json', '--families', 'cb,php', '--indices', '5,12', '--out', 'out'];
  const { stdout } = await torchmsat(args, { cwd });
  const read = (path) => readFileSync(join(cwd, 'out/report', path), 'utf8');
  expect(readRecords(join(cwd, 'out')).flatMap(({ solver, storedIn }) => (storedIn ? [] : solver))).toEqual(
    Array(4).fill('mine'),
  );
  const stored = (solver) =>
    mean(
      readRecords(REFERENCE)
        .filter((one) => one.solver === solver && ['cb-5', 'cb-12'].includes(one.instance))
        .map(({ trace }) => Number(trace.findLast(([seconds]) => seconds <= 60)[1])),
    );
  const cell = (table, solver, source) =>
    readCsv(cwd, `out/report/tables/${table}.csv`).find(
      (row) => row.family === 'cb' && row.solver === solver && row.limit_s === '60' && row.source === source,
    );
  expect(cell('regret', 'mine', 'this run')).toMatchObject({ instances: '2', mean_cost: String(stored('all-false')) });
  expect(cell('regret', 'torchmsat-authors', 'stored run').mean_cost).toBe(String(stored('torchmsat-authors')));
  const published = readCsv(root, 'results/paper/costs.csv').filter(
    (row) =>
      row.family === 'cb' && ['5', '12'].includes(row.index) && row.solver === 'torchmsat' && row.limit_s === '60',
  );
  expect(cell('own-method', 'torchmsat', 'published').mean_cost).toBe(
    String(mean(published.map(({ cost }) => Number(cost)))),
  );
  expect(stdout.replace(/\s+/g, ' ')).toMatch(
    /On no family does it beat [^.]*All false \(control\)‡ \(equal on CB and PHP\)/,
  );
  expect(read('figures/comparison.svg')).toContain('mine');
  expect(read('publication/method.tex')).toMatch(/^This run has mine on 4 generated instances/);
});

test('a stored solver joins a comparison by its costs and not its times, and leaves with its line in the config', async () => {
  const prover = (name, model) =>
    script(name, `echo v ${model}; echo s ${model === '10' ? 'OPTIMUM FOUND' : 'SATISFIABLE'}`);
  const theirs = createExperiment({
    limits: [60],
    memoryLimitMb: 500,
    solvers: [prover('rival', '10'), prover('mine', '11')],
  });
  await runInProcess(theirs);
  const ours = createExperiment({ stored: [theirs.out], solvers: [prover('mine', '01'), prover('exact', '10')] });
  expect(await runInProcess(ours)).toMatchObject({ toDo: 2 });
  const report = loadReport(ours.out);
  expect(textsOf(report, 'ranking').map(([, solver]) => solver)).toEqual([
    'exact',
    'rival‡',
    'mine',
    'mine@out‡',
    'virtual best',
  ]);
  expect(rowsOf(report, 'proofs').map(({ solver }) => solver)).toEqual(['exact', 'mine', 'virtual best']);
  const method = listBlocks(report).find(({ id }) => id === 'method').paragraphs;
  expect(method[1]).toMatch(/^The stored run "out" has rival and mine@out on 1 instance.*memory limit of 500 MiB/);
  expect((await torchmsat(['verify', ours.out])).exitCode).toBe(0);
  editFile(ours, 'config.json', /,"stored":\[.*?"\]/, '');
  await runInProcess(ours);
  expect(outcomesIn(ours.out)).toHaveLength(2);
});

test('runs that are not yet made count as having no answer, and are marked, only where two rows before them had none', () => {
  const { manifest, records } = loadRunFolder(REFERENCE);
  const made = records.filter(({ status }) => status !== 'skipped');
  const report = reportOn(toDataset({ manifest, records: made }));
  const costs = (one) => rowsOf(one, 'regret').map(({ mean_cost, source }) => [mean_cost, source]);
  expect(costs(report)).toEqual(costs(reportOn(toDataset({ manifest, records }))));
  expect(tableOf(report, 'regret').note).toContain('¶ with runs not yet made');
  expect(
    textsOf(report, 'verdicts')
      .map(([, outcome]) => outcome)
      .slice(0, 2),
  ).toEqual(['reproduced', 'reproduced¶']);
  const earlier = made.filter(({ solver, instance }) => solver !== 'rc2' || instance !== 'cb-6');
  const cells = rowsOf(reportOn(toDataset({ manifest, records: earlier })), 'regret').filter(
    ({ solver }) => solver === 'rc2',
  );
  expect(new Set(cells.map(({ family, source }) => `${family} ${source}`))).toEqual(
    new Set(['cb stored run', 'gt this run', 'par this run', 'php this run']),
  );
});

test("a reader's solver on the paper's clock leaves the stored run's agreement with the paper as it is", () => {
  const { manifest, records } = loadRunFolder(REFERENCE);
  const replays = records.filter(({ solver }) => solver === 'torchmsat-authors');
  const agreementOf = (solvers, own) =>
    rowsOf(reportOn(toDataset({ manifest: { ...manifest, solvers }, records: own })), 'agreement');
  const [authors] = agreementOf(manifest.solvers, replays);
  const mine = { name: 'mine', command: ['x'], clock: 'paper' };
  const rows = agreementOf(
    [...manifest.solvers, mine],
    replays.slice(0, 2).map((one) => ({ ...one, solver: 'mine' })),
  );
  expect(rows[0]).toEqual(authors);
  expect(rows.at(-1).solver).toBe('mine');
});
