import { join } from 'node:path';
import { InputError } from '../formula/errors.ts';
import { byName } from '../harness/by-name.ts';
import type { RunRecord } from '../harness/record.ts';
import { anytimeScore } from '../reports/measures.ts';
import { groupBy, mean } from '../reports/statistics/basics.ts';
import { INGREDIENTS } from '../solvers/options.ts';
import { define, measure } from './measure.ts';
import { type Part, tabulate } from './part.ts';

/** The anytime score of `torchmsat-plus` on a folder of instances, whose index.csv has their best known costs. */
export const benchmarkQuality: Part = async ({ scratch, seconds, folder, ablate }) => {
  if (!folder)
    throw new InputError('Expected "quality FOLDER", where FOLDER/index.csv has the columns file and best_known.');
  const variants = ablate
    ? INGREDIENTS.map((name) => ({ name: `without ${name}`, solver: 'torchmsat-plus', options: { without: [name] } }))
    : [];
  const experiment = await define({
    limits: [seconds],
    instances: [{ files: folder, bestKnown: join(folder, 'index.csv') }],
    solvers: ['torchmsat-plus', ...variants],
  });
  const unknown = experiment.instances.find(({ bestKnown }) => bestKnown === undefined);
  if (unknown) throw new InputError(`${join(folder, 'index.csv')} has no best known cost for ${unknown.name}.`);
  // A score cannot pass 1, so a run may end once it meets the best known cost.
  const instances = experiment.instances.map((instance) => ({ ...instance, isProven: true }));
  const records = await measure({ ...experiment, instances }, scratch);

  const instanceOf = byName(instances);
  const costOf = ({ trace }: RunRecord): bigint | undefined =>
    trace.length > 0 ? BigInt(trace[trace.length - 1][1]) : undefined;
  const bestOf = ({ instance }: RunRecord): bigint => BigInt(instanceOf(instance).bestKnown ?? 0);
  const scoreOf = (record: RunRecord): number => anytimeScore(costOf(record), bestOf(record));
  const differing = records.filter((record) => record.solver === 'torchmsat-plus' && costOf(record) !== bestOf(record));
  const summary = [...groupBy(records, ({ solver }) => solver)].map(([solver, runs]) => [
    solver,
    mean(runs.map(scoreOf)).toFixed(3),
    `${runs.filter((run) => costOf(run) !== undefined).length} of ${runs.length}`,
    String(runs.filter((run) => scoreOf(run) === 1).length),
  ]);
  const details = differing.map((record) => [
    record.instance,
    String(bestOf(record)),
    String(costOf(record) ?? record.status),
  ]);
  return [
    tabulate('Where torchmsat-plus differs from the best known cost', ['Instance', 'Best known', 'Cost'], details),
    tabulate(`Anytime score at ${seconds} s, one thread`, ['Solver', 'Score', 'Feasible', 'At best'], summary),
  ];
};
