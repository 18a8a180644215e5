import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Model } from '../../formula/formula.ts';
import { LOOK_AHEAD } from '../experiment/clock.ts';
import { costAt, listReportedLimits, type RunRecord } from '../experiment/record.ts';
import type { PlannedRun } from '../experiment/runs.ts';
import { modelPath, runFilePath } from './file-names.ts';

export interface RunFiles {
  /** By cost. */
  models?: Map<string, Model>;
  log?: string;
}

/** Keeps a run's log, and the model of each cost that a report can read, as solver output for `torchmsat verify`. */
export function saveRunFiles(folder: string, record: RunRecord, { models, log }: RunFiles): void {
  // Any that are there would be those of an earlier try.
  removeRunFiles(folder, record);
  const contents = new Map(log ? [[runFilePath('logs', record), log]] : []);
  for (const limit of listReportedLimits(record)) {
    const [cost = '', path] = [costAt(record, limit), modelPath(record, limit)];
    const bits = !contents.has(path) && models?.get(cost)?.map((value) => 0x30 + value);
    if (bits) contents.set(path, `o ${cost}\nv ${Buffer.from(bits).toString('latin1')}\n`);
  }
  for (const [path, content] of contents) {
    // A run folder that was deleted is not begun again.
    if (existsSync(folder)) mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** `copy` may have another name or other limits. It gets the model of each of its costs that the original has one for. */
export function copyRunFiles(source: string, original: RunRecord, target: string, copy: RunRecord): void {
  const pairs = new Map([[runFilePath('logs', copy), runFilePath('logs', original)]]);
  for (const limit of listReportedLimits(copy)) {
    const same = listReportedLimits(original).find((one) => costAt(original, one) === costAt(copy, limit));
    if (same !== undefined) pairs.set(modelPath(copy, limit), modelPath(original, same));
  }
  if (resolve(source, runFilePath('logs', original)) === resolve(target, runFilePath('logs', copy))) return;
  removeRunFiles(target, copy);
  for (const [to, from] of pairs) if (existsSync(join(source, from))) cpSync(join(source, from), join(target, to));
}

export function removeRunFiles(folder: string, run: RunRecord): void {
  const limits = run.clockRate ? run.limits.flatMap((limit) => [limit, LOOK_AHEAD * limit]) : run.limits;
  for (const path of [runFilePath('logs', run), ...limits.map((limit) => runFilePath('models', run, limit))])
    rmSync(join(folder, path), { force: true });
}

/** Empty if the folder has none for this run. */
export function readLog(folder: string, run: PlannedRun): string {
  try {
    return readFileSync(join(folder, runFilePath('logs', run)), 'utf8');
  } catch {
    return '';
  }
}
