import { cpus, totalmem } from 'node:os';
import { readCgroupLimits } from './cgroups.ts';

/** The rest is left to the system and the harness. */
const SOLVERS_SHARE_OF_MEMORY = 0.8;

export function machineMemoryMb(): number {
  return Math.floor(Math.min(totalmem(), readCgroupLimits().memoryBytes) / 2 ** 20);
}

export function defaultMemoryLimitMb(jobs: number): number {
  return Math.floor((SOLVERS_SHARE_OF_MEMORY * machineMemoryMb()) / jobs);
}

/** On a cluster node: a share of what the job is confined to, or else of its cores' part of the node. */
export function taskMemoryLimitMb(cores: number): number {
  const isConfined = readCgroupLimits().memoryBytes < totalmem();
  return defaultMemoryLimitMb(isConfined ? 1 : Math.max(1, cpus().length / cores));
}
