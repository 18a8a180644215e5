// A solver that the user gives as a command line.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { glob } from 'tinyglobby';
import { expandHome } from '../../formula/read/home.ts';
import type { Launcher, RunValues } from '../../solvers/runtime/process/launcher.ts';
import { UnavailableError } from '../../solvers/runtime/process/unavailable.ts';
import type { CommandSpec } from '../experiment/experiment.ts';
import { findProgram, isExecutable } from '../process/programs.ts';
import { findContainerClient } from './inspect-command.ts';

const SCRIPT_NAME = /\.(py|jar|[cm]?js|ts|sh|rb|pl|jl)$/;

export async function launchCommand(spec: CommandSpec, directory: string): Promise<Launcher> {
  const { command, env = {}, stop, format, version, graceSeconds, cores = 1 } = spec;
  const program = findProgram(expandHome(command[0]), directory);
  if (!program) throw new UnavailableError(explainAbsence(command[0], directory));
  const given = command
    .slice(1)
    .map((argument) => (existsSync(expandHome(argument)) ? expandHome(argument) : argument));
  const args = [...given, ...Object.values(env)].some((text) => text.includes('{instance}'))
    ? given
    : [...given, '{instance}'];
  const fill = (text: string, { file, seed, limitSeconds, scratch, name, proof }: RunValues): string => {
    const values = new Map(
      Object.entries({ instance: file, seed, limit: limitSeconds, cores, scratch, run: name, proof }),
    );
    return text.replace(/(?<!\$(?=\{proof\}))\{(\w+)\}/g, (placeholder, key) => String(values.get(key) ?? placeholder));
  };
  return {
    ...{ version, program, format, graceSeconds, workingDirectory: directory },
    code: [...listScripts(command[0], given, program, directory), ...(await listFurtherFiles(spec, directory))],
    isOutOfReach: findContainerClient(spec, directory) !== undefined,
    command: (run) => [program, ...args.map((argument) => fill(argument, run))],
    environment: (run) =>
      Object.fromEntries(Object.entries(env).map(([name, text]) => [name, fill(expandHome(text), run)])),
    stopCommand: stop && ((run) => stop.map((word) => fill(expandHome(word), run))),
  };
}

function explainAbsence(name: string, directory: string): string {
  if (/^\w+=/.test(name)) return `"${name}" sets a variable, as only a shell can. Put it in the solver's "env".`;
  if (name.includes('/') && existsSync(resolve(directory, expandHome(name))))
    return `"${name}" is not an executable file: try chmod +x.`;
  if (/\s/.test(name) && findProgram(expandHome(name.split(/\s/)[0]), directory))
    return `"${name}" is taken for the name of a program. Give each argument as an item of its own.`;
  return `There is no executable file "${name}", on the PATH or from the config's folder.`;
}

/** The scripts and programs among its arguments, and its own program unless that only interprets them. */
function listScripts(name: string, args: string[], program: string, directory: string): string[] {
  const paths = args.map((argument) => resolve(directory, argument));
  const scripts = paths.filter((path) => isExecutable(path) || (SCRIPT_NAME.test(path) && existsSync(path)));
  return scripts.length > 0 && !name.includes('/') ? scripts : [program, ...scripts];
}

async function listFurtherFiles({ files = [] }: CommandSpec, directory: string): Promise<string[]> {
  const lists = files.map(expandHome).map(async (pattern) => {
    if (existsSync(resolve(directory, pattern))) return resolve(directory, pattern);
    const matches = await glob(pattern, { cwd: directory, absolute: true, ignore: ['**/__pycache__/**'] });
    if (matches.length === 0) throw new UnavailableError(`No file matches "${pattern}", which is among its "files".`);
    return matches.sort();
  });
  return (await Promise.all(lists)).flat();
}
