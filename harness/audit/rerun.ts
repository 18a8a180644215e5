// Does one run of a folder again, in the foreground and with all its output. Nothing is stored.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../formula/errors.ts';
import { executeLocally } from '../executors/local.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { byName } from '../experiment/look-up.ts';
import { type RunRecord, wasStoppedAtOptimum } from '../experiment/record.ts';
import { prepareSolver, type Readiness } from '../launch/readiness.ts';
import { GiveUpRule } from '../plan/give-up.ts';
import { Schedule } from '../plan/schedule.ts';
import { isOtherBuild } from '../store/identity.ts';
import type { Manifest, SolverInfo } from '../store/manifest.ts';
import { createInstanceFinder, listAncestors, WHERE_TO_LOOK } from './instances.ts';

interface Repetition {
  folder: string;
  manifest: Manifest;
  /** Where the instances are, if they have moved. */
  instances?: string;
  signal: AbortSignal;
  onNotice(message: string): void;
}

/** Returns the new record, unless the signal cut it short. */
export async function rerun(
  record: RunRecord,
  { folder, manifest, instances, signal, onNotice }: Repetition,
): Promise<RunRecord | undefined> {
  const [info, spec] = [byName(manifest.instances)(record.instance), byName(manifest.solvers)(record.solver)];
  const formula = await createInstanceFinder(folder, instances)(info);
  if (!formula) throw new InputError(`${info.name} is not here, or no longer has the same clauses. ${WHERE_TO_LOOK}`);
  const hash = record.programHash ?? spec.programHash;
  const { state, directory } = await findSolver(spec, hash, listPlaces(folder, manifest, spec));
  if ('unavailable' in state) throw new InputError(`${spec.name} is unavailable here: ${state.unavailable}`);
  if (isOtherBuild(hash, state.build.hash))
    onNotice(`warning: build ${hash} made this run, and ${spec.name} is now build ${state.build.hash}.`);
  const experiment: Experiment = {
    ...{ ...manifest, instances: [], solvers: [spec], giveUpAfter: [], slurm: {}, warnings: [], directory },
    ...{ memoryLimitMb: record.memoryLimitMb, stopAtOptimum: wasStoppedAtOptimum(record) },
  };
  const { instance, solver, seed, limits } = record;
  const scratch = mkdtempSync(join(tmpdir(), 'torchmsat-rerun-'));
  let repeated: RunRecord | undefined;
  try {
    await executeLocally({
      ...{
        experiment,
        instances: [info],
        readiness: new Map([[solver, state]]),
        folder: scratch,
        jobs: 1,
        signal,
        onNotice,
      },
      schedule: new Schedule(
        [{ instance, solver, seed, limits }],
        new GiveUpRule(experiment, []),
        (one) => (repeated = one),
      ),
      foreground: { formula },
    });
    return repeated;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Where its config may be. Formats 1 to 3 do not say, and a folder may have been moved. */
function listPlaces(folder: string, { invocations }: Manifest, { directory }: SolverInfo): string[] {
  const configs = invocations.flatMap(({ command }) => (command[0] === 'run' ? dirname(resolve(command[1])) : []));
  return [
    ...new Set([...(directory ? [directory] : []), ...configs, ...listAncestors(resolve(folder)), process.cwd()]),
  ];
}

/** From the first place that has the very build, or else from the first that has any. */
async function findSolver(
  spec: SolverInfo,
  hash: string | undefined,
  places: string[],
): Promise<{ state: Readiness; directory: string }> {
  const found = [];
  for (const directory of 'command' in spec ? places.filter((place) => existsSync(place)) : ['.'])
    found.push({ directory, state: await prepareSolver(spec, directory) });
  const ready = found.flatMap(({ state, directory }) => ('build' in state ? { state, directory } : []));
  return ready.find(({ state }) => state.build.hash === hash) ?? ready[0] ?? found[0];
}
