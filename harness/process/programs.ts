import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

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

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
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
