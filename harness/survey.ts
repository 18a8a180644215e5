// All that an experiment finds out before it runs anything: its instances, its solvers' builds, and what its folder holds.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../formula/errors.ts';
import { Spool } from './executors/slurm/spool.ts';
import type { Experiment } from './experiment/experiment.ts';
import { describeInstance, type InstanceInfo } from './experiment/instance-info.ts';
import type { Shard } from './experiment/runs.ts';
import { prepareSolver, type Readiness } from './launch/readiness.ts';
import { type Redo, type Resumption, resume } from './plan/resume.ts';
import { loadRunFolder, type RunFolder, withoutRepeats } from './store/folder.ts';
import { matchNames } from './store/identity.ts';
import { FORMAT_VERSION, hasManifest, MANIFEST_FILE, type Manifest, type SolverInfo } from './store/manifest.ts';
import { RECORDS_FILE } from './store/records-file.ts';

export interface Survey extends Resumption {
  /** With the names that its instances have in the folder. */
  experiment: Experiment;
  instances: InstanceInfo[];
  readiness: Map<string, Readiness>;
  earlier?: Manifest;
}

interface Request {
  folder: string;
  redo?: Redo;
  shard?: Shard;
  /** A forecast installs nothing, and reads only the user's own files, and those only to tell them from the folder's. */
  isForecast?: boolean;
  signal?: AbortSignal;
}

/** It writes nothing. An abort makes it throw. */
export async function survey(
  given: Experiment,
  { folder, redo = {}, shard, isForecast, signal }: Request,
): Promise<Survey> {
  const earlier = loadEarlier(folder);
  const known = new Map(earlier?.manifest.instances.map((instance) => [instance.name, instance]));
  const described: InstanceInfo[] = [];
  for (const source of given.instances) {
    signal?.throwIfAborted();
    const isSpared = isForecast && (!earlier || !('path' in source) || source.origin);
    described.push(
      isSpared ? ({ ...known.get(source.name), ...source } as InstanceInfo) : await describeInstance(source),
    );
  }
  const names = matchNames(earlier?.manifest.instances ?? [], described);
  const instances = described.map((instance, place) => ({ ...instance, name: names[place] }));
  const experiment = {
    ...given,
    instances: given.instances.map((source, place) => ({ ...source, name: names[place] })),
  };
  const readiness = new Map<string, Readiness>();
  for (const spec of given.solvers) {
    signal?.throwIfAborted();
    if (!isForecast || earlier || 'command' in spec)
      readiness.set(spec.name, await prepareSolver(spec, given.directory, !isForecast));
  }
  const own = describeExperiment(experiment, instances, readiness);
  const dropped = await listDroppedSettings(experiment, earlier?.manifest);
  const resumption = resume(folder, { experiment, own, dropped }, earlier, redo, shard);
  return { ...resumption, experiment, instances, readiness, earlier: earlier?.manifest };
}

/** With the runs that a cluster finished after its harness was gone, so that they too are judged by their builds. */
function loadEarlier(folder: string): RunFolder | undefined {
  if (hasManifest(folder)) {
    const { manifest, records } = loadRunFolder(folder);
    return { manifest, records: withoutRepeats([...records, ...Spool.listUncollected(folder, records)]) };
  }
  const foreign = [RECORDS_FILE, 'results.csv'].find((name) => existsSync(join(folder, name)));
  if (!foreign) return undefined;
  throw new InputError(
    `${folder} holds a ${foreign} but no ${MANIFEST_FILE}, so it cannot be resumed. Choose another folder with --out.`,
  );
}

/** Without them, a rebuild and a new list of values would put two builds into one grid. */
async function listDroppedSettings({ solvers, directory }: Experiment, earlier?: Manifest): Promise<SolverInfo[]> {
  const [names, grids] = [new Set(solvers.map(({ name }) => name)), new Set(solvers.map(({ setting }) => setting?.of))];
  const dropped: SolverInfo[] = [];
  for (const solver of earlier?.solvers ?? []) {
    if (!solver.setting || solver.keptFrom || names.has(solver.name) || !grids.has(solver.setting.of)) continue;
    const state = await prepareSolver(solver, directory, false);
    dropped.push({ ...solver, programHash: 'build' in state ? state.build.hash : undefined });
  }
  return dropped;
}

function describeExperiment(
  experiment: Experiment,
  instances: InstanceInfo[],
  readiness: Map<string, Readiness>,
): Manifest {
  const {
    name,
    description,
    ranking,
    heldOut,
    limits,
    paperClockLimits,
    seeds,
    memoryLimitMb,
    outputLimitMb,
    proofLimits,
    directory,
  } = experiment;
  const solvers = experiment.solvers.map((spec) => {
    const state = readiness.get(spec.name);
    const build = state && 'build' in state && { version: state.launcher.version, programHash: state.build.hash };
    return { ...spec, ...build, ...('command' in spec && { directory }) };
  });
  const settings = { limits, paperClockLimits, seeds, memoryLimitMb, outputLimitMb, solvers, instances };
  return {
    formatVersion: FORMAT_VERSION,
    name,
    description,
    ranking,
    heldOut,
    proofLimits,
    ...settings,
    invocations: [],
  };
}
