import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { loadPublished } from '../../dist/reports/paper/published.js';
import { buildReport } from '../../dist/reports/report.js';
import { writeReport } from '../../dist/reports/write.js';
import { createFolder, readCsv, root, torchmsat } from '../helpers/cli.js';
import { createMixedDataset, NASTY } from '../helpers/datasets.js';
import { needPrograms } from '../helpers/needs.js';

async function write(dataset) {
  const folder = createFolder();
  await writeReport(buildReport(dataset), folder);
  return folder;
}

test('every figure of the paper comes in three forms, and names stay text in CSV, Markdown and SVG', async () => {
  const folder = await write(createMixedDataset());
  const read = (path) => readFileSync(join(folder, 'report', path), 'utf8');
  const figures = ['beside-published', 'cactus', 'comparison', 'cost-over-time', 'score-over-time'];
  expect(readdirSync(join(folder, 'report/figures')).sort()).toEqual(
    figures.flatMap((id) => [`${id}.png`, `${id}.svg`, `${id}.vl.json`]),
  );
  expect(readCsv(folder, 'results.csv').at(-1)).toMatchObject({
    instance: `'${NASTY}`,
    solver: `'${NASTY}`,
    cost: '0',
    status: 'optimal',
  });
  expect(readCsv(folder, 'report/tables/regret-lsu.csv')[0]).toMatchObject({
    family: 'cb',
    solver: 'torchmsat',
    mean: '-91',
  });
  expect(read('tables/raw-costs.md')).toContain('&lt;img');
  expect(read('figures/cost-over-time.svg')).toContain('=1+1 &lt;/script&gt;');
});

test.for([createMixedDataset, loadPublished])(
  'the LaTeX tables of %o compile, and fit the page',
  async (load, context) => {
    needPrograms(context, 'pdflatex');
    const cwd = join(await write(load()), 'report/tables');
    const { exitCode, stdout } = await execa(
      'pdflatex',
      ['-halt-on-error', '-no-shell-escape', '-interaction=nonstopmode', 'all-tables.tex'],
      { cwd, reject: false },
    );
    expect([exitCode, stdout]).toEqual([0, expect.stringContaining('Output written')]);
    expect(stdout).not.toContain('Overfull');
  },
);

test.each(readdirSync(join(root, 'tests/fixtures/run-folders')))(
  'a folder of format %s opens whole',
  async (version) => {
    const fixture = join(root, 'tests/fixtures/run-folders', version);
    const out = createFolder();
    expect((await torchmsat(['report', fixture, '--out', out])).exitCode).toBe(0);
    expect(readCsv(out, 'results.csv')).toMatchObject(readCsv(fixture, 'results.csv'));
  },
);

test('a newer format and a damaged record are named', async () => {
  const folder = createFolder();
  cpSync(join(root, 'tests/fixtures/run-folders/1'), folder, { recursive: true });
  const edit = (file, from, to) =>
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(from, to));
  edit('records.jsonl', '"trace"', '"track"');
  expect((await torchmsat(['report', folder])).stderr).toMatch(
    /records.jsonl:1: this record is damaged: its field trace/,
  );
  edit('experiment.json', '"formatVersion": 1', '"formatVersion": 99');
  expect((await torchmsat(['report', folder])).stderr).toMatch(/format version 99.*Upgrade/);
});
