import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../formula/errors.ts';
import { findDenseRates } from './dense-rates.ts';
import type { Executor } from './executors/executor.ts';
import { executeLocally } from './executors/local.ts';
import { executeOnSlurm } from './executors/slurm/executor.ts';
import type { Experiment } from './experiment.ts';
import { describeInstance, type InstanceInfo } from './instances.ts';
import { GiveUpRule } from './plan/give-up.ts';
import { type PlannedRun, planRuns, runKey, type Shard } from './plan/plan.ts';
import { Schedule } from './plan/schedule.ts';
import type { RunRecord } from './record.ts';
import { prepareSolver, type Readiness } from './solvers.ts';
import { findDifferences, listDifferences } from './store/differences.ts';
import { loadRunFolder, type RunFolder, withLockedFolder } from './store/folder.ts';
import { FORMAT_VERSION, hasManifest, MANIFEST_FILE, type Manifest, writeManifest } from './store/manifest.ts';
import { describeInvocation } from './store/provenance.ts';
import { appendRecord, RECORDS_FILE, writeRecords } from './store/records.ts';

const EXECUTORS = { local: executeLocally, slurm: executeOnSlurm } satisfies Record<string, Executor>;

export interface Execution {
  folder: string;
  executor: keyof typeof EXECUTORS;
  jobs: number;
  shard?: Shard;
  /** Do the runs again whose times cannot be trusted. */
  redoDisturbed?: boolean;
  signal: AbortSignal;
  observer: Observer;
}

export interface Observer {
  notice(message: string): void;
  start(missing: PlannedRun[], doneCount: number): void;
  record(record: RunRecord): void;
}

/** Does those runs of an experiment that its folder does not hold yet, and stores each as it ends. */
export function runExperiment(experiment: Experiment, execution: Execution): Promise<void> {
  const { folder, executor, jobs, signal, observer } = execution;
  const recordsPath = join(folder, RECORDS_FILE);
  return withLockedFolder(folder, async () => {
    const earlier = loadEarlier(folder);
    const instances = await describeInstances(experiment, signal);
    const readiness = await prepareSolvers(experiment, execution);
    if (signal.aborted) return;
    const manifest = describeExperiment(experiment, instances, readiness, earlier?.manifest);
    if (earlier) refuseOtherSettings(folder, earlier.manifest, manifest);

    const plan = planRuns(experiment, execution.shard);
    const rule = new GiveUpRule(experiment, plan);
    const kept = keepRecords(earlier?.records ?? [], plan, rule, execution.redoDisturbed);
    const done = new Set(kept.map(runKey));
    const runs = plan.filter((run) => !done.has(runKey(run)));
    observer.start(runs, plan.length - runs.length);
    if (earlier && runs.length === 0) return;

    const denseRates = executor === 'local' ? await findDenseRates(experiment, readiness, observer.notice) : undefined;
    manifest.invocations.push({ ...(await describeInvocation(executor, jobs)), denseRates });
    writeManifest(folder, manifest);
    // This also drops a line that an earlier harness left half written.
    writeRecords(recordsPath, kept);
    const schedule = new Schedule(runs, rule, (record) => {
      appendRecord(recordsPath, record);
      observer.record(record);
    });
    const onNotice = observer.notice;
    await EXECUTORS[executor]({ experiment, instances, schedule, readiness, folder, jobs, signal, onNotice });
  });
}

/** What was unavailable gets another try, as it may be installed now; so does a skipped run that today's rule allows. */
function keepRecords(records: RunRecord[], plan: PlannedRun[], rule: GiveUpRule, redoDisturbed = false): RunRecord[] {
  const planned = new Set(plan.map(runKey));
  const isPlanned = (record: RunRecord): boolean => planned.has(runKey(record));
  const isRetried = ({ status, disturbed }: RunRecord): boolean =>
    status === 'unavailable' || (redoDisturbed && disturbed !== undefined);
  const standing = records.filter((record) => !isRetried(record) || !isPlanned(record));
  for (const record of standing) rule.note(record);
  return standing.filter(
    (record) => record.status !== 'skipped' || !isPlanned(record) || typeof rule.decide(record) === 'object',
  );
}

function loadEarlier(folder: string): RunFolder | undefined {
  if (hasManifest(folder)) return loadRunFolder(folder);
  const foreign = [RECORDS_FILE, 'results.csv'].find((name) => existsSync(join(folder, name)));
  if (foreign)
    throw new InputError(
      `${folder} holds a ${foreign} but no ${MANIFEST_FILE}, so it cannot be resumed. Choose another folder with --out.`,
    );
  return undefined;
}

async function describeInstances({ instances }: Experiment, signal: AbortSignal): Promise<InstanceInfo[]> {
  const described: InstanceInfo[] = [];
  for (const source of instances) if (!signal.aborted) described.push(await describeInstance(source));
  return described;
}

async function prepareSolvers(
  { solvers, directory }: Experiment,
  { signal, observer }: Execution,
): Promise<Map<string, Readiness>> {
  const readiness = new Map<string, Readiness>();
  for (const spec of solvers) {
    if (signal.aborted) break;
    const state = await prepareSolver(spec, directory);
    if ('unavailable' in state && !signal.aborted)
      observer.notice(`${spec.name} is unavailable here: ${state.unavailable}`);
    readiness.set(spec.name, state);
  }
  return readiness;
}

function describeExperiment(
  experiment: Experiment,
  instances: InstanceInfo[],
  readiness: Map<string, Readiness>,
  earlier?: Manifest,
): Manifest {
  const { name, description, limits, paperClockLimits, seeds, memoryLimitMb, outputLimitMb } = experiment;
  const solvers = experiment.solvers.map((spec) => {
    const state = readiness.get(spec.name);
    const earlierVersion = earlier?.solvers.find((solver) => solver.name === spec.name)?.version;
    return 'command' in spec
      ? spec
      : { ...spec, version: state && 'launcher' in state ? state.launcher.version : earlierVersion };
  });
  const settings = { limits, paperClockLimits, seeds, memoryLimitMb, outputLimitMb, solvers, instances };
  return { formatVersion: FORMAT_VERSION, name, description, ...settings, invocations: earlier?.invocations ?? [] };
}

function refuseOtherSettings(folder: string, old: Manifest, next: Manifest): void {
  const differences = findDifferences(old, next);
  if (differences.length === 0) return;
  throw new InputError(
    `${folder} holds results of other settings:${listDifferences(differences)}\n` +
      'Choose another folder with --out. "torchmsat merge" joins folders that differ only in their seeds, solvers or instances.',
  );
}
