import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeReport } from '../../dist/reports/write.js';
import { createFolder, readCsv, root, torchmsat } from '../helpers/cli.js';
import { createMixedDataset, NASTY, reportOn } from '../helpers/datasets.js';

async function write(dataset) {
  const folder = createFolder();
  await writeReport(reportOn(dataset), folder);
  return folder;
}

test('every figure comes in three forms, and names stay text in CSV, Markdown and SVG', async () => {
  const folder = await write(createMixedDataset());
  const read = (path) => readFileSync(join(folder, 'report', path), 'utf8');
  const figures = ['cactus', 'comparison', 'cost-over-time', 'score-over-time'];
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
