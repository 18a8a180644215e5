import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { ExecaError, execa } from 'execa';
import { messageOf } from '../../formula/errors.ts';
import { UnavailableError } from '../unavailable.ts';

export interface PythonPackages {
  /** Pinned requirements. The first is the package that the solvers come from. */
  pins: string[];
  /** A module whose import shows that the package works. */
  module: string;
}

export interface Python {
  executable: string;
  /** Such as `python-sat 1.9.dev24`. */
  version: string;
}

export const PYSAT: PythonPackages = { pins: ['python-sat==1.9.dev24'], module: 'pysat.solvers' };

const found = new Map<PythonPackages, Promise<Python>>();

/**
 * A Python with the packages: the one that TORCHMSAT_PYTHON names, else a virtual environment of our own, which
 * is made first if `installHint` is absent. Otherwise the hint says how to have it made.
 */
export function findPython(packages: PythonPackages, installHint?: string): Promise<Python> {
  if (installHint) return locate(packages, installHint);
  const python = found.get(packages) ?? locate(packages);
  found.set(packages, python);
  return python;
}

async function locate(packages: PythonPackages, installHint?: string): Promise<Python> {
  const named = process.env.TORCHMSAT_PYTHON;
  if (named)
    return probe(
      named,
      packages,
      `TORCHMSAT_PYTHON names it. Run "${named} -m pip install ${packages.pins[0]}", or unset the variable`,
    );
  const cache = resolve(process.env.TORCHMSAT_CACHE || envPaths('torchmsat-harness', { suffix: '' }).cache);
  const folder = join(cache, packages.pins[0].replace('==', '-'));
  if (!existsSync(folder)) {
    if (installHint) throw new UnavailableError(`${nameOf(packages)} is not installed yet. ${installHint}`);
    await install(folder, packages);
  }
  return probe(join(folder, 'bin', 'python'), packages, `Delete ${folder} to have it made again`);
}

/** Builds beside the final place and renames, so that no process ever sees half an environment. */
async function install(folder: string, { pins }: PythonPackages): Promise<void> {
  process.stderr.write(`Installing ${pins.join(' and ')} into ${folder}…\n`);
  let staging: string | undefined;
  try {
    await mkdir(dirname(folder), { recursive: true });
    staging = await mkdtemp(`${folder}.partial-`);
    await execa('python3', ['-m', 'venv', staging]);
    await execa(join(staging, 'bin', 'python'), ['-m', 'pip', 'install', '--quiet', ...pins]);
    await rename(staging, folder);
  } catch (error) {
    if (staging) await rm(staging, { recursive: true, force: true });
    if (existsSync(folder)) return;
    throw new UnavailableError(
      `${pins[0]} could not be installed (${causeOf(error)}). Install Python 3 with its venv module ` +
        '(on Debian: apt install python3-venv), or set TORCHMSAT_PYTHON to a Python that has the package.',
    );
  }
}

async function probe(executable: string, packages: PythonPackages, remedy: string): Promise<Python> {
  const name = nameOf(packages);
  const script = `import ${packages.module}, importlib.metadata as m; print(m.version("${name}"))`;
  try {
    const { stdout } = await execa(executable, ['-c', script], { timeout: 60_000, stdin: 'ignore' });
    return { executable, version: `${name} ${stdout.trim()}` };
  } catch (error) {
    throw new UnavailableError(`${executable} cannot load ${name} (${causeOf(error)}). ${remedy}.`);
  }
}

function nameOf({ pins }: PythonPackages): string {
  return pins[0].split('==')[0];
}

function causeOf(error: unknown): string {
  if (!(error instanceof ExecaError)) return messageOf(error);
  if (error.code === 'ENOENT') return 'there is no such Python';
  return (
    String(error.stderr || error.stdout || error.shortMessage)
      .trim()
      .split('\n')
      .at(-1) ?? ''
  );
}
