import { UsageError } from '../../formula/errors.ts';
import { OPTIONS } from '../../solvers/options/options.ts';
import { type Command, JSON_FLAG, optionalText, textOption } from '../arguments/command.ts';
import { readJobs, readList } from '../arguments/values.ts';

export const check: Command = {
  usage: 'check',
  summary: 'Fail if a cost is worse than in the baseline',
  example: 'check --config mine.json --baseline costs.json',
  options: (parser) =>
    parser.options({
      update: { type: 'boolean', describe: "Make today's costs the baseline" },
      config: textOption("Your own experiment (default: the package's configs/check.json)"),
      baseline: textOption("Its baseline (default: the package's results/baseline.json)"),
      seeds: textOption('Run with these seeds, such as 1,2,3, and compare the means over them'),
      tolerance: textOption('Compare means over the seeds, and let each be worse by this much, such as 2%'),
      paired: {
        type: 'boolean',
        describe: "Fail only on a worsening that a paired test over all of a solver's runs finds",
      },
      json: JSON_FLAG,
      summary: textOption('Add a Markdown summary to this file, as is done for $GITHUB_STEP_SUMMARY if that is set'),
      jobs: textOption('Runs at once (default: one per core)'),
    }),
  async run(args) {
    const { packagePath } = await import('../../harness/experiment/package-path.ts');
    const { checkCosts } = await import('../actions/check-costs.ts');
    const [config, baseline] = [optionalText(args, 'config'), optionalText(args, 'baseline')];
    const isInstalled = packagePath().includes('node_modules');
    if (!baseline && (config || (args.update && isInstalled)))
      throw new UsageError('Expected --baseline FILE, to keep your own costs in.');
    const [seeds, tolerance] = [
      readList<number>(args, 'seeds', OPTIONS.seed.range),
      readTolerance(optionalText(args, 'tolerance')),
    ];
    if (args.paired && tolerance !== undefined) throw new UsageError('Expected either --paired or --tolerance.');
    const ofMeans = (seeds || tolerance !== undefined) && { tolerance: tolerance ?? 0 };
    return checkCosts({
      config: config ?? packagePath('configs', 'check.json'),
      baseline: baseline ?? packagePath('results', 'baseline.json'),
      update: args.update === true,
      jobs: readJobs(args),
      seeds,
      rule: args.paired ? 'paired' : ofMeans || 'runs',
      json: args.json === true,
      summaries: [...new Set([optionalText(args, 'summary'), process.env.GITHUB_STEP_SUMMARY])].flatMap(
        (path) => path || [],
      ),
    });
  },
};

/** A bare 2 might mean 2% or 200%, and is refused. */
function readTolerance(text?: string): number | undefined {
  if (text === undefined) return undefined;
  const [, amount, percent] = /^(\d+\.?\d*|\.\d+) ?(%?)$/.exec(text) ?? [];
  if (amount === undefined || (!percent && Number(amount) >= 1))
    throw new UsageError(
      `Expected --tolerance to be a percentage such as 2%, or a share below 1 such as 0.02, got "${text}".`,
    );
  return Number(amount) / (percent ? 100 : 1);
}
