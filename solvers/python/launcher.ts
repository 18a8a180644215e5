import { fileURLToPath } from 'node:url';
import type { Launcher } from '../launcher.ts';
import { findPython, PYSAT } from './environment.ts';

/** With `install` false, a missing environment is reported and not made. */
export async function launchPysat(name: string, install: boolean): Promise<Launcher> {
  const { executable, version } = await findPython(PYSAT, install ? undefined : 'It installs itself on first use.');
  return {
    version,
    format: 'wcnf-old',
    command: ({ file }) => [...bridge(executable, 'pysat_bridge.py'), name, file],
  };
}

/** -B, because the package's folder is not ours to write bytecode into. */
function bridge(python: string, script: string): string[] {
  return [python, '-B', fileURLToPath(new URL(script, import.meta.url))];
}
