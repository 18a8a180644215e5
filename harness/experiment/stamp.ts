import { statSync } from 'node:fs';

/** File times are coarse, up to 2 s on FAT, so a second write within this time of the first may not show. */
const COARSEST_TICK_MS = 2000;

/** It differs once a file was written to, replaced or removed. */
export function readStamp(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mode} ${stats.nlink} ${stats.mtimeNs} ${stats.ctimeNs}` : 'gone';
}

/** Only of a plain file, and only if any later write is sure to change it. */
export function readSettledStamp(path: string): string | undefined {
  try {
    const [stamp, stats] = [readStamp(path), statSync(path)];
    return stats.isFile() && stats.ctimeMs < Date.now() - COARSEST_TICK_MS ? stamp : undefined;
  } catch {
    return undefined;
  }
}
