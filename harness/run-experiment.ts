import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { executeLocally } from './executors/local.ts';
import { clearSpool, executeOnSlurm } from './executors/slurm/executor.ts';
import type { Executor } from './executors/workload.ts';
import type { Experiment } from './experiment/experiment.ts';
import type { RunRecord } from './experiment/record.ts';
import type { PlannedRun, Shard } from './experiment/runs.ts';
import { fetchFiles } from './fetch/fetch-files.ts';
import { findDenseRates } from './launch/dense-rates.ts';
import { Forecast } from './plan/forecast.ts';
import { Order } from './plan/order.ts';
import type { Redo } from './plan/resume.ts';
import { Schedule } from './plan/schedule.ts';
import { requireProcessControl } from './process/tree.ts';
import { withLockedFolder } from './store/folder.ts';
import { type Manifest, writeManifest } from './store/manifest.ts';
import { describeInvocation } from './store/provenance.ts';
import { rearrange } from './store/rearrange.ts';
import { appendRecord, RECORDS_FILE } from './store/records-file.ts';
import { type Survey, survey } from './survey.ts';

const FOLDER_CHECK_MS = 1000;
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
  const { folder, executor, deadline = Infinity, observer } = execution;
  return withLockedFolder(folder, async (confirmFolder) => {
    const stop = new AbortController();
    const signal = AbortSignal.any([execution.signal, stop.signal]);
    const watchFolder = (): void => {
      try {
        confirmFolder();
      } catch {
        stop.abort();
      }
    };
    const timers = [setInterval(watchFolder, FOLDER_CHECK_MS)];
    if (deadline < Infinity) timers.push(setTimeout(() => stop.abort(), Math.max(deadline - performance.now(), 0)));
    try {
      if (executor === 'local') requireProcessControl();
      await fetchFiles(given.instances, signal, observer.notice);
      const found = await survey(given, { ...execution, signal });
      signal.throwIfAborted();
      await doRuns(found, { ...execution, signal }, confirmFolder);
    } catch (error) {
      if (error !== signal.reason) throw error;
    } finally {
      for (const timer of timers) clearTimeout(timer);
    }
    confirmFolder();
  });
}

async function doRuns(found: Survey, execution: Execution, confirmFolder: () => void): Promise<void> {
  const { experiment, instances, readiness, manifest, fates, missing, doneCount, rule, earlier } = found;
  const { folder, executor, jobs, deadline = Infinity, signal, observer } = execution;
  const where =
    executor === 'local' ? 'here' : 'on this machine, but its runs are submitted, since the nodes may differ';
  for (const [name, state] of readiness)
    if ('unavailable' in state) observer.notice(`${name} is unavailable ${where}: ${state.unavailable}`);
  for (const notice of found.notices) observer.notice(notice);
  const forecast = new Forecast(experiment);
  const order = new Order(instances, experiment.solvers, forecast);
  for (const record of fates.values()) if (record) order.note(record);
  observer.start?.(missing, doneCount, forecast);
  if (missing.length > 0 || !earlier) {
    const denseRates = executor === 'local' ? await findDenseRates(experiment, readiness, observer.notice) : undefined;
    manifest.invocations.push({ ...(await describeInvocation(executor, jobs)), denseRates });
  } else if (!hasNews(found, folder)) return;
  await clearSpool(found.experiment, folder, [...fates.keys()]);
  rearrange(folder, found, earlier);
  confirmFolder();
  if (missing.length === 0) return;

  const redone = manifest.solvers.filter(({ name, isBeingRedone }) => isBeingRedone && readiness.has(name));
  const isRedone = (run: PlannedRun): boolean => redone.some(({ name }) => name === run.solver);
  let leftToRedo = execution.redo?.hasSequel ? Infinity : missing.filter(isRedone).length;
  const store = (record: RunRecord): void => {
    confirmFolder();
    appendRecord(join(folder, RECORDS_FILE), record);
    if (isRedone(record) && --leftToRedo === 0) {
      for (const solver of redone) solver.isBeingRedone = undefined;
      writeManifest(folder, manifest);
    }
    observer.record?.(record);
  };
  await EXECUTORS[executor]({
    ...{ experiment, instances, readiness, folder, jobs, signal },
    schedule: new Schedule(missing, rule, store, order),
    onNotice: observer.notice,
    onLull: async (next) => observer.lull?.(next ? (forecast.seconds(next) ?? Infinity) : 0),
    fitsBudget: (run) => !forecast.storedRun(run) || performance.now() + 1000 * (forecast.seconds(run) ?? 0) < deadline,
  });
}

/** With nothing to run, a folder is left as it is unless its runs, a family, a best cost or the choice of ranking have changed. */
function hasNews({ manifest, earlier, fates }: Survey, folder: string): boolean {
  const describe = ({ instances, ranking, heldOut, solvers }: Manifest): string =>
    JSON.stringify([
      instances.map(({ path: _, ...facts }) => facts),
      ranking,
      heldOut,
      solvers.map(({ name, isBeingRedone }) => [name, isBeingRedone]),
    ]);
  const isMoved = [...fates].some(([before, after]) => before !== after);
  return !earlier || isMoved || describe(manifest) !== describe(earlier) || existsSync(join(folder, 'slurm'));
}
