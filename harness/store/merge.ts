import { join } from 'node:path';
import { InputError } from '../../formula/errors.ts';
import { runKey } from '../plan/plan.ts';
import { findConflicts, listDifferences } from './differences.ts';
import { loadRunFolder, withLockedFolder, withoutRepeats } from './folder.ts';
import { hasManifest, type Manifest, writeManifest } from './manifest.ts';
import { RECORDS_FILE, writeRecords } from './records.ts';
import { copyRunFiles } from './run-files.ts';

/** Joins run folders into `target`, along with what that already holds. Returns the number of runs in it. */
export async function mergeFolders(folders: string[], target: string): Promise<number> {
  const given = folders.map((folder) => ({ folder, ...loadRunFolder(folder) }));
  return withLockedFolder(target, async () => {
    const parts = hasManifest(target) ? [{ folder: target, ...loadRunFolder(target) }, ...given] : given;
    let manifest = parts[0].manifest;
    for (const part of parts.slice(1)) {
      const conflicts = findConflicts(manifest, part.manifest);
      if (conflicts.length > 0) {
        throw new InputError(
          `${part.folder} cannot be merged with ${parts[0].folder}, as their settings differ:${listDifferences(conflicts)}`,
        );
      }
      manifest = unite(manifest, part.manifest);
    }
    const records = withoutRepeats(parts.flatMap((part) => part.records));
    const kept = new Map(records.map((record) => [runKey(record), record]));
    for (const { folder, records: own } of given) {
      for (const record of own.filter((candidate) => kept.get(runKey(candidate)) === candidate)) {
        copyRunFiles(folder, target, record);
      }
    }
    writeManifest(target, manifest);
    writeRecords(join(target, RECORDS_FILE), records);
    return records.length;
  });
}

function unite(one: Manifest, other: Manifest): Manifest {
  const union = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] => {
    const byKey = new Map<string, Item>();
    for (const item of items) byKey.set(keyOf(item), { ...item, ...byKey.get(keyOf(item)) });
    return [...byKey.values()];
  };
  return {
    ...one,
    formatVersion: Math.max(one.formatVersion, other.formatVersion),
    seeds: [...new Set([...one.seeds, ...other.seeds])].sort((low, high) => low - high),
    solvers: union([...one.solvers, ...other.solvers], ({ name }) => name),
    instances: union([...one.instances, ...other.instances], ({ name }) => name),
    invocations: union([...one.invocations, ...other.invocations], (invocation) => JSON.stringify(invocation)),
  };
}
