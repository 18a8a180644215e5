import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { byName } from '../by-name.ts';
import type { PlannedRun } from '../plan.ts';
import { chooseCores, defaultMemoryLimitMb } from '../process/machine.ts';
import { Watchdog } from '../process/watchdog.ts';
import { type RunResult, runOnce } from '../run-once.ts';
import { findRefusal, usesGpu } from '../solvers.ts';
import { saveModel } from '../store/models.ts';
import type { Workload } from './executor.ts';
import { Staging } from './staging.ts';

const SHARED_SIGNAL_MS = 200;

/** Runs on this machine: `jobs` runs at once, each on a core of its own, and one at a time on the GPU. */
export async function executeLocally(workload: Workload): Promise<void> {
  const { experiment, schedule, jobs } = workload;
  const [sourceOf, infoOf, specOf] = [
    byName(experiment.instances),
    byName(workload.instances),
    byName(experiment.solvers),
  ];
  const memoryLimitMb = experiment.memoryLimitMb ?? defaultMemoryLimitMb(jobs);
  const freeCores = await chooseCores(jobs);
  const failure = new AbortController();
  const signal = AbortSignal.any([workload.signal, failure.signal]);
  setMaxListeners(0, signal);
  const watchdog = new Watchdog();
  const staging = new Staging();
  watchdog.guard({ folder: staging.folder });

  const running = new Map<PlannedRun, Promise<unknown>>();
  const isOnGpu = (run: PlannedRun): boolean => usesGpu(specOf(run.solver));
  const canStart = (run: PlannedRun): boolean => !isOnGpu(run) || ![...running.keys()].some(isOnGpu);
  try {
    while (!signal.aborted) {
      const run = running.size < jobs ? schedule.take(canStart) : undefined;
      if (run)
        running.set(
          run,
          runAndStore(run).then(() => running.delete(run)),
        );
      else if (running.size > 0) await Promise.race(running.values());
      else break;
    }
  } catch (error) {
    failure.abort(error);
  }
  await Promise.all(running.values());
  staging.remove();
  watchdog.close();
  failure.signal.throwIfAborted();

  async function runAndStore(run: PlannedRun): Promise<void> {
    if (signal.aborted) return;
    const core = freeCores.shift();
    try {
      const { record, model, wasSignalled } = await attempt(run, core);
      // A shutdown or a cancelled job signals solver and harness alike. Such a run must not count as finished.
      if (wasSignalled) await setTimeout(SHARED_SIGNAL_MS);
      if (signal.aborted) return;
      if (model) saveModel(workload.folder, record, model);
      schedule.finish(record);
    } catch (error) {
      failure.abort(error);
    } finally {
      if (core !== undefined) freeCores.push(core);
    }
  }

  async function attempt(run: PlannedRun, core?: number): Promise<RunResult> {
    const spec = specOf(run.solver);
    const readiness = workload.readiness.get(run.solver) ?? { unavailable: 'It was not prepared.' };
    if ('unavailable' in readiness)
      return { record: { ...run, status: 'unavailable', trace: [], detail: readiness.unavailable } };
    const { launcher } = readiness;
    return staging.use(sourceOf(run.instance), infoOf(run.instance), async (instance) => {
      const formula = await instance.formula();
      const refusal = findRefusal(spec, formula);
      if (refusal) return { record: { ...run, status: 'unsupported', trace: [], detail: refusal } };
      const file = await instance.file(launcher.format);
      const limits = { memoryLimitMb, outputLimitMb: experiment.outputLimitMb, core, watchdog, signal };
      return runOnce(run, {
        launcher,
        spec,
        facts: instance.info,
        formula,
        file,
        ...limits,
      });
    });
  }
}
