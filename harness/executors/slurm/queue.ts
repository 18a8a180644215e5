import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../../formula/errors.ts';
import { Watcher } from '../../run/watch/watcher.ts';
import type { Workload } from '../workload.ts';
import type { Submission } from './client.ts';
import {
  cancelArray,
  cancelCommands,
  findClusters,
  type JobArray,
  listTasks,
  type QueuedTask,
  submitArray,
} from './client.ts';
import type { Spool } from './spool.ts';

/** Failures in a row, the later ones 15 s apart, before Slurm counts as gone. */
const MOST_TRIES = 45;
/** These pass by themselves, so they are told only after a while. */
const ORDINARY_WAITS = /^(None|Priority|Resources|JobArrayTaskLimit)$/;
const ORDINARY_WAIT_MS = 30_000;

/** Our job arrays in Slurm's queue, through a controller that may fail to answer. They never outlive the harness. */
export class Queue {
  private readonly watcher = Watcher.open();
  private readonly clusters: Set<string>;
  /** By name, the arrays that may be in the queue, each with the ways to call off its guards. */
  private readonly guards = new Map<string, (() => void)[]>();
  private readonly toldReasons = new Set<string>();
  private readonly startTime = performance.now();

  constructor(
    private readonly workload: Workload,
    private readonly spool: Spool,
  ) {
    this.clusters = new Set(findClusters(workload.experiment.slurm));
  }

  /** Returns the array's id, or why there is no room for it. */
  async submit(array: JobArray): Promise<Submission> {
    for (let attempt = 0; ; attempt++) {
      this.guard(array.name);
      const submission = await submitArray(array, this.workload.experiment.slurm);
      if ('id' in submission) {
        if (submission.cluster) this.clusters.add(submission.cluster);
        this.guard(array.name);
        return submission;
      }
      if (submission.kind !== 'unheard') return submission;
      await this.bearWith(submission.fault, attempt);
      // The controller may have taken the array, and only its answer been lost.
      if ((await this.list([array.name])).length > 0 || this.spool.hasStarted(array.name)) return { id: array.name };
    }
  }

  async list(names: string[]): Promise<QueuedTask[]> {
    for (let attempt = 0; ; attempt++) {
      const tasks = await listTasks(names, [...this.clusters]);
      if (!('fault' in tasks)) {
        this.tellReasons(tasks);
        return tasks;
      }
      await this.bearWith(tasks.fault, attempt);
    }
  }

  /** For an array that has ended, or was never taken. */
  forget(name: string): void {
    for (const lift of this.guards.get(name) ?? []) lift();
    this.guards.delete(name);
  }

  async close(): Promise<void> {
    for (const name of this.guards.keys()) {
      await cancelArray(name, [...this.clusters]);
      this.forget(name);
    }
    this.watcher.close();
  }

  private guard(name: string): void {
    const lifts = cancelCommands(name, [...this.clusters]).map((command) => this.watcher.guard({ command }));
    this.forget(name);
    this.guards.set(name, lifts);
  }

  private async bearWith(fault: string, attempt: number): Promise<void> {
    if (attempt === MOST_TRIES) throw new InputError(`Slurm does not answer (${fault}).`);
    if (attempt === 0) this.workload.onNotice(`Slurm does not answer (${fault}). Trying on.`);
    await setTimeout(Math.min(500 * 2 ** attempt, 15_000), undefined, { signal: this.workload.signal });
  }

  private tellReasons(tasks: QueuedTask[]): void {
    for (const { pendingFor: reason } of tasks) {
      if (!reason || this.toldReasons.has(reason)) continue;
      if (ORDINARY_WAITS.test(reason) && performance.now() - this.startTime < ORDINARY_WAIT_MS) continue;
      this.toldReasons.add(reason);
      const isHopeless = /^Partition\w*(Limit|Config)|PerJob/.test(reason);
      const advice = isHopeless
        ? ' They ask for more than is allowed and may never start: choose another partition, or set "maxQueued" for shorter tasks.'
        : '';
      this.workload.onNotice(`Tasks are pending, for the reason ${reason}.${advice}`);
    }
  }
}
