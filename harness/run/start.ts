import type { Formula } from '../../formula/formula.ts';
import { clockFor, type PaperClock } from '../../solvers/paper/clock.ts';
import type { Launcher } from '../../solvers/runtime/process/launcher.ts';
import { listCheckpoints, paperRateOf } from '../experiment/clock.ts';
import type { InstanceFacts, SolverSpec } from '../experiment/experiment.ts';
import { type ProofLimits, writesProof } from '../experiment/proof.ts';
import { lastLimit, type PlannedRun } from '../experiment/runs.ts';
import type { Scorer } from './scorer.ts';
import type { Job } from './watch/messages.ts';

/** What no other run shares. */
export interface Place {
  name: string;
  file: string;
  scratch: string;
  proof: string;
}

export interface RunSetting {
  spec: SolverSpec;
  launcher: Launcher;
  facts: InstanceFacts;
  formula: Formula;
  scorer: Scorer;
  place: Place;
  programHash: string;
  /** Its output goes to ours too. */
  isEchoed: boolean;
  cpus: number[];
  memoryLimitMb: number;
  outputLimitMb?: number;
  proofLimits?: ProofLimits;
  /** Whether a proven optimum ends the run. */
  stopsAtOptimum: boolean;
}

/** Short enough that a solver which ignores SIGTERM is gone within a quarter of a second of its limit. */
export const DEFAULT_GRACE_SECONDS = 0.15;
/** On the paper's clock, steps end a run. The wall clock only guards against one that would take hours. */
const LEAST_GUARD_SECONDS = 600;

export function paperClockOf({ spec, formula }: RunSetting): PaperClock | undefined {
  const rate = paperRateOf(spec);
  return rate === undefined ? undefined : clockFor(formula, rate);
}

/** What the watcher is to start, and under which limits. */
export function describeJob(run: PlannedRun, setting: RunSetting): Job {
  const { spec, launcher, formula, place, isEchoed, cpus, memoryLimitMb, outputLimitMb } = setting;
  const clock = paperClockOf(setting);
  const checkpoints = clock && listCheckpoints(spec, run.limits, clock);
  const proof = writesProof(spec) ? place.proof : undefined;
  const values = { ...place, proof, seed: run.seed, limitSeconds: lastLimit(run), checkpoints };
  return {
    command: launcher.command(values),
    stopCommand: launcher.stopCommand?.(values),
    workingDirectory: launcher.workingDirectory,
    environment: { TMPDIR: place.scratch, ...launcher.environment?.(values) },
    isEchoed,
    cpus,
    cores: spec.cores ?? 1,
    limits: clock ? [Math.max(lastLimit(run), LEAST_GUARD_SECONDS)] : run.limits,
    graceSeconds: launcher.graceSeconds ?? DEFAULT_GRACE_SECONDS,
    memoryLimitMb,
    outputLimitBytes: (outputLimitMb ?? 64 + (2000 * formula.variableCount) / 2 ** 20) * 2 ** 20,
  };
}
