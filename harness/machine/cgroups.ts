import { dirname, join } from 'node:path';
import { readSystemFile } from '../process/procfs.ts';

export interface CgroupLimits {
  memoryBytes: number;
  /** A quota of CPU time, in cores. */
  cores: number;
}

let own: CgroupLimits | undefined;

/** They are read once, so that all of a plan rests on the same figures. */
export function ownCgroupLimits(): CgroupLimits {
  own ??= readCgroupLimits('/');
  return own;
}

/** The tightest limits from this process's control groups up to their roots, in version 1 or 2. Node itself reads only the innermost group. */
export function readCgroupLimits(root: string): CgroupLimits {
  const limits = { memoryBytes: Infinity, cores: Infinity };
  for (const line of readSystemFile(join(root, 'proc/self/cgroup')).split('\n')) {
    const [, controllers, leaf] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    for (const group of leaf ? withAncestors(leaf) : []) {
      const read = (name: string): string =>
        readSystemFile(join(root, 'sys/fs/cgroup', controllers, group, name)).trim();
      const [quota, period] = (read('cpu.max') || `${read('cpu.cfs_quota_us')} ${read('cpu.cfs_period_us')}`).split(
        ' ',
      );
      limits.cores = lower(limits.cores, Number(quota) / Number(period));
      limits.memoryBytes = lower(limits.memoryBytes, Number(read('memory.max') || read('memory.limit_in_bytes')));
    }
  }
  return limits;
}

function withAncestors(group: string): string[] {
  return group === '/' ? [group] : [group, ...withAncestors(dirname(group))];
}

/** No limit is written as "max", as −1, or not at all. */
function lower(limit: number, found: number): number {
  return found > 0 ? Math.min(limit, found) : limit;
}
