// What goes into LaTeX, compiled by pdflatex and read back from the PDF.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { loadArchive } from '../../dist/reports/paper/read-archive.js';
import { writeReport } from '../../dist/reports/write.js';
import { createFolder, readCsv, root } from '../helpers/cli.js';
import { createDataset, createMixedDataset, reportOn } from '../helpers/datasets.js';
import { needPrograms } from '../helpers/needs.js';

async function write(context, dataset) {
  needPrograms(context, 'pdflatex', 'pdftotext', 'pdftohtml');
  const folder = createFolder();
  await writeReport(reportOn(dataset), folder);
  return join(folder, 'report');
}

/** Returns the text of the PDF, once it is known to fit 5.5 in with no text under 7 pt. */
async function compile(cwd, name) {
  const flags = ['-halt-on-error', '-no-shell-escape', '-interaction=nonstopmode'];
  const { stdout: log } = await execa('pdflatex', [...flags, `${name}.tex`], { cwd });
  expect(readFileSync(join(cwd, `${name}.tex`), 'utf8')).toContain('textwidth=5.5in');
  expect(log).not.toMatch(/Overfull|too large/);
  const { stdout: xml } = await execa('pdftohtml', ['-xml', '-i', '-stdout', '-zoom', '3', `${name}.pdf`], { cwd });
  const sizes = [...xml.matchAll(/<fontspec [^>]*size="(\d+)"/g)].map(([, size]) => size / 3);
  expect(sizes.length).toBeGreaterThan(1);
  expect(Math.min(...sizes)).toBeGreaterThan(7);
  return (await execa('pdftotext', ['-layout', `${name}.pdf`, '-'], { cwd })).stdout;
}

test("the reference run compiles, and the PDF's published cells are those that the paper prints", async (context) => {
  const report = await write(context, loadArchive().stored);
  const text = await compile(join(report, 'publication'), 'main');
  const lines = [...text.matchAll(/^ *(CB|GT|PAR|PHP) +published +([\d ]+)$/gm)];
  expect(lines.flatMap(([, family, cells]) => cells.split(/ +/).map((cell) => [family.toLowerCase(), cell]))).toEqual(
    readCsv(root, 'results/paper/table1.csv').map(({ family, printed }) => [family, printed]),
  );
  expect(text).toMatch(/torchmSAT +Algorithm 1 /);
  expect(text + (await compile(join(report, 'tables'), 'all-tables'))).not.toContain('(U+');
  expect(text.replace(/\s+/g, ' ')).toMatch(/The hardware was AMD EPYC.* python-sat 1\.9\.dev24 for RC2, FM and LSU/);
  const { stdout: figure } = await execa('pdftotext', [join(report, 'publication/figure-comparison.pdf'), '-']);
  const words = ['LSU, published', 'clauses', 'against size'];
  expect(words.map((word) => figure.includes(word))).toEqual([true, true, false]);
  expect(readCsv(report, 'publication/table-agreement.csv')[0]['Of 1000 or more, within 10%']).toBe('110');
  expect(readCsv(report, 'publication/figure-comparison.csv')[0]).toMatchObject({
    solver: 'rc2',
    source: 'published',
    instance: 'cb-1',
    limit_s: '60',
    cost: '1',
  });
});

test('ten solvers with long names compile, and each name is whole', async (context) => {
  const names = Array.from(
    { length: 10 },
    (_, place) => `WWW-Solver_2024_anytime_weighted_with_preprocessing_and_restarts ${place}x`,
  );
  const proof = { claim: 'OPTIMUM FOUND', claimSeconds: 1.5 };
  const runs = names.flatMap((name, rank) =>
    Array.from({ length: 12 }, (_, place) => [
      `family ${place % 4}/${place}`,
      name,
      1,
      [90 + rank, 5 + ((rank * place) % 7)],
      place === 0 && proof,
    ]),
  );
  const report = await write(context, createDataset(runs));
  const text = await compile(join(report, 'publication'), 'main');
  for (const place of names.keys()) expect(text.split(`${place}x`).length).toBeGreaterThan(6);
  await compile(join(report, 'tables'), 'all-tables');
});

test("users' names stay text", async (context) => {
  const report = await write(context, createMixedDataset());
  for (const [folder, name] of [
    ['publication', 'main'],
    ['tables', 'all-tables'],
  ])
    expect(await compile(join(report, folder), name)).toContain('\\input{x} 50%');
});
