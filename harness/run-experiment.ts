import { join } from 'node:path';
import { executeLocally } from './executors/local.ts';
import { executeOnSlurm } from './executors/slurm/executor.ts';
import type { Executor } from './executors/workload.ts';
import type { Experiment } from './experiment/experiment.ts';
import { describeInstance, type InstanceInfo } from './experiment/instance-info.ts';
import type { RunRecord } from './experiment/record.ts';
import type { PlannedRun, Shard } from './experiment/runs.ts';
import { fetchFiles } from './fetch/fetch-files.ts';
import { findDenseRates } from './launch/dense-rates.ts';
import { prepareSolver, type Readiness } from './launch/readiness.ts';
import { Forecast } from './plan/forecast.ts';
import { keepOldRuns } from './plan/keep-old.ts';
import { Order } from './plan/order.ts';
import { findRemainder, growManifest, loadEarlier, noteUpgrade, type Redo, withEarlierNames } from './plan/resume.ts';
import { Schedule } from './plan/schedule.ts';
import { requireProcessControl } from './process/tree.ts';
import type { RunFolder } from './store/folder.ts';
import { withLockedFolder } from './store/folder.ts';
import { FORMAT_VERSION, type Manifest, type SolverInfo, writeManifest } from './store/manifest.ts';
import { hashCode } from './store/program-hash.ts';
import { describeInvocation } from './store/provenance.ts';
import { appendRecord, RECORDS_FILE, REPLACED_FILE, writeRecords } from './store/records-file.ts';

const EXECUTORS = { local: executeLocally, slurm: executeOnSlurm } satisfies Record<string, Executor>;

export interface Execution {
  folder: string;
  executor: keyof typeof EXECUTORS;
  jobs: number;
  shard?: Shard;
  redo?: Redo;
  /** On the clock of `performance.now()`. Runs that are under way then are dropped, as by `signal`. */
  deadline?: number;
  signal: AbortSignal;
  observer: Observer;
}

export interface Observer {
  notice(message: string): void;
  start?(missing: PlannedRun[], doneCount: number, forecast: Forecast): void;
  record?(record: RunRecord): void;
  /** A core is free until this returns. The next such chance comes in about this many seconds. */
  lull?(secondsToNext: number): Promise<void>;
}

/** Does those runs of an experiment that its folder does not hold yet, and stores each as it ends. */
export function runExperiment(given: Experiment, execution: Execution): Promise<void> {
  const { folder, executor, jobs, redo = {}, deadline = Infinity, observer } = execution;
  const signal = withDeadline(execution.signal, deadline);
  const recordsPath = join(folder, RECORDS_FILE);
  return withLockedFolder(folder, async () => {
    const found = loadEarlier(folder);
    if (executor === 'local') requireProcessControl();
    await fetchFiles(given.instances, signal, observer.notice);
    const instances = withEarlierNames(await describeInstances(given, signal), found?.manifest.instances);
    const readiness = await prepareSolvers(given, { ...execution, signal });
    if (signal.aborted) return;
    const sources = given.instances.map((source, place) => ({ ...source, name: instances[place].name }));
    const experiment = { ...given, instances: sources };
    const own = await describeExperiment(experiment, instances, readiness);
    const earlier = found && keepOldRuns(folder, found, own, redo.keepOld ?? [], observer.notice);
    const remainder = findRemainder(experiment, earlier?.records ?? [], redo, execution.shard);
    const { kept, missing, doneCount, rule } = remainder;
    const manifest = earlier ? growManifest(folder, earlier.manifest, own, remainder) : own;
    const upgrade = earlier && noteUpgrade(folder, earlier.manifest, own, remainder);
    if (upgrade) observer.notice(upgrade);

    const forecast = new Forecast(experiment);
    const order = new Order(instances, experiment.solvers, forecast);
    for (const record of kept) order.note(record);
    observer.start?.(missing, doneCount, forecast);
    if (earlier && missing.length === 0) {
      const describe = ({ instances, ranking }: Manifest): string => JSON.stringify([instances, ranking]);
      // A family, a best known cost or the choice of ranking may have changed.
      if (describe(manifest) !== describe(earlier.manifest)) writeManifest(folder, manifest);
      return;
    }

    const denseRates = executor === 'local' ? await findDenseRates(experiment, readiness, observer.notice) : undefined;
    manifest.invocations.push({ ...(await describeInvocation(executor, jobs)), denseRates });
    writeFolder(folder, { manifest, records: kept }, earlier);
    const store = (record: RunRecord): void => {
      appendRecord(recordsPath, record);
      observer.record?.(record);
    };
    await EXECUTORS[executor]({
      ...{ experiment, instances, readiness, folder, jobs, signal },
      schedule: new Schedule(missing, rule, store, order),
      onNotice: observer.notice,
      onLull: async (next) => observer.lull?.(next ? (forecast.seconds(next) ?? Infinity) : 0),
      fitsBudget: (run) =>
        !forecast.storedRun(run) || performance.now() + 1000 * (forecast.seconds(run) ?? 0) < deadline,
    });
  });
}

function withDeadline(signal: AbortSignal, deadline: number): AbortSignal {
  if (deadline === Infinity) return signal;
  const stop = new AbortController();
  signal.addEventListener('abort', () => stop.abort());
  setTimeout(() => stop.abort(), Math.max(deadline - performance.now(), 0)).unref();
  return stop.signal;
}

/** Records that no longer stand go to a file of their own. */
function writeFolder(folder: string, { manifest, records }: RunFolder, earlier?: RunFolder): void {
  const standing = new Set(records);
  for (const record of earlier?.records ?? [])
    if (record.wallSeconds !== undefined && !standing.has(record)) appendRecord(join(folder, REPLACED_FILE), record);
  // The records first: a solver's new hash must never stand over its old runs. This also drops a half-written line.
  if (earlier) writeRecords(join(folder, RECORDS_FILE), records);
  writeManifest(folder, manifest);
  if (!earlier) writeRecords(join(folder, RECORDS_FILE), []);
}

async function describeInstances({ instances }: Experiment, signal: AbortSignal): Promise<InstanceInfo[]> {
  const described: InstanceInfo[] = [];
  for (const source of instances) if (!signal.aborted) described.push(await describeInstance(source));
  return described;
}

async function prepareSolvers(
  { solvers, directory }: Experiment,
  { signal, observer, executor }: Execution,
): Promise<Map<string, Readiness>> {
  const readiness = new Map<string, Readiness>();
  const where =
    executor === 'local' ? 'here' : 'on this machine, but its runs are submitted, since the nodes may differ';
  for (const spec of solvers) {
    if (signal.aborted) break;
    const state = await prepareSolver(spec, directory);
    if ('unavailable' in state && !signal.aborted)
      observer.notice(`${spec.name} is unavailable ${where}: ${state.unavailable}`);
    readiness.set(spec.name, state);
  }
  return readiness;
}

async function describeExperiment(
  experiment: Experiment,
  instances: InstanceInfo[],
  readiness: Map<string, Readiness>,
): Promise<Manifest> {
  const { name, description, ranking, limits, paperClockLimits, seeds, memoryLimitMb, outputLimitMb } = experiment;
  const solvers: SolverInfo[] = [];
  for (const spec of experiment.solvers) {
    const state = readiness.get(spec.name);
    const launcher = state && 'launcher' in state ? state.launcher : undefined;
    solvers.push(launcher ? { ...spec, version: launcher.version, programHash: await hashCode(launcher.code) } : spec);
  }
  const settings = { limits, paperClockLimits, seeds, memoryLimitMb, outputLimitMb, solvers, instances };
  return { formatVersion: FORMAT_VERSION, name, description, ranking, ...settings, invocations: [] };
}
