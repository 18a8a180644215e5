import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Launcher } from '../../solvers/runtime/process/launcher.ts';
import { readStamp } from '../experiment/stamp.ts';

/** What running or compiling leaves in a folder of code. */
const BY_PRODUCT = /^(__pycache__|\..*|.*\.d\.ts)$/;

/** The settings of a grid ask one after another, for the same files. */
let latest: { key: string; hash: string } | undefined;

/** The files that make a solver what it is, and a short hash of their content, wherever they lie. */
export class Build {
  private constructor(
    private readonly launcher: Launcher,
    readonly hash: string,
    private stamps: Map<string, string>,
  ) {}

  static async take(launcher: Launcher): Promise<Build> {
    const stamps = readStamps(launcher.code);
    const key = JSON.stringify([launcher.library, ...stamps]);
    if (latest?.key !== key) latest = { key, hash: await hashFiles([...stamps.keys()], launcher.library) };
    return new Build(launcher, latest.hash, stamps);
  }

  get files(): string[] {
    return [...this.stamps.keys()];
  }

  /** A file that has changed since, if the hash is no longer this. It reads no content unless a file was touched. */
  async findChange(): Promise<string | undefined> {
    const stamps = readStamps(this.launcher.code);
    const touched = [...stamps.keys(), ...this.files].find((file) => stamps.get(file) !== this.stamps.get(file));
    if (!touched || (await hashFiles([...stamps.keys()], this.launcher.library)) !== this.hash) return touched;
    this.stamps = stamps;
    return undefined;
  }
}

function readStamps(paths: string[]): Map<string, string> {
  return new Map(paths.flatMap(listFiles).map((file) => [file, readStamp(file)]));
}

function listFiles(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => !BY_PRODUCT.test(name));
  return names.sort().flatMap((name) => listFiles(join(path, name)));
}

async function hashFiles(files: string[], library = ''): Promise<string> {
  const hash = createHash('sha256').update(library);
  for (const file of files) {
    try {
      for await (const chunk of createReadStream(file)) hash.update(chunk);
    } catch {
      // A program may be executable and not readable.
      hash.update(String(statSync(file, { throwIfNoEntry: false })?.size));
    }
  }
  return hash.digest('hex').slice(0, 16);
}
