import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const main = join(root, 'dist/cli/main.js');

/** The command as a process of its own: for signals, pipes, another environment, or a clock that starts with it. */
export function startTorchmsat(args, options = {}) {
  return execa(process.execPath, [main, ...args], { reject: false, ...options });
}

/** A folder with the given files, removed after the test. Its name tries every path that is made from it. */
export function createFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "torchmsat tést's %a $x-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  }
  return folder;
}

export function createFile(name, content) {
  return join(createFolder({ [name]: content }), name);
}

export function readCsv(...path) {
  return parse(readFileSync(join(...path)), { columns: true });
}

export function readRecords(folder) {
  return readFileSync(join(folder, 'records.jsonl'), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function linesOf(stdout, letter) {
  return stdout.split('\n').flatMap((line) => (line.startsWith(`${letter} `) ? line.slice(2) : []));
}

export async function until(condition, what) {
  for (let attempt = 0; attempt < 3000; attempt++) {
    if (await condition()) return;
    await setTimeout(20);
  }
  throw new Error(`Gave up waiting until ${what}.`);
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
