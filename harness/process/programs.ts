import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

export function findProgram(name: string, directory = '.'): string | undefined {
  const folders = name.includes('/') ? [''] : (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => resolve(directory, folder, name)).find(isExecutable);
}

/** Why the system cannot start a script that is there, which it reports only as "not found". */
export function findScriptFault(program?: string): string | undefined {
  const [, interpreter, rest] = /^#![ \t]*(\S+)([^\n]*)/.exec(readScript(program)) ?? [];
  if (rest?.endsWith('\r')) return 'The script has Windows line endings: save it with LF.';
  return interpreter && !existsSync(interpreter)
    ? `The script's interpreter, ${interpreter}, is not there.`
    : undefined;
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The start of a file, if it is a script. */
export function readScript(path?: string): string {
  const head = Buffer.alloc(2 ** 14);
  try {
    const file = openSync(path ?? '', 'r');
    const length = readSync(file, head);
    closeSync(file);
    return head[0] === 0x23 ? head.toString('latin1', 0, length) : '';
  } catch {
    // A program may be executable and not readable.
    return '';
  }
}
