import { type Formula, hasHardClauses, hasWeights } from '../formula/formula.ts';
import { findSolver, refusalOf } from '../solvers/registry.ts';
import type { Launcher } from '../solvers/runtime/process/launcher.ts';
import { UnavailableError } from '../solvers/runtime/process/unavailable.ts';
import type { SolverSpec } from './experiment.ts';
import { launchCommand } from './user-command.ts';

export type Readiness = { launcher: Launcher } | { unavailable: string };

export async function prepareSolver(spec: SolverSpec, directory: string, install = true): Promise<Readiness> {
  try {
    return {
      launcher:
        'command' in spec
          ? launchCommand(spec, directory)
          : await findSolver(spec.solver).prepare(spec.options, install),
    };
  } catch (error) {
    if (error instanceof UnavailableError) return { unavailable: error.message };
    throw error;
  }
}

export function printsModelAtEnd(spec: SolverSpec): boolean {
  return 'command' in spec && spec.models === 'at-end';
}

export function usesGpu(spec: SolverSpec): boolean {
  return 'solver' in spec && findSolver(spec.solver).usesGpu === true;
}

/** Why a solver cannot take a formula, if it cannot. */
export function findRefusal(spec: SolverSpec, formula: Formula): string | undefined {
  if ('solver' in spec) return refusalOf(spec.solver, formula, spec.options);
  const isCnf = spec.format === 'cnf';
  if ((isCnf || !spec.takesWeights) && hasWeights(formula)) return `${spec.name} does not take weights.`;
  if ((isCnf || !spec.takesHardClauses) && hasHardClauses(formula)) return `${spec.name} does not take hard clauses.`;
  return undefined;
}
