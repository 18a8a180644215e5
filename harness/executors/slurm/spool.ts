import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Experiment } from '../../experiment.ts';
import type { InstanceInfo } from '../../instances.ts';
import type { PlannedRun } from '../../plan.ts';
import type { RunRecord } from '../../record.ts';
import { writeAtomically } from '../../store/atomic.ts';
import { readRecords } from '../../store/records.ts';

/** What the tasks of one job array read. */
export interface Batch {
  experiment: Experiment;
  instances: InstanceInfo[];
  tasks: PlannedRun[][];
}

/** The `slurm` folder of a run folder: batches go out through it, and each task's records and log come back. */
export class Spool {
  readonly folder: string;
  private readonly seenSizes = new Map<string, number>();

  constructor(runFolder: string) {
    this.folder = resolve(runFolder, 'slurm');
    mkdirSync(this.folder, { recursive: true });
  }

  writeBatch(name: string, batch: Batch): void {
    writeAtomically(join(this.folder, `${name}.json`), JSON.stringify(batch));
  }

  readBatch(name: string): Batch {
    return JSON.parse(readFileSync(join(this.folder, `${name}.json`), 'utf8'));
  }

  batchNames(): string[] {
    return readdirSync(this.folder).flatMap((file) => (file.endsWith('.json') ? file.slice(0, -5) : []));
  }

  recordsPath(name: string, task: number): string {
    return join(this.folder, `${name}.${task}.jsonl`);
  }

  /** In Slurm's pattern, %a is the task and %% a plain percent sign. */
  logPattern(name: string): string {
    return join(this.folder.replaceAll('%', '%%'), `${name}.%a.log`);
  }

  /** All records of each task file that has grown since the last call. */
  collect(): RunRecord[] {
    return readdirSync(this.folder).flatMap((file) => {
      const path = join(this.folder, file);
      const size = file.endsWith('.jsonl') ? statSync(path).size : undefined;
      if (size === undefined || size === this.seenSizes.get(file)) return [];
      this.seenSizes.set(file, size);
      return readRecords(path);
    });
  }
}
