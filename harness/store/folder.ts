import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, isDiskFull, messageOf } from '../../formula/errors.ts';
import { makeFolder } from '../../formula/make-folder.ts';
import type { RunRecord } from '../experiment/record.ts';
import { runKey } from '../experiment/runs.ts';
import { removePartials } from './atomic.ts';
import { type Lock, lockFolder } from './lock.ts';
import { hasManifest, MANIFEST_FILE, type Manifest, readManifest } from './manifest.ts';
import { RECORDS_FILE, readRecords } from './records-file.ts';

export interface RunFolder {
  manifest: Manifest;
  records: RunRecord[];
}

/** Reads a folder, finished or not, even while a harness writes to it. */
export function loadRunFolder(folder: string): RunFolder {
  const manifest = readManifest(folder);
  const path = join(folder, RECORDS_FILE);
  const records = withoutRepeats(readRecords(path));
  const instances = new Set(manifest.instances.map(({ name }) => name));
  const solvers = new Set(manifest.solvers.map(({ name }) => name));
  const stray = records.find(({ instance, solver }) => !instances.has(instance) || !solvers.has(solver));
  if (stray)
    throw new InputError(
      `${path} has a run of ${stray.solver} on ${stray.instance}, which ${MANIFEST_FILE} does not list.`,
    );
  return { manifest, records };
}

/** Keeps the first record of each run, unless a later one is worth more. */
export function withoutRepeats(records: RunRecord[]): RunRecord[] {
  const byKey = new Map<string, RunRecord>();
  for (const record of records) {
    const earlier = byKey.get(runKey(record));
    if (!earlier || worthOf(record) > worthOf(earlier)) byKey.set(runKey(record), record);
  }
  return [...byKey.values()];
}

/** Does some work as the folder's only writer. `confirm` throws once the folder has been deleted or emptied. */
export async function withLockedFolder<Result>(
  folder: string,
  work: (confirm: () => void) => Promise<Result>,
): Promise<Result> {
  let lock: Lock | undefined;
  let hadManifest = false;
  const confirm = (): void => {
    // "rm folder/*" leaves the lock, which is hidden.
    const isEmptied = hadManifest && !hasManifest(folder);
    if (isEmptied || (lock && !existsSync(lock.path)))
      throw new InputError(`${folder} was deleted, emptied or moved while it was in use, so the experiment stops.`);
    hadManifest = hasManifest(folder);
  };
  try {
    makeFolder(folder);
    lock = lockFolder(folder);
    for (const part of ['.', 'report', 'slurm']) removePartials(join(folder, part));
    return await work(confirm);
  } catch (error) {
    confirm();
    if (isDiskFull(error)) {
      throw new InputError(
        `The disk is full (${messageOf(error)}). The finished runs in ${folder} are safe: make room, and the same command resumes.`,
      );
    }
    throw lock || error instanceof InputError
      ? error
      : new InputError(`${folder} cannot be used as a run folder (${messageOf(error)}).`);
  } finally {
    lock?.release();
  }
}

function worthOf({ status, disturbed }: RunRecord): number {
  return status === 'unavailable' ? 0 : status === 'skipped' ? 1 : disturbed ? 2 : 3;
}
