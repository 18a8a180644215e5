import { type Experiment, isPaperInstance } from '../harness/experiment.ts';
import { countCpus, countFairCores, defaultJobs } from '../harness/machine/cores.ts';
import { paperRateOf } from '../harness/plan/clock.ts';
import { longestSeconds, planRuns } from '../harness/plan/plan.ts';
import { type Execution, runExperiment } from '../harness/run-experiment.ts';
import { prepareSolver } from '../harness/solvers.ts';
import { count, describeLimits, formatDuration, printable } from '../reports/text.ts';
import { type Arguments, optionalText, print, tell } from './command.ts';
import { defaultFolder } from './default-folder.ts';
import { readRedo, readShard } from './overrides.ts';
import { loadDataset, present } from './present.ts';
import { ProgressDisplay } from './progress.ts';
import { untilSignalled } from './signals.ts';
import { readValue } from './values.ts';

const LONG_SECONDS = 4 * 3600;
const GIVE_UP_HINT =
  "To save hours, --give-up-after 2 skips a family's larger rows once a solver has had no answer on two in a row.";

/** Plans, runs and reports an experiment. Returns the exit code. */
export async function conduct(experiment: Experiment, args: Arguments): Promise<number> {
  const shard = readShard(args);
  const executor = args.executor as Execution['executor'];
  const jobs =
    readValue<number>(args, 'jobs', { kind: 'integer', min: 1, max: 4096 }) ?? defaultJobs(experiment.memoryLimitMb);
  const redo = readRedo(args, experiment);
  const folder = optionalText(args, 'out') ?? defaultFolder(experiment, shard);
  (args['dry-run'] ? print : tell)(describePlan(experiment, { folder, executor, jobs, shard }));
  const warnings = [...experiment.warnings, ...(executor === 'local' ? warnOfCrowding(jobs) : [])];
  if (args['dry-run']) warnings.push(...(await findMissingPrograms(experiment)));
  for (const warning of warnings) tell(`warning: ${printable(warning)}`);
  if (args['dry-run']) return 0;

  const observer = new ProgressDisplay(jobs);
  const interrupted = await untilSignalled((signal) =>
    runExperiment(experiment, {
      folder,
      executor,
      jobs,
      shard,
      redo,
      signal,
      observer,
    }).finally(() => observer.stop()),
  );
  if (interrupted) {
    tell(`Stopped. The finished runs are in ${folder}, and the same command resumes.`);
    return interrupted;
  }
  await present(loadDataset(folder), folder);
  return 0;
}

function warnOfCrowding(jobs: number): string[] {
  if (jobs > countCpus())
    return [`${jobs} jobs share ${count(countCpus(), 'core')}, so each run gets less time than its limit says.`];
  if (jobs > countFairCores())
    return [`${jobs} jobs share ${count(countFairCores(), 'physical core')}, so some runs will be slower than others.`];
  return [];
}

async function findMissingPrograms({ solvers, directory }: Experiment): Promise<string[]> {
  const commands = solvers.filter((spec) => 'command' in spec);
  const states = await Promise.all(commands.map((spec) => prepareSolver(spec, directory)));
  return states.flatMap((state, place) =>
    'unavailable' in state ? `${commands[place].name} is unavailable here: ${state.unavailable}` : [],
  );
}

function describePlan(
  experiment: Experiment,
  { folder, executor, jobs, shard }: Omit<Execution, 'signal' | 'observer'>,
): string {
  const { name, description, instances, solvers, seeds } = experiment;
  const allRuns = planRuns(experiment, shard);
  const onPaperClock = solvers.filter((spec) => paperRateOf(spec) !== undefined).map((spec) => spec.name);
  const runs = allRuns.filter(({ solver }) => !onPaperClock.includes(solver));
  const coreTime = `${formatDuration(longestSeconds(runs, 1))} of core time`;
  const longest =
    executor === 'local'
      ? `${formatDuration(longestSeconds(runs, jobs))} with ${count(jobs, 'job')} at once (${coreTime})`
      : coreTime;
  const couldGiveUp =
    experiment.giveUpAfter.length === 0 && instances.some(isPaperInstance) && longestSeconds(runs, 1) > LONG_SECONDS;
  return [
    description ? `${name}: ${description}` : name,
    `${count(instances.length, 'instance')}, ${count(seeds.length, 'seed')}, ${describeLimits(experiment)}`,
    `Solvers: ${solvers.map((solver) => solver.name).join(', ')}`,
    `${count(allRuns.length, 'run')}${shard ? ` in shard ${shard.index}/${shard.count}` : ''}${runs.length > 0 ? `, which take at most ${longest}` : ''}`,
    ...(onPaperClock.length > 0
      ? [`On the paper's clock, which counts steps and adds seconds a run: ${onPaperClock.join(', ')}`]
      : []),
    `Run folder: ${folder}`,
    ...(couldGiveUp ? [GIVE_UP_HINT] : []),
  ]
    .map(printable)
    .join('\n');
}
