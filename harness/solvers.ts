import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { type Formula, hasHardClauses, hasWeights } from '../formula/formula.ts';
import { findSolver, refusalOf } from '../solvers/registry.ts';
import type { Launcher } from '../solvers/runtime/process/launcher.ts';
import { UnavailableError } from '../solvers/runtime/process/unavailable.ts';
import type { CommandSpec, SolverSpec } from './experiment.ts';

const PLACEHOLDER = /\{(\w+)\}/g;
const SCRIPT_NAME = /\.(py|jar|[cm]?js|ts|sh|rb|pl|jl)$/;
const PLACEHOLDERS = ['instance', 'seed', 'limit', 'cores'];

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

/** Why the system cannot start a script that is there, which it reports only as "not found". */
export function findScriptFault(program?: string): string | undefined {
  const [, interpreter, rest] = /^#![ \t]*(\S+)([^\n]*)/.exec(program ? readHead(program) : '') ?? [];
  if (rest?.endsWith('\r')) return 'The script has Windows line endings: save it with LF.';
  return interpreter && !existsSync(interpreter)
    ? `The script's interpreter, ${interpreter}, is not there.`
    : undefined;
}

/** What can be seen to be wrong with a command without starting it. */
export function inspectCommand({ name, command }: CommandSpec, directory: string): string[] {
  // In ${name} the braces are a shell's.
  const unknown = command
    .flatMap((argument) => [...argument.matchAll(/(?<!\$)\{([a-z_]{2,})\}/gi)])
    .filter(([, key]) => !PLACEHOLDERS.includes(key));
  const known = PLACEHOLDERS.map((key) => `{${key}}`).join(', ');
  const faults = [
    findScriptFault(findProgram(command[0], directory)),
    ...unknown.map(([text]) => `${text} is no placeholder, and is passed as it is. The placeholders are ${known}.`),
  ];
  return faults.flatMap((fault) => (fault ? `${name}: ${fault}` : []));
}

function readHead(path: string): string {
  const head = Buffer.alloc(256);
  try {
    const file = openSync(path, 'r');
    readSync(file, head);
    closeSync(file);
  } catch {
    // A program may be executable and not readable.
  }
  return head.toString('latin1');
}

/** A user's command with its placeholders filled in. */
export function fillCommand(
  { command, cores = 1 }: CommandSpec,
  { file, seed, limitSeconds }: Parameters<Launcher['command']>[0],
): string[] {
  const [program, ...given] = command;
  const args = given.some((argument) => argument.includes('{instance}')) ? given : [...given, '{instance}'];
  const values: Record<string, string> = {
    instance: file,
    seed: String(seed),
    limit: String(limitSeconds),
    cores: String(cores),
  };
  return [
    program,
    ...args.map((argument) =>
      argument.replace(PLACEHOLDER, (text, key) => (PLACEHOLDERS.includes(key) ? values[key] : text)),
    ),
  ];
}

function launchCommand(spec: CommandSpec, directory: string): Launcher {
  const { format, version, graceSeconds } = spec;
  const [name] = spec.command;
  const program = findProgram(name, directory);
  if (!program)
    throw new UnavailableError(
      name.includes('/') && existsSync(resolve(directory, name))
        ? `"${name}" is not an executable file: try chmod +x.`
        : `There is no executable file "${name}", on the PATH or from the config's folder.`,
    );
  const command: Launcher['command'] = (run) => [program, ...fillCommand(spec, run).slice(1)];
  return {
    version,
    program,
    code: listCode(spec, program, directory),
    format,
    graceSeconds,
    workingDirectory: directory,
    command,
  };
}

/** The scripts and programs among its arguments, and its own program unless that only interprets them. */
function listCode({ command: [name, ...args] }: CommandSpec, program: string, directory: string): string[] {
  const paths = args.map((argument) => resolve(directory, argument));
  const scripts = paths.filter((path) => isExecutable(path) || (SCRIPT_NAME.test(path) && existsSync(path)));
  return scripts.length > 0 && !name.includes('/') ? scripts : [program, ...scripts];
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
