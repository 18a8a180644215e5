import { totalmem } from 'node:os';
import { ownCgroupLimits } from './cgroups.ts';

/** The rest is left to the system and the harness. */
const SOLVERS_SHARE_OF_MEMORY = 0.8;

/** The default on a cluster. The stored runs had this much, and LSU needs it on the paper's largest instances. */
export const CLUSTER_MEMORY_LIMIT_MB = 9600;

export function machineMemoryMb(): number {
  return Math.floor(Math.min(totalmem(), ownCgroupLimits().memoryBytes) / 2 ** 20);
}

export function defaultMemoryLimitMb(jobs: number): number {
  return Math.floor((SOLVERS_SHARE_OF_MEMORY * machineMemoryMb()) / jobs);
}
