import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toJson } from '../../dist/reports/json.js';
import { summarize } from '../../dist/reports/terminal.js';
import { writeReport } from '../../dist/reports/write.js';
import { createFolder, readCsv, root } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createMixedDataset, NASTY, reportOn } from '../helpers/datasets.js';

test('every exhibit is written once in each format, and is in JSON and the terminal; names stay text', async () => {
  const report = reportOn(createMixedDataset());
  const folder = createFolder();
  await writeReport(report, folder);
  const read = (path) => readFileSync(join(folder, 'report', path), 'utf8');
  const forms = { tables: ['csv', 'md', 'tex'], figures: ['csv', 'pdf', 'png', 'svg', 'tex', 'vl.json'] };
  const { exhibits } = toJson(report);
  const written = Object.keys(forms).flatMap((part) =>
    readdirSync(join(folder, 'report', part)).map((name) => `${part}/${name}`),
  );
  expect(written.sort()).toEqual(
    exhibits.flatMap(({ path }) => forms[path.split('/')[0]].map((form) => `${path}.${form}`)).sort(),
  );
  const terminal = summarize(report, true).join('\n');
  expect(exhibits.filter(({ title }) => !terminal.includes(title))).toEqual([]);
  expect(readCsv(folder, 'results.csv').at(-1)).toMatchObject({
    instance: `'${NASTY}`,
    solver: `'${NASTY}`,
    cost: '0',
    status: 'optimal',
  });
  expect(readCsv(folder, 'report/tables/problems.csv')).toMatchObject([{ solver: `'${NASTY}` }]);
  expect(read('tables/raw-costs.md')).toContain('&lt;img');
  expect(read('figures/score-over-time.svg')).toContain('=1+1 &lt;/script&gt;');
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
