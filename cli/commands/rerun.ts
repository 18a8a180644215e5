import { UsageError } from '../../formula/errors.ts';
import type { RunRecord } from '../../harness/experiment/record.ts';
import { printable } from '../../reports/formats/text.ts';
import { OPTIONS } from '../../solvers/options/options.ts';
import { type Arguments, type Command, INSTANCES, optionalText, tell, textOption } from '../arguments/command.ts';
import { readValue } from '../arguments/values.ts';
import { untilSignalled } from '../terminal/signals.ts';

export const rerun: Command = {
  usage: 'rerun <dir>',
  summary: 'Repeat one run of a folder in the foreground, with all its output, and store nothing',
  example: 'rerun my-run --instance a.wcnf --solver mine --seed 2',
  options: (parser) =>
    parser.positional('dir', { type: 'string', describe: 'The run folder' }).options({
      instance: textOption('Its name in results.csv. Each of these four is needed only if there is a choice'),
      solver: textOption('Its name in results.csv'),
      seed: textOption('The seed'),
      limit: textOption('The limit, for a solver that runs once for each'),
      instances: INSTANCES,
    }),
  async run(args) {
    const { loadRunFolder } = await import('../../harness/store/folder.ts');
    const { describeRecord } = await import('../terminal/progress.ts');
    const { rerun: repeat } = await import('../../harness/audit/rerun.ts');
    const folder = String(args.dir);
    const { manifest, records } = loadRunFolder(folder);
    const record = chooseRun(records, args);
    const onNotice = (message: string): void => tell(printable(message));
    const interrupted = await untilSignalled(async (signal) => {
      const repeated = await repeat(record, {
        folder,
        manifest,
        instances: optionalText(args, 'instances'),
        signal,
        onNotice,
      });
      if (repeated) tell(`Now:    ${describeRecord(repeated)}\nBefore: ${describeRecord(record)}`);
    });
    return interrupted ?? 0;
  },
};

function chooseRun(all: RunRecord[], args: Arguments): RunRecord {
  const flags: [name: string, given: unknown, valuesOf: (record: RunRecord) => unknown[]][] = [
    ['instance', args.instance, ({ instance }) => [instance]],
    ['solver', args.solver, ({ solver }) => [solver]],
    ['seed', readValue(args, 'seed', OPTIONS.seed.range), ({ seed }) => [seed]],
    ['limit', readValue(args, 'limit', { kind: 'positive', max: Infinity, isSeconds: true }), ({ limits }) => limits],
  ];
  let records = all;
  const refuse = ([name, given, valuesOf]: (typeof flags)[number]): UsageError => {
    const known = [...new Set(records.flatMap(valuesOf))];
    const list = `${known.slice(0, 20).join(', ')}${known.length > 20 ? ', …' : ''}`;
    return new UsageError(
      printable(`Expected --${name} out of ${list}${given === undefined ? '' : `, got "${given}"`}.`),
    );
  };
  if (records.length === 0) throw new UsageError('The folder has no finished run.');
  for (const flag of flags) {
    const [, given, valuesOf] = flag;
    const fitting = records.filter((record) => given === undefined || valuesOf(record).includes(given));
    if (fitting.length === 0) throw refuse(flag);
    records = fitting;
  }
  const open = flags.find(([, , valuesOf]) => new Set(records.map((record) => String(valuesOf(record)))).size > 1);
  if (open) throw refuse(open);
  return records[0];
}
