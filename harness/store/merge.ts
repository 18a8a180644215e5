import { join } from 'node:path';
import { InputError } from '../../formula/errors.ts';
import { clockOf, type Limits, type LimitsByClock, limitsByClock, toLimits } from '../experiment/clock.ts';
import type { InstanceInfo } from '../experiment/instance-info.ts';
import { byName } from '../experiment/look-up.ts';
import type { RunRecord } from '../experiment/record.ts';
import { findConflicts, listDifferences } from './differences.ts';
import { loadRunFolder, type RunFolder, withLockedFolder, withoutRepeats } from './folder.ts';
import { isOtherBuild, listBuilds, matchNames } from './identity.ts';
import { hasManifest, type Manifest, writeManifest } from './manifest.ts';
import { RECORDS_FILE, writeRecords } from './records-file.ts';
import { canAnswerFor, relimit } from './relimit.ts';
import { copyRunFiles } from './run-files.ts';
import { unite } from './unite.ts';

/** `nameOf` gives the name that each of its instances has in the joined folder. */
type Part = RunFolder & { folder: string; nameOf: Map<string, string> };

/** Joins run folders into `target`, along with what that already holds. Returns the number of runs in it. */
export async function mergeFolders(
  folders: string[],
  target: string,
  warn: (message: string) => void,
): Promise<number> {
  const given = folders.map((folder) => ({ folder, ...loadRunFolder(folder) }));
  return withLockedFolder(target, async () => {
    const held = hasManifest(target) ? [{ folder: target, ...loadRunFolder(target) }] : [];
    const parts = withCommonNames([...held, ...given]);
    const limits = findCommonLimits(parts, held.length > 0 ? parts[0] : undefined, warn);
    const manifest = { ...uniteAll(parts, warn), ...limits };
    const origins = new Map<RunRecord, { folder: string; original: RunRecord }>();
    const specOf = byName(manifest.solvers);
    for (const { folder, records, nameOf } of parts) {
      for (const original of records) {
        const renamed = { ...original, instance: nameOf.get(original.instance) ?? original.instance };
        const record = relimit(renamed, specOf(original.solver), limits);
        if (record) origins.set(record, { folder, original });
      }
    }
    const kept = new Set(withoutRepeats([...origins.keys()]));
    for (const [record, { folder, original }] of origins)
      if (kept.has(record) && folder !== target) copyRunFiles(folder, original, target, record);
    writeManifest(target, manifest);
    writeRecords(join(target, RECORDS_FILE), [...kept]);
    return kept.size;
  });
}

function withCommonNames(folders: (RunFolder & { folder: string })[]): Part[] {
  const known = new Map<string, InstanceInfo>();
  return folders.map(({ manifest, ...part }) => {
    const names = matchNames([...known.values()], manifest.instances);
    const instances = manifest.instances.map((instance, place) => ({ ...instance, name: names[place] }));
    for (const instance of instances) known.set(instance.name, instance);
    const nameOf = new Map(manifest.instances.map(({ name }, place) => [name, names[place]]));
    return { ...part, manifest: { ...manifest, instances }, nameOf };
  });
}

function uniteAll([first, ...others]: Part[], warn: (message: string) => void): Manifest {
  const seen = [first];
  const buildsIn = ({ manifest, records }: Part, name: string): string[] =>
    manifest.solvers.flatMap((solver) => (solver.name === name ? listBuilds(records, solver) : []));
  return others.reduce((manifest, part) => {
    const conflicts = findConflicts(manifest, part.manifest);
    if (conflicts.length > 0)
      throw new InputError(
        `${part.folder} cannot be merged with ${first.folder}, as their settings differ:${listDifferences(conflicts)}`,
      );
    // Shards may well have been built apart.
    for (const { name } of part.manifest.solvers) {
      const before = seen.flatMap((other) => buildsIn(other, name));
      if (buildsIn(part, name).some((build) => before.some((other) => isOtherBuild(build, other))))
        warn(`the program of ${name} in ${part.folder} is not that in the folders before it.`);
    }
    seen.push(part);
    return unite(manifest, part.manifest);
  }, first.manifest);
}

/** Of all the folders' limits, those that every solver can answer for. The target may not lose any of its own. */
function findCommonLimits(parts: Part[], held: Part | undefined, warn: (message: string) => void): Limits {
  const common: LimitsByClock = {};
  for (const clock of ['wall', 'paper'] as const) {
    const limitsIn = ({ manifest }: Part): number[] => limitsByClock(manifest)[clock] ?? [];
    const answersFor = ({ manifest }: Part, limit: number): boolean =>
      manifest.solvers.every((spec) => clockOf(spec) !== clock || canAnswerFor(limit, spec, manifest));
    const all = [...new Set(parts.flatMap(limitsIn))].sort((low, high) => low - high);
    const kept = all.filter((limit) => parts.every((part) => answersFor(part, limit)));
    const dropped = all.filter((limit) => !kept.includes(limit));
    const listing = listDifferences(parts.map((part) => `${part.folder}: limits of ${limitsIn(part).join(', ')} s`));
    if (all.length > 0 && kept.length === 0)
      throw new InputError(`There is no limit that all the folders can answer for:${listing}`);
    if (held && limitsIn(held).some((limit) => dropped.includes(limit)))
      throw new InputError(
        `${held.folder} would lose its results at ${dropped.join(', ')} s. Merge into a new folder.${listing}`,
      );
    if (dropped.length > 0)
      warn(`not every folder can answer for ${dropped.join(', ')} s, so the joined one has ${kept.join(', ')} s.`);
    if (kept.length > 0) common[clock] = kept;
  }
  return toLimits(common);
}
