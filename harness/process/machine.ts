import { availableParallelism, cpus, totalmem } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { findProgram } from '../solvers.ts';
import { readAllowedCores } from './procfs.ts';

/** The rest is left to the system and the harness. */
const SOLVERS_SHARE_OF_MEMORY = 0.8;

export function machineMemoryMb(): number {
  return Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20);
}

export function defaultMemoryLimitMb(jobs: number): number {
  return Math.floor((SOLVERS_SHARE_OF_MEMORY * machineMemoryMb()) / jobs);
}

/** On a cluster node: a share of what the job is confined to, or else of one core's part of the node. */
export function taskMemoryLimitMb(): number {
  const isConfined = (process.constrainedMemory() || Infinity) < totalmem();
  return defaultMemoryLimitMb(isConfined ? 1 : cpus().length);
}

/** A run per core, or fewer if their memory limits would not fit the machine together. */
export function defaultJobs(memoryLimitMb = 0): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(defaultMemoryLimitMb(1) / memoryLimitMb)));
}

/** A core for each job, idlest first so that two harnesses keep apart. Empty where runs cannot each be pinned. */
export async function chooseCores(jobs: number): Promise<number[]> {
  const allowed = readAllowedCores();
  if (jobs > allowed.length || !findProgram('taskset')) return [];
  if (jobs === allowed.length) return allowed;
  const before = cpus();
  await setTimeout(100);
  const after = cpus();
  const idleTime = (core: number): number => (after[core]?.times.idle ?? 0) - (before[core]?.times.idle ?? 0);
  return allowed.sort((one, other) => idleTime(other) - idleTime(one)).slice(0, jobs);
}
