import { renameSync, rmSync, writeFileSync } from 'node:fs';

/** Leaves the old file or the new one, whenever the process dies or the disk fills. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, content, { flush: true });
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}
