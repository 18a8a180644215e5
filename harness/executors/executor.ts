import type { Experiment } from '../experiment.ts';
import type { InstanceInfo } from '../instances.ts';
import type { PlannedRun } from '../plan.ts';
import type { RunRecord } from '../record.ts';
import type { Readiness } from '../solvers.ts';

export interface Workload {
  experiment: Experiment;
  instances: InstanceInfo[];
  runs: PlannedRun[];
  /** By solver name, as found on this machine. */
  readiness: Map<string, Readiness>;
  /** The run folder, for models and a cluster's files. */
  folder: string;
  jobs: number;
  signal: AbortSignal;
  /** Stores a finished run. If it throws, the executor stops and passes the fault on. */
  onRecord(record: RunRecord): void;
  onNotice(message: string): void;
}

/** Carries out runs. A run that an abort cuts short leaves no record. */
export type Executor = (workload: Workload) => Promise<void>;
