import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseCpuList, readAllowedCores, readSystemFile } from '../process/procfs.ts';
import { ownCgroupLimits } from './cgroups.ts';
import { defaultMemoryLimitMb } from './memory.ts';

/** A machine reports a few MiB less after some restarts, which should not cost a folder with a fixed limit one of its jobs. */
const MEMORY_SLACK = 1.01;

/** The allowed CPUs, grouped by the physical core that they are threads of. */
export function listPhysicalCores(allowed = readAllowedCores(), root = '/'): number[][] {
  const cores = new Map<number, number[]>();
  for (const cpu of allowed) {
    const siblings = readSystemFile(
      join(root, `sys/devices/system/cpu/cpu${cpu}/topology/thread_siblings_list`),
    ).trim();
    const [first] = parseCpuList(siblings || String(cpu));
    cores.set(first, [...(cores.get(first) ?? []), cpu]);
  }
  return [...cores.values()];
}

/** The threads that can run at once at all. */
export function countCpus(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(ownCgroupLimits().cores)));
}

/** The threads that can run at once without slowing one another. */
export function countFairCores(): number {
  return Math.min(listPhysicalCores().length || Infinity, countCpus());
}

/** A run per physical core, or fewer if their memory limits would not fit the machine together. */
export function defaultJobs(memoryLimitMb = 0): number {
  return Math.max(1, Math.min(countFairCores(), Math.floor((MEMORY_SLACK * defaultMemoryLimitMb(1)) / memoryLimitMb)));
}
