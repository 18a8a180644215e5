import { accessSync, constants, existsSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, messageOf } from '../../formula/errors.ts';
import { makeFolder } from '../../formula/make-folder.ts';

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

/** What a killed writer left. Only a folder's one writer may call this, unless it names the file that it is about to write. */
export function removePartials(folder: string, file = ''): void {
  for (const name of existsSync(folder) ? readdirSync(folder) : [])
    if (name.startsWith(file) && /\.\d+\.partial$/.test(name)) rmSync(join(folder, name), { force: true });
}

/** Makes a file's folder, and fails now if the file could not be written after hours of runs. */
export function prepareToWrite(path: string): void {
  try {
    makeFolder(dirname(path));
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    accessSync(stats ? path : dirname(path), constants.W_OK);
    if (stats?.isFile() ?? true) removePartials(dirname(path), `${basename(path)}.`);
  } catch (error) {
    throw new InputError(`${path} cannot be written (${messageOf(error)}).`);
  }
}
