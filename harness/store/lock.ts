import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf, InputError } from '../../formula/errors.ts';
import { HAS_PROCFS, readStat } from '../process/procfs.ts';

const LOCK_NAME = /^\.lock\.(\d+)\.(\d+)\.(.*)$/;
const HEARTBEAT_MS = 15_000;
/** A lock of another machine, whose processes we cannot see, lapses after this long with no heartbeat. */
const LAPSE_MS = 120_000;

export interface Lock {
  path: string;
  release(): void;
}

/**
 * Claims a folder. Each claimant first leaves a file of its own and then
 * looks for others, so two can never both win; and a dead claimant's file blocks nobody.
 */
export function lockFolder(folder: string): Lock {
  const ownName = `.lock.${process.pid}.${readStat(process.pid)?.startTime ?? 0}.${ownHost()}`;
  const ownPath = join(folder, ownName);
  writeFileSync(ownPath, '');
  for (const name of readdirSync(folder)) {
    const [, pid, startTime, host] = LOCK_NAME.exec(name) ?? [];
    if (pid === undefined || name === ownName) continue;
    const path = join(folder, name);
    if (host === ownHost() ? isRunning(Number(pid), startTime) : isFresh(path)) {
      rmSync(ownPath);
      throw new InputError(
        `${folder} is in use by another harness (process ${pid} on ${host}). Wait for it, or choose another folder with --out.`,
      );
    }
    rmSync(path, { force: true });
  }
  const heartbeat = setInterval(touch, HEARTBEAT_MS, ownPath).unref();
  const release = (): void => {
    clearInterval(heartbeat);
    rmSync(ownPath, { force: true });
  };
  return { path: ownPath, release };
}

function ownHost(): string {
  return encodeURIComponent(hostname());
}

/** The start time tells the claimant from a later process with the same number. */
function isRunning(pid: number, startTime: string): boolean {
  const stat = HAS_PROCFS ? readStat(pid) : undefined;
  if (stat) return stat.startTime === startTime && !stat.isZombie;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function isFresh(path: string): boolean {
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < LAPSE_MS;
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A passing fault of a network disk should not end days of work; the next beat tries again.
  }
}
