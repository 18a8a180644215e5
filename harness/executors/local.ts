import { setMaxListeners } from 'node:events';
import { tmpdir } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Formula } from '../../formula/formula.ts';
import type { SolverSpec } from '../experiment/experiment.ts';
import { reloadInstance } from '../experiment/instance-info.ts';
import { byName } from '../experiment/look-up.ts';
import { writesProof } from '../experiment/proof.ts';
import type { PlannedRun } from '../experiment/runs.ts';
import { findRefusal, printsModelAtEnd, usesGpu } from '../experiment/traits.ts';
import { confirmBuild } from '../launch/readiness.ts';
import { CorePool, createCorePool } from '../machine/core-pool.ts';
import { countCpus } from '../machine/cores.ts';
import { defaultMemoryLimitMb } from '../machine/memory.ts';
import { tryFormats } from '../run/formats.ts';
import { refuseFullScratch, stop } from '../run/machine-faults.ts';
import { type RunResult, runOnce } from '../run/run-once.ts';
import { Watcher } from '../run/watch/watcher.ts';
import { sealRecord } from '../store/counting.ts';
import { createTextHider } from '../store/privacy.ts';
import { saveRunFiles } from '../store/run-files.ts';
import { Staging } from './staging.ts';
import type { Workload } from './workload.ts';

/** After a signal has ended a solver, the harness waits this long to see whether it gets the signal too. */
const SHARED_SIGNAL_MS = 200;
/** A run whose temporary files vanish is started at most this many times. */
const MOST_TRIES = 3;

/** Runs on this machine: up to `jobs` runs at once, each on cores of its own, and one at a time on the GPU. */
export async function executeLocally(workload: Workload): Promise<void> {
  const { experiment, schedule, jobs, isClusterTask, foreground } = workload;
  const sourceOf = byName(experiment.instances);
  const infoOf = byName(workload.instances);
  const specNamed = byName(experiment.solvers);
  const specOf = (run: PlannedRun): SolverSpec => specNamed(run.solver);
  const memoryLimitMb = experiment.memoryLimitMb ?? defaultMemoryLimitMb(jobs);
  const watcher = Watcher.open(foreground !== undefined);
  const staging = new Staging((folder) => watcher.guard({ folder }));
  const pool = isClusterTask ? new CorePool(Infinity) : await createCorePool(jobs);
  const failure = new AbortController();
  const signal = AbortSignal.any([workload.signal, failure.signal]);
  setMaxListeners(0, signal);
  const running = new Map<PlannedRun, Promise<unknown>>();
  // Free jobs take their runs one at a time, so that a run which waits for several cores is not overtaken by others.
  const inFreeJob = pLimit(jobs);
  const inTurn = pLimit(1);
  let isExhausted = false;
  try {
    await inFreeJob.map(Array(schedule.runCount).fill(0), async () => (await inTurn(startNext))?.ended);
  } catch (error) {
    failure.abort(error);
  }
  await Promise.all(running.values());
  staging.remove();
  watcher.close();
  failure.signal.throwIfAborted();

  async function startNext(): Promise<{ ended: Promise<unknown> } | undefined> {
    for (let next: PlannedRun | undefined; !isExhausted && !signal.aborted; ) {
      next ??= schedule.take(mayStart);
      const run = next;
      isExhausted = !run && running.size === 0;
      if (run && pool.hasRoomFor(specOf(run).cores ?? 1)) {
        await workload.onFreeCore?.(run);
        const ended = runAndStore(run).then(() => running.delete(run));
        running.set(run, ended);
        return { ended };
      }
      if (isExhausted) break;
      await Promise.all([Promise.race(running.values()), workload.onFreeCore?.()]);
    }
    return undefined;
  }

  function mayStart(run: PlannedRun): boolean {
    const isDeviceFree = !usesGpu(specOf(run)) || ![...running.keys()].map(specOf).some(usesGpu);
    return isDeviceFree && (workload.isWorthStarting?.(run) ?? true);
  }

  async function runAndStore(run: PlannedRun): Promise<void> {
    const { cpus, giveBack } = pool.lend(specOf(run).cores ?? 1);
    try {
      const result = await attempt(run, cpus);
      // A shutdown or a cancelled job signals solver and harness alike. Such a run must not count as finished.
      if (result.wasSignalled) await setTimeout(SHARED_SIGNAL_MS);
      if (signal.aborted) return;
      const record = sealRecord(result.record, specOf(run), infoOf(run.instance), experiment.outputLimitMb);
      const log = result.log && createTextHider(specOf(run))(result.log);
      saveRunFiles(workload.folder, record, { models: result.models, log });
      schedule.finish(record);
    } catch (error) {
      failure.abort(error);
    } finally {
      giveBack();
    }
  }

  async function attempt(run: PlannedRun, cpus: number[]): Promise<RunResult> {
    const spec = specOf(run);
    const notRun = (status: 'unavailable' | 'unsupported', detail: string, programHash?: string): RunResult => ({
      record: { ...run, status, trace: [], detail, programHash },
    });
    const readiness = workload.readiness.get(run.solver) ?? { unavailable: 'It was not prepared.' };
    if ('unavailable' in readiness) return notRun('unavailable', readiness.unavailable);
    if (!isClusterTask && spec.cores && spec.cores > countCpus())
      return notRun('unavailable', `It needs ${spec.cores} cores, and there are ${countCpus()} here.`);
    const { launcher, build } = readiness;
    const facts = infoOf(run.instance);
    const read = async (): Promise<Formula> => foreground?.formula ?? reloadInstance(sourceOf(run.instance), facts);
    return staging.use(run.instance, read, async (instance) => {
      const { formula, scorer } = await instance.load();
      const refusal = findRefusal(spec, formula);
      if (refusal) return notRun('unsupported', refusal, build.hash);
      if (!printsModelAtEnd(spec)) scorer.prepare();
      const setting = {
        spec,
        launcher,
        facts,
        formula,
        scorer,
        programHash: build.hash,
        isEchoed: foreground !== undefined,
        cpus,
        memoryLimitMb,
        outputLimitMb: experiment.outputLimitMb,
        proofLimits: experiment.proofLimits,
        stopsAtOptimum: experiment.stopAtOptimum && !writesProof(spec),
      };
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const result = await tryFormats(launcher.format, formula, (format) =>
          instance.inWorkspace(format, async (workspace) => {
            // Check the build before and after the run, so that the record's hash is that of the program that ran.
            await confirmBuild(run.solver, readiness);
            return runOnce(run, { ...setting, workspace }, watcher, signal).finally(() =>
              confirmBuild(run.solver, readiness),
            );
          }),
        );
        if (result) refuseFullScratch(result.record);
        if (result) return result;
        workload.onNotice(
          `The temporary files of ${run.solver} on ${run.instance} were removed, so that run starts again.`,
        );
      }
      return stop(`Something keeps removing the files in ${tmpdir()}; TMPDIR can name another folder`);
    });
  }
}
