// Brings a run folder into the state that resuming has decided on. Wherever the process dies, each record is still in
// the folder once, with its models, under a solver that the manifest lists.
import { join } from 'node:path';
import type { RunRecord } from '../experiment/record.ts';
import { shortHash } from './file-names.ts';
import { type Manifest, type SolverInfo, writeManifest } from './manifest.ts';
import { RECORDS_FILE, REPLACED_FILE, readRecords, writeRecords } from './records-file.ts';
import { copyRunFiles, removeRunFiles } from './run-files.ts';

export interface Rearrangement {
  manifest: Manifest;
  /** Each of the folder's records as it is to be: the same, under another solver's name, or undefined if it is replaced. */
  fates: Map<RunRecord, RunRecord | undefined>;
}

/** `earlier` is the manifest that the folder has now, if any. */
export function rearrange(folder: string, { manifest, fates }: Rearrangement, earlier?: Manifest): void {
  const isKeptAside = (record?: RunRecord): boolean =>
    manifest.solvers.some(({ name, keptFrom }) => keptFrom && name === record?.solver);
  const moving = [...fates].filter(([before, after]) => after !== before);
  // Old runs leave a name before others take it, and before the manifest gives it another meaning.
  const leaving = moving.filter(([, after]) => !after || isKeptAside(after));
  const returning = moving.filter(([, after]) => after && !isKeptAside(after));
  const listing = (first: Manifest, second?: Manifest): Manifest => {
    const isNew = ({ name }: SolverInfo): boolean => !first.solvers.some((solver) => solver.name === name);
    return { ...first, solvers: [...first.solvers, ...(second?.solvers.filter(isNew) ?? [])] };
  };
  keepReplaced(
    folder,
    leaving.flatMap(([before, after]) => (after ? [] : before)),
  );
  let records = [...fates.keys()];
  const step = (moves: Rearrangement['fates'], listed: Manifest): void => {
    for (const [before, after] of moves) if (after) copyRunFiles(folder, before, folder, after);
    writeManifest(folder, listed);
    records = records.flatMap((record) => (moves.has(record) ? (moves.get(record) ?? []) : record));
    // This also drops a half-written line.
    writeRecords(join(folder, RECORDS_FILE), records);
    for (const before of moves.keys()) removeRunFiles(folder, before);
  };
  step(new Map(leaving), earlier ? listing({ ...earlier, formatVersion: manifest.formatVersion }, manifest) : manifest);
  if (returning.length > 0) step(new Map(returning), listing(manifest, earlier));
  writeManifest(folder, manifest);
}

/** From the run folder. It holds that run's models and log. */
export function replacedFolder(record: RunRecord): string {
  return join('replaced', shortHash(JSON.stringify(record)));
}

function keepReplaced(folder: string, records: RunRecord[]): void {
  const runs = records.filter(({ wallSeconds }) => wallSeconds !== undefined);
  if (runs.length === 0) return;
  for (const record of runs) copyRunFiles(folder, record, join(folder, replacedFolder(record)), record);
  const all = [...readRecords(join(folder, REPLACED_FILE)), ...runs];
  writeRecords(join(folder, REPLACED_FILE), [
    ...new Map(all.map((record) => [JSON.stringify(record), record])).values(),
  ]);
}
