import { fileURLToPath } from 'node:url';
import type { Launcher } from '../runtime/process/launcher.ts';
import { findPython } from './environment.ts';

export async function launchPysat(name: string, mayInstall: boolean): Promise<Launcher> {
  const { executable, version } = await findPython(mayInstall);
  const bridge = fileURLToPath(new URL('pysat_bridge.py', import.meta.url));
  // -B, because the package's folder is not ours to write bytecode into.
  const code = [bridge, fileURLToPath(new URL('bridge_io.py', import.meta.url))];
  return {
    version,
    library: version,
    code,
    format: 'wcnf-old',
    command: ({ file }) => [executable, '-B', bridge, name, file],
  };
}
