// Benchmarks run solvers as the harness does: pinned, limited, and with every model verified.
import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../formula/errors.ts';
import { toExperiment } from '../harness/config/load.ts';
import { configSchema } from '../harness/config/schema.ts';
import type { Experiment } from '../harness/experiment/experiment.ts';
import type { RunRecord } from '../harness/experiment/record.ts';
import { runKey } from '../harness/experiment/runs.ts';
import { runExperiment } from '../harness/run-experiment.ts';
import type { BenchOptions } from './benchmark.ts';

export function define(config: object): Promise<Experiment> {
  return toExperiment({ ...configSchema.parse(config), name: 'bench' }, process.cwd());
}

/** A config's entry for a suite, or for a folder whose index.csv has its best known costs. */
export function toEntry({ set, suiteFolder }: Pick<BenchOptions, 'set' | 'suiteFolder'>): object {
  if (!set) throw new InputError('Expected the name of a suite, or a folder with an index.csv of best known costs.');
  const index = join(set, 'index.csv');
  return existsSync(index) ? { files: set, bestKnown: index } : { suite: set, folder: suiteFolder };
}

/** By default one run at a time, so that none disturbs another. */
export function measure(experiment: Experiment, scratch: string, jobs = 1): Promise<RunRecord[]> {
  return runIn(mkdtempSync(join(scratch, 'run')), experiment, jobs);
}

/** A folder that holds some of the runs is resumed, and its disturbed runs are done again. Returns the new records. */
export async function runIn(folder: string, experiment: Experiment, jobs: number): Promise<RunRecord[]> {
  const records = new Map<string, RunRecord>();
  const observer = {
    notice: console.error,
    // The repeat of a disturbed run replaces it.
    record: (record: RunRecord) => records.set(runKey(record), record),
  };
  const signal = new AbortController().signal;
  await runExperiment(experiment, { folder, executor: 'local', jobs, signal, observer });
  return [...records.values()];
}

export function stepsPerSecond({ steps = Number.NaN, searchSeconds = Number.NaN }: RunRecord): number {
  return steps / searchSeconds;
}

/** The same experiment, but no run ends early at a known optimum. */
export function withoutOptima(experiment: Experiment): Experiment {
  return { ...experiment, instances: experiment.instances.map((instance) => ({ ...instance, isProven: false })) };
}
