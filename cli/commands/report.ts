import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../formula/errors.ts';
import type { Dataset } from '../../reports/data/dataset.ts';
import { type Command, JSON_FLAG, optionalText, textOption, VERBOSE, warn } from '../arguments/command.ts';

export const report: Command = {
  usage: 'report [dir]',
  summary: 'Write the tables, the figures and the page of a run folder, finished or not',
  example: 'report results/reference/paper --out my-report',
  options: (parser) =>
    parser
      .positional('dir', { type: 'string', describe: 'The run folder' })
      .option('published', {
        type: 'boolean',
        describe: "Draw the paper's own numbers, into DIR or results/runs/published",
      })
      .option('solvers', textOption('Compute everything for these solvers alone, such as rc2,lsu'))
      .option('families', textOption('And for these families, such as gt,php'))
      .option('limits', textOption("And for these of the folder's limits, such as 60,10m"))
      .option('best-known', textOption('Score against the costs in this CSV file'))
      .option('out', textOption('Write into this folder, and leave the run folder as it is'))
      .option('verbose', VERBOSE)
      .option('json', JSON_FLAG),
  async run(args) {
    const { present } = await import('../terminal/present.ts');
    const { isNarrowed } = await import('../../reports/data/choice.ts');
    const { readChoice } = await import('../arguments/choice.ts');
    const folder = optionalText(args, 'dir');
    const target = optionalText(args, 'out') ?? folder ?? join('results', 'runs', 'published');
    const isOwnFolder = !args.published && target === folder;
    if (!isOwnFolder && existsSync(join(target, 'experiment.json'))) {
      throw new UsageError(`${target} is a run folder, whose own report would be overwritten. Choose another folder.`);
    }
    if (!args.published && !folder) throw new UsageError('Expected a run folder, or --published.');
    const { loadArchive } = await import('../../reports/paper/read-archive.ts');
    const { buildReport, listChoices } = await import('../../reports/report.ts');
    const whole = args.published
      ? loadArchive().published
      : await load(String(folder), optionalText(args, 'best-known'));
    const choice = readChoice(args, listChoices(buildReport(whole, loadArchive)));
    const chosen = buildReport(whole, loadArchive, choice);
    if (isNarrowed(choice) && listChoices(chosen).solvers.length === 0)
      throw new UsageError('None of these solvers has results at these limits.');
    await present(chosen, target, {
      runFolder: args.published ? undefined : folder,
      verbose: args.verbose === true,
      json: args.json === true,
    });
    return 0;
  },
};

async function load(folder: string, bestKnown?: string): Promise<Dataset> {
  const { loadRunFolder } = await import('../../harness/store/folder.ts');
  const { withBestKnown } = await import('../../harness/config/rescore.ts');
  const { toDataset } = await import('../../reports/data/dataset.ts');
  const stored = loadRunFolder(folder);
  return toDataset(bestKnown ? await withBestKnown(stored, bestKnown, warn) : stored);
}
