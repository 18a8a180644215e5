import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Experiment } from '../../harness/experiment/experiment.ts';
import type { Shard } from '../../harness/experiment/runs.ts';
import { compareLimits, findConflicts } from '../../harness/store/differences.ts';
import { shortHash, toFileName } from '../../harness/store/file-names.ts';
import { listEnds } from '../../harness/store/identity.ts';
import { hasManifest, type Manifest, readManifest } from '../../harness/store/manifest.ts';

const RUNS = join('results', 'runs');

/**
 * Named after the settings, so that the same command resumes and another starts afresh. An experiment that has only
 * gained solvers, instances or seeds goes on in the largest folder that it has grown from.
 */
export function defaultFolder(experiment: Experiment, shard?: Shard): string {
  const { name, limits, seeds, solvers, instances, memoryLimitMb, outputLimitMb } = experiment;
  const settings = JSON.stringify([
    limits,
    seeds,
    solvers,
    instances.map((instance) => instance.name),
    memoryLimitMb,
    outputLimitMb,
  ]);
  const [start, end] = [`${toFileName(name)}-`, shard ? `-shard-${shard.index}-of-${shard.count}` : ''];
  const own = join(RUNS, `${start}${shortHash(settings)}${end}`);
  if (shard || !existsSync(RUNS)) return own;
  const namesakes = readdirSync(RUNS).filter(
    (folder) => folder.startsWith(start) && /^[\da-f]{8}$/.test(folder.slice(start.length)),
  );
  const sizes = namesakes.map((folder) => sizeIfGrownFrom(join(RUNS, folder), experiment));
  const largest = Math.max(0, ...sizes);
  return largest > 0 && !hasManifest(own) ? join(RUNS, namesakes[sizes.indexOf(largest)]) : own;
}

/** 0 unless all of the folder is part of the experiment. */
function sizeIfGrownFrom(folder: string, experiment: Experiment): number {
  let old: Manifest;
  try {
    old = readManifest(folder);
  } catch {
    return 0;
  }
  const next = { ...experiment, instances: [] };
  const names = new Set(experiment.instances.flatMap(({ name }) => listEnds(name)));
  const isPart =
    [...compareLimits(old, next), ...findConflicts(old, next)].length === 0 &&
    old.seeds.every((seed) => experiment.seeds.includes(seed)) &&
    old.solvers.every(({ name, keptFrom = name }) => experiment.solvers.some((solver) => solver.name === keptFrom)) &&
    old.instances.every(({ name }) => names.has(name));
  return isPart ? old.seeds.length * old.solvers.length * old.instances.length : 0;
}
