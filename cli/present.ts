import { loadRunFolder } from '../harness/store/folder.ts';
import { type Dataset, toDataset } from '../reports/dataset.ts';
import { buildReport } from '../reports/report.ts';
import { toTerminal } from '../reports/tables/text-forms.ts';
import { printable } from '../reports/text.ts';
import { print } from './command.ts';

const TABLES_ON_THE_TERMINAL = ['regret-optimum', 'regret-lsu', 'score', 'problems'];

export function loadDataset(folder: string): Dataset {
  return toDataset(loadRunFolder(folder));
}

/** Prints the main tables and the verdicts, and writes the whole report into `folder`. */
export async function present(dataset: Dataset, folder: string): Promise<void> {
  const report = buildReport(dataset);
  const page = await (await import('../reports/write.ts')).writeReport(report, folder);
  const tables = report.summaries.filter(({ id }) => TABLES_ON_THE_TERMINAL.includes(id));
  const verdicts = report.verdicts.map(
    ({ claim, outcome, caveat }) => `${claim}: ${outcome}.${caveat ? ` ${caveat}` : ''}`,
  );
  const isAboutPaper = dataset.instances.some(({ index }) => index !== undefined);
  const blocks = [
    dataset.isPublished && dataset.description,
    ...(report.opening ? [...report.opening.tables.map(toTerminal), report.opening.textPlot] : []),
    ...tables.map(toTerminal),
    isAboutPaper && verdicts.join('\n'),
    report.warnings.map(printable).join('\n'),
    `Report: ${page}`,
  ];
  print(blocks.filter(Boolean).join('\n\n'));
}
