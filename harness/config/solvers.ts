import { InputError } from '../../formula/errors.ts';
import type { OptionName, SolverOptions } from '../../solvers/options.ts';
import { findSolver, SOLVER_NAMES } from '../../solvers/registry.ts';
import type { SolverSpec } from '../experiment.ts';
import type { Config } from './schema.ts';

export function listSolvers(entries: Config['solvers']): SolverSpec[] {
  const specs = entries.map((entry, position) => toSpec(`solvers[${position}]`, entry));
  for (const [position, { name }] of specs.entries()) {
    if (specs.findIndex((other) => other.name === name) === position) continue;
    throw new InputError(`solvers[${position}].name: expected a name of its own, got "${name}" a second time`);
  }
  return specs;
}

/** Picks solvers by name: the config's own first, then the built-in ones. */
export function selectSolvers(specs: SolverSpec[], names: string[]): SolverSpec[] {
  const known = [...specs, ...SOLVER_NAMES.map((name) => ({ name, solver: name, options: {} }))];
  return [...new Set(names)].map((name) => {
    const spec = known.find((candidate) => candidate.name === name);
    if (spec) return spec;
    throw new InputError(
      `--solvers: expected names out of ${[...new Set(known.map((other) => other.name))].join(', ')}, got "${name}"`,
    );
  });
}

/** Gives each built-in solver those of the options that it takes. */
export function applyOptions(specs: SolverSpec[], options: Partial<SolverOptions>): SolverSpec[] {
  return specs.map((spec) => {
    if ('command' in spec) return spec;
    const taken = Object.entries(options).filter(([name]) => takesOption(spec.solver, name));
    return { ...spec, options: { ...spec.options, ...Object.fromEntries(taken) } };
  });
}

function toSpec(field: string, entry: Config['solvers'][number]): SolverSpec {
  if (typeof entry === 'string') return { name: entry, solver: entry, options: {} };
  if ('command' in entry) return entry;
  const { solver, name = solver, options = {} } = entry;
  const foreign = Object.keys(options).find((option) => !takesOption(solver, option));
  if (foreign) {
    const allowed = findSolver(solver).options.filter((option) => takesOption(solver, option));
    throw new InputError(`${field}.options.${foreign}: ${solver} takes ${allowed.join(', ') || 'no options'}`);
  }
  return {
    name,
    solver,
    options: { ...options, ...(options.target !== undefined && { target: String(options.target) }) },
  };
}

/** The experiment sets seed and time itself, and the Python solvers run with their defaults. */
function takesOption(solverName: string, option: string): boolean {
  const solver = findSolver(solverName);
  return (
    solver.search !== undefined &&
    option !== 'seed' &&
    option !== 'timeLimit' &&
    solver.options.includes(option as OptionName)
  );
}
