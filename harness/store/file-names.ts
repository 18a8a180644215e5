// The names of a run's files. The report's page works them out too, so nothing here needs Node.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { costAt, listReportedLimits, type RunRecord } from '../experiment/record.ts';
import { lastLimit, type PlannedRun, runKey } from '../experiment/runs.ts';

export function toFileName(name: string): string {
  return name.replace(/[^\w.-]+|^\./g, '-').slice(0, 60);
}

export function shortHash(text: string): string {
  return bytesToHex(sha256(utf8ToBytes(text))).slice(0, 8);
}

/** From the run folder. A model's file is named after the limit that it answers for. */
export function runFilePath(kind: 'models' | 'logs', run: PlannedRun, limit = lastLimit(run)): string {
  const readable = [run.instance, run.solver, `seed${run.seed}`, `${limit}s`].map(toFileName).join('_');
  // Different names can look alike once made safe.
  return `${kind}/${readable}_${shortHash(runKey({ ...run, limits: [limit] }))}.txt`;
}

/** The file with the model of a run's cost at a limit. Limits with the same cost share that of the one nearest the last. */
export function modelPath(record: RunRecord, limit: number): string {
  const distance = (one: number): number => Math.abs(one - lastLimit(record));
  const alike = listReportedLimits(record).filter((one) => costAt(record, one) === costAt(record, limit));
  return runFilePath('models', record, alike.sort((one, other) => distance(one) - distance(other))[0]);
}
