import { PAPER_RATE } from '../../solvers/options/options.ts';
import { type PaperClock, stepsWithin } from '../../solvers/paper/clock.ts';
import { findSolver } from '../../solvers/registry.ts';
import type { BuiltInSpec, SolverSpec, StepOptions } from './experiment.ts';

/** The authors' procedure is short, so it runs on to this many times its limit, which shows what a faster device would reach. */
export const LOOK_AHEAD = 10;
/** Between limits, a cost may be out of date by this factor in steps. */
const CHECKPOINT_GROWTH = 1.05;

export interface Limits {
  limits: number[];
  /** Set only where both clocks are in use, with different limits. */
  paperClockLimits?: number[];
}

/** Undefined for a clock that no solver is on. */
export interface LimitsByClock {
  wall?: number[];
  paper?: number[];
}

/** The rate R of the paper's clock, in entries of the matrix a second, if an experiment puts this solver on that clock. */
export function paperRateOf(spec: SolverSpec): number | undefined {
  const { clock = isReplay(spec) ? 'paper' : 'wall', clockRate = PAPER_RATE } = stepOptionsOf(spec);
  return clock === 'paper' ? clockRate : undefined;
}

export function stepOptionsOf(spec: SolverSpec): StepOptions {
  return 'command' in spec ? spec : spec.options;
}

export function isOnPaperClock(spec: SolverSpec): boolean {
  return paperRateOf(spec) !== undefined;
}

export function clockOf(spec: SolverSpec): keyof LimitsByClock {
  return isOnPaperClock(spec) ? 'paper' : 'wall';
}

export function limitsOf(spec: SolverSpec, { limits, paperClockLimits = limits }: Limits): number[] {
  return isOnPaperClock(spec) ? paperClockLimits : limits;
}

export function lastLimitOf(spec: SolverSpec, settings: Limits): number {
  return Math.max(...limitsOf(spec, settings));
}

export function limitsByClock(settings: Limits & { solvers: SolverSpec[] }): LimitsByClock {
  return Object.fromEntries(settings.solvers.map((spec) => [clockOf(spec), limitsOf(spec, settings)]));
}

export function toLimits({ wall, paper }: LimitsByClock): Limits {
  const limits = wall ?? paper ?? [];
  return { limits, paperClockLimits: paper && String(paper) !== String(limits) ? paper : undefined };
}

/** The steps at which a solver on the paper's clock hands over its best model. The last ends the run. */
export function listCheckpoints(spec: SolverSpec, limits: number[], clock: PaperClock): number[] {
  const steps = withLookAhead(spec, limits).map((seconds) => stepsWithin(seconds, clock));
  const last = Math.max(...steps);
  for (let step = 1; step < last; step = Math.ceil(step * CHECKPOINT_GROWTH)) steps.push(step);
  return [...new Set(steps)].sort((early, late) => early - late);
}

export function withLookAhead(spec: SolverSpec, limits: number[]): number[] {
  return isReplay(spec) && isOnPaperClock(spec) ? [...limits, ...limits.map((limit) => LOOK_AHEAD * limit)] : limits;
}

/** The same built-in solver with the same options, on the same clock, whatever its name. */
export function isSameSolver(one: SolverSpec, other: SolverSpec): boolean {
  if ('command' in one || 'command' in other) return false;
  const describe = (spec: BuiltInSpec): string => {
    const { clock: _, clockRate: __, ...options } = spec.options;
    return JSON.stringify([spec.solver, paperRateOf(spec), Object.entries(options).sort()]);
  };
  return describe(one) === describe(other);
}

/** Whether this is the authors' procedure on the CPU, which by default replays their run on the paper's clock. */
export function isReplay(spec: SolverSpec): boolean {
  return 'solver' in spec && findSolver(spec.solver).isReplay === true;
}
