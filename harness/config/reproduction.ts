import type { Experiment } from '../experiment/experiment.ts';
import { packagePath } from '../experiment/package-path.ts';
import { usesGpu } from '../experiment/traits.ts';
import { prepareSolver } from '../launch/readiness.ts';
import { loadExperiment, type Overrides } from './load.ts';

const ELSEWHERE =
  "The nodes' GPUs cannot be seen from here. --device auto adds the GPU solvers, and asks Slurm for one.";

/**
 * The paper's experiment if limits are given, else the quick profile. A GPU solver takes part if it is asked
 * for by name or by device, or if this machine, which is to do the runs, has a GPU.
 */
export async function loadReproduction(overrides: Overrides, runsElsewhere: boolean): Promise<Experiment> {
  const experiment = await loadExperiment(
    packagePath('configs', overrides.limits ? 'paper.json' : 'quick.json'),
    overrides,
  );
  if (overrides.solvers || overrides.options?.device) return experiment;
  const kept = { ...experiment, solvers: [...experiment.solvers] };
  for (const spec of experiment.solvers.filter(usesGpu)) {
    const state = runsElsewhere ? { unavailable: ELSEWHERE } : await prepareSolver(spec, experiment.directory);
    if ('launcher' in state) continue;
    kept.solvers.splice(kept.solvers.indexOf(spec), 1);
    kept.whyNoGpu = state.unavailable;
  }
  return kept;
}
