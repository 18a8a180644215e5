import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Model } from '../../formula/formula.ts';
import { lastLimit, type PlannedRun, runKey } from '../plan.ts';
import type { RunRecord } from '../record.ts';

/** Keeps a run's best model as solver output, so that `torchmsat verify` can check it again. */
export function saveModel(folder: string, record: RunRecord, model: Model): void {
  mkdirSync(join(folder, 'models'), { recursive: true });
  const bits = Buffer.from(model.map((value) => 0x30 + value)).toString('latin1');
  writeFileSync(modelPath(folder, record), `o ${record.trace.at(-1)?.[1]}\nv ${bits}\n`);
}

export function modelPath(folder: string, run: PlannedRun): string {
  const readable = [run.instance, run.solver, `seed${run.seed}`, `${lastLimit(run)}s`].map(toFileName).join('_');
  // Different names can look alike once made safe.
  return join(folder, 'models', `${readable}_${shortHash(runKey(run))}.txt`);
}

export function toFileName(name: string): string {
  return name.replace(/[^\w.-]+|^\./g, '-').slice(0, 60);
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}
