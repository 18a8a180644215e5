// The stored run at the paper's limits, and what the README says of it.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadReport } from '../dist/cli/terminal/present.js';
import { toObjects, toTable } from '../dist/reports/formats/exhibit.js';
import { toMarkdown } from '../dist/reports/formats/markdown.js';
import { listExhibits } from '../dist/reports/report.js';
import { summarize } from '../dist/reports/terminal.js';
import { createFolder, readCsv, readRecords, root } from './helpers/cli.js';
import { torchmsat } from './helpers/command.js';
import { tableOf } from './helpers/datasets.js';
import { runInProcess } from './helpers/in-process.js';

const reference = join(root, 'results/reference/paper');
const records = readRecords(reference);

/** The body of the README's table whose first column has this heading. */
function readmeTable(heading) {
  const [table] = readFileSync(join(root, 'README.md'), 'utf8').match(new RegExp(`^\\| ${heading} .*?\n\n`, 'ms'));
  const cellsOf = (line) => line.split('|').map((cell) => cell.trim());
  return table
    .trim()
    .split('\n')
    .slice(2)
    .map((line) => cellsOf(line).slice(1, -1));
}

function expectReadmeVerdicts(stdout) {
  const verdicts = [...stdout.matchAll(/^(\S.*?) {2,}(reproduced|not reproduced|not tested)‡? {2,}(.*)/gm)];
  expect(verdicts).toHaveLength(7);
  expect(readmeTable('Claim')).toEqual(verdicts.map((match) => match.slice(1)));
}

test("the manual's tables and verdicts are those of the stored run's report", () => {
  const report = loadReport(reference);
  const pages = {
    regret: 'README.md',
    'regret-beside-published': 'docs/design/paper.md',
    controls: 'docs/design/paper.md',
  };
  for (const [id, page] of Object.entries(pages)) {
    const table = toMarkdown(toTable(tableOf(report, id))).match(/^\|.*\|$/gm);
    expect(table.length).toBeGreaterThan(5);
    expect(readFileSync(join(root, page), 'utf8')).toContain(table.join('\n'));
  }
  expectReadmeVerdicts(summarize(report, false).join('\n'));
  const withRc2 = listExhibits(report).filter((one) =>
    toObjects(one).some((row) => row.solver === 'rc2' || 'rc2' in row),
  );
  expect(withRc2.length).toBeGreaterThan(8);
  expect(withRc2.filter(({ note }) => !note.includes('* with skipped runs'))).toEqual([]);
});

test("the first run has the README's verdicts, on one screen", async () => {
  // A folder that already holds the stored replay, so that only a part of the race is left to run.
  const manifest = JSON.parse(readFileSync(join(reference, 'experiment.json'), 'utf8'));
  const isReplay = (name) => name === 'torchmsat-authors';
  const out = createFolder({
    'experiment.json': {
      ...manifest,
      memoryLimitMb: undefined,
      solvers: manifest.solvers.filter(({ name }) => isReplay(name)),
      instances: manifest.instances.map((instance) => ({ ...instance, onlyFor: ['torchmsat-authors'] })),
    },
    'records.jsonl': records
      .flatMap((record) => (isReplay(record.solver) ? `${JSON.stringify(record)}\n` : []))
      .join(''),
  });
  const { stdout } = await torchmsat(['reproduce', '--families', 'gt', '--indices', '3', '--out', out]);
  expect(readRecords(out).filter(({ solver }) => solver === 'walksat')).toHaveLength(1);
  expectReadmeVerdicts(stdout);
  expect(stdout.split('\n').length).toBeLessThan(40);
});

test('the stored controls have the costs that the encodings imply', () => {
  const allFalse = { php: (k) => k + 1, gt: (k) => k + 1, par: (k) => 2 * k + 1, cb: (k) => 2 * (k + 1) ** 2 };
  for (const { instance, solver, trace, status } of records) {
    const [family, row] = instance.split('-');
    if (solver === 'all-false') expect(trace.at(-1)[1]).toBe(String(allFalse[family](Number(row))));
    if (solver === 'walksat') expect(status).toBe('optimal');
  }
});

test('the stored run has one record for each of the 200 instances and each solver', () => {
  const instances = readCsv(root, 'results/paper/instances.csv').map(({ family, index }) => `${family}-${index}`);
  expect(instances).toHaveLength(200);
  const solvers = [
    'rc2',
    'fm',
    'lsu',
    'torchmsat',
    'torchmsat-authors',
    'torchmsat-plus',
    'all-false',
    'random',
    'walksat',
  ];
  expect(records.map(({ instance, solver }) => `${instance} ${solver}`).sort()).toEqual(
    instances.flatMap((instance) => solvers.map((solver) => `${instance} ${solver}`)).sort(),
  );
});

test('no stored run was disturbed or went wrong, and only RC2 and FM skipped any', () => {
  expect(records.filter(({ disturbed }) => disturbed)).toEqual([]);
  const sound = ['optimal', 'feasible', 'no-answer', 'memory-out', 'skipped'];
  expect(records.filter(({ status }) => !sound.includes(status))).toEqual([]);
  const skipping = records.filter(({ status }) => status === 'skipped').map(({ solver }) => solver);
  expect(new Set(skipping)).toEqual(new Set(['rc2', 'fm']));
});

test("today's code gives the stored costs on the paper's clock", async () => {
  const out = createFolder();
  const overrides = { solvers: ['torchmsat', 'torchmsat-authors'], families: ['cb', 'php'], indices: [50] };
  await runInProcess({ config: join(root, 'configs/reference.json'), out }, { overrides });
  const fresh = readRecords(out);
  expect(fresh).toHaveLength(4);
  for (const { instance, solver, trace } of fresh)
    expect(trace).toEqual(records.find((one) => one.instance === instance && one.solver === solver).trace);
});
