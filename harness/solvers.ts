import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { type Formula, hasHardClauses, hasWeights } from '../formula/formula.ts';
import { findSolver, refusalOf } from '../solvers/registry.ts';
import type { Launcher } from '../solvers/runtime/process/launcher.ts';
import { UnavailableError } from '../solvers/runtime/process/unavailable.ts';
import type { CommandSpec, SolverSpec } from './experiment.ts';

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

export function findProgram(name: string, directory = '.'): string | undefined {
  const folders = name.includes('/') ? [''] : (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => resolve(directory, folder, name)).find(isExecutable);
}

function launchCommand({ command, format, version, graceSeconds }: CommandSpec, directory: string): Launcher {
  const [name, ...given] = command;
  const program = findProgram(name, directory);
  if (!program)
    throw new UnavailableError(`There is no executable file "${name}", on the PATH or from the config's folder.`);
  const args = given.some((argument) => argument.includes('{instance}')) ? given : [...given, '{instance}'];
  return {
    version,
    format,
    graceSeconds,
    workingDirectory: directory,
    command({ file, seed, limitSeconds }) {
      const values: Record<string, string> = { instance: file, seed: String(seed), limit: String(limitSeconds) };
      return [
        program,
        ...args.map((argument) => argument.replace(/\{(instance|seed|limit)\}/g, (_, key) => values[key])),
      ];
    },
  };
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
