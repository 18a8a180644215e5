import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { makeFolder } from '../formula/make-folder.ts';
import { writeAtomically } from '../harness/store/atomic.ts';
import { FILE_LAYOUT, toSpec, toSvg } from './figures/layout.ts';
import { toPng } from './figures/render.ts';
import { toCsv } from './formats/csv.ts';
import { toLatexDocument } from './formats/latex.ts';
import { toLatex } from './formats/latex-table.ts';
import { toMarkdown } from './formats/text-forms.ts';
import { renderPage } from './page/page.ts';
import { composePublication } from './publication.ts';
import { listFigures, listTables, type Report } from './report.ts';
import { FIGURE_IDS, TABLE_IDS } from './sections/exhibits.ts';
import { formatResults } from './tables/results-csv.ts';

type Files = Map<string, string | Buffer>;

const OUR_FILES = new RegExp(
  `^((table|figure)-)?(${[...TABLE_IDS, ...FIGURE_IDS, 'verdicts', 'answer'].join('|')}|grid-\\d+)\\.(csv|md|tex|svg|png|pdf|vl\\.json)$`,
);

/** Writes results.csv and the report folder. Returns the path of the page. */
export async function writeReport(report: Report, folder: string, runFolder = folder): Promise<string> {
  const page = await writePage(report, folder, runFolder);
  replaceFiles(join(folder, 'report', 'tables'), composeTables(report));
  replaceFiles(join(folder, 'report', 'figures'), await composeFigures(report));
  replaceFiles(join(folder, 'report', 'publication'), await composePublication(report));
  return page;
}

/** Writes results.csv and the page alone, which is quick. Returns the path of the page. */
export async function writePage(report: Report, folder: string, runFolder = folder): Promise<string> {
  const page = join(folder, 'report', 'index.html');
  makeFolder(dirname(page));
  // Programs rely on a run folder's own file to have every run.
  const isRunFolder = resolve(folder) === resolve(runFolder) && !report.whole.isPublished;
  writeAtomically(join(folder, 'results.csv'), formatResults(isRunFolder ? report.whole : report.dataset));
  writeAtomically(page, await renderPage(report, { runFolder, pageFolder: dirname(page) }));
  return page;
}

function composeTables(report: Report): Files {
  const tables = listTables(report);
  const forms = Object.entries({ csv: toCsv, md: toMarkdown, tex: toLatex });
  return new Map([
    ...tables.flatMap((table) => forms.map(([suffix, format]) => [`${table.id}.${suffix}`, format(table)] as const)),
    ['all-tables.tex', toLatexDocument(tables.map(({ id }) => `\\input{${id}}\\clearpage`))],
  ]);
}

async function composeFigures(report: Report): Promise<Files> {
  const files: Files = new Map();
  for (const figure of listFigures(report)) {
    const svg = await toSvg(figure, FILE_LAYOUT);
    files.set(`${figure.id}.vl.json`, `${JSON.stringify(toSpec(figure, FILE_LAYOUT))}\n`).set(`${figure.id}.svg`, svg);
    const png = await toPng(svg);
    if (png) files.set(`${figure.id}.png`, png);
    else process.stderr.write(`warning: no ${figure.id}.png; PNG output needs npm's optional packages.\n`);
  }
  return files;
}

/** An exhibit of an earlier report would mislead, so it goes. Whatever else the user has put there stays. */
function replaceFiles(folder: string, files: Files): void {
  makeFolder(folder);
  for (const name of readdirSync(folder)) if (OUR_FILES.test(name) && !files.has(name)) rmSync(join(folder, name));
  for (const [name, content] of files) writeFileSync(join(folder, name), content);
}
