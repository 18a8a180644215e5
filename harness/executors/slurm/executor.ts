import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { InputError } from '../../../formula/errors.ts';
import { byName } from '../../by-name.ts';
import { longestSeconds, type PlannedRun, runKey } from '../../plan.ts';
import { Watchdog } from '../../process/watchdog.ts';
import { usesGpu } from '../../solvers.ts';
import type { Workload } from '../executor.ts';
import { cancelCommand, isQueued, submitArray } from './client.ts';
import { Spool } from './spool.ts';

/** Slurm's default MaxArraySize is 1001. */
const MOST_TASKS = 1000;
/** Submissions in a row that may bring no record before the runs count as failing for good. */
const MOST_FRUITLESS_ROUNDS = 3;
const MOST_SILENT_POLLS = 40;
/** Room for the harness beside its solver. */
const TASK_OVERHEAD_MB = 512;

/** Submits the runs as job arrays, collects their records as they come, and submits again what was lost. */
export async function executeOnSlurm(workload: Workload): Promise<void> {
  const cluster = new Cluster(workload);
  try {
    cluster.admit();
    for (let fruitless = 0; cluster.missing.size > 0 && !workload.signal.aborted; ) {
      if (fruitless === MOST_FRUITLESS_ROUNDS) {
        throw new InputError(
          `${cluster.missing.size} run(s) were lost on the cluster ${fruitless} times over. The logs in ${cluster.spool.folder} ` +
            'say why; the nodes must see this package, Node and the run folder at the same paths. The same command tries again.',
        );
      }
      const missingBefore = cluster.missing.size;
      await cluster.submitMissing();
      await cluster.waitAndCollect();
      fruitless = cluster.missing.size < missingBefore ? 0 : fruitless + 1;
      if (cluster.missing.size > 0 && !workload.signal.aborted)
        workload.onNotice(`${cluster.missing.size} run(s) were lost.`);
      cluster.admit();
    }
  } finally {
    await cluster.cancel();
  }
}

class Cluster {
  readonly missing = new Map<string, PlannedRun>();
  readonly spool: Spool;
  private readonly watchdog = new Watchdog();
  /** The names of the arrays that may be in the queue, each with the way to call off its guard. */
  private readonly arrays = new Map<string, () => void>();
  private readonly earlierArrays: string[];

  constructor(private readonly workload: Workload) {
    this.spool = new Spool(workload.folder);
    this.earlierArrays = this.spool.batchNames();
  }

  admit(): void {
    const { schedule } = this.workload;
    for (let run = schedule.take(); run; run = schedule.take()) this.missing.set(runKey(run), run);
    this.collect();
  }

  /** An earlier harness's tasks count too, but what was unavailable to them is tried again. */
  collect(): void {
    for (const record of this.spool.collect()) {
      if (record.status === 'unavailable' && this.arrays.size === 0) continue;
      if (this.missing.delete(runKey(record))) this.workload.schedule.finish(record);
    }
  }

  async submitMissing(): Promise<void> {
    // They are still queued only if the earlier harness's whole machine went down.
    for (const name of this.earlierArrays.splice(0)) await cancel(name);
    const specOf = byName(this.workload.experiment.solvers);
    for (const needsGpu of [false, true]) {
      const runs = [...this.missing.values()].filter((run) => usesGpu(specOf(run.solver)) === needsGpu);
      if (runs.length > 0) await this.submit(runs, needsGpu);
    }
  }

  async waitAndCollect(): Promise<void> {
    const { signal, onNotice } = this.workload;
    for (let delayMs = 250, silentPolls = 0; !signal.aborted; delayMs = Math.min(1.2 * delayMs, 15_000)) {
      await setTimeout(delayMs, undefined, { signal }).catch(() => {});
      const state = signal.aborted || (await isQueued([...this.arrays.keys()]));
      this.collect();
      if (state === false) return;
      silentPolls = state === true ? 0 : silentPolls + 1;
      if (state !== true && silentPolls === 1) onNotice(`Slurm does not answer (${state.fault}). Trying on.`);
      if (state !== true && silentPolls === MOST_SILENT_POLLS)
        throw new InputError(`Slurm does not answer (${state.fault}).`);
    }
  }

  async cancel(): Promise<void> {
    for (const [name, liftDuty] of this.arrays) {
      if (this.missing.size > 0) await cancel(name);
      liftDuty();
    }
    this.watchdog.close();
  }

  private async submit(runs: PlannedRun[], needsGpu: boolean): Promise<void> {
    const { experiment, instances, folder } = this.workload;
    const name = `torchmsat-${randomBytes(6).toString('hex')}`;
    const runsPerTask = Math.ceil(runs.length / MOST_TASKS);
    const tasks = Array.from({ length: Math.ceil(runs.length / runsPerTask) }, (_, task) =>
      runs.slice(task * runsPerTask, (task + 1) * runsPerTask),
    );
    this.spool.writeBatch(name, { experiment, instances, tasks });
    this.arrays.set(name, this.watchdog.guard({ command: cancelCommand(name) }));
    const longestTask = Math.max(...tasks.map((task) => longestSeconds(task, 1)));
    const id = await submitArray(
      {
        name,
        taskCount: tasks.length,
        command: [process.execPath, fileURLToPath(new URL('task.js', import.meta.url)), resolve(folder), name],
        logPattern: this.spool.logPattern(name),
        // Beyond the limits: time to load each instance, and to start.
        minutes: Math.ceil(longestTask / 60) + runsPerTask + 5,
        memoryMb: experiment.memoryLimitMb && experiment.memoryLimitMb + TASK_OVERHEAD_MB,
        needsGpu,
      },
      experiment.slurm,
    );
    this.workload.onNotice(`Submitted ${runs.length} run(s) as job array ${id}.`);
  }
}

async function cancel(name: string): Promise<void> {
  const [program, ...args] = cancelCommand(name);
  await execa(program, args, { reject: false });
}
