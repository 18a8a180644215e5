import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { readAllowedCores } from '../process/procfs.ts';
import { countCpus, countFairCores, listPhysicalCores } from './cores.ts';

/** By PATH, whether its taskset works. Each round of an experiment asks. */
const pinning = new Map<string | undefined, boolean>();

/** Lends cores to runs. A CPU whose sibling is busy goes out only when no whole physical core is free. */
export class CorePool {
  private readonly busy = new Set<number>();
  private lentCount = 0;

  /** With no `physicalCores`, the pool only counts cores, and runs are not pinned. */
  constructor(
    private readonly capacity: number,
    private readonly physicalCores: number[][] = [],
  ) {}

  hasRoomFor(cores: number): boolean {
    return this.lentCount === 0 || this.lentCount + cores <= this.capacity;
  }

  /** Returns the CPUs to pin to, and the way to give them back. */
  lend(cores: number): { cpus: number[]; giveBack(): void } {
    const cpus = Array.from({ length: cores }, () => this.takeCpu()).filter((cpu) => cpu !== undefined);
    this.lentCount += cores;
    const giveBack = (): void => {
      this.lentCount -= cores;
      for (const cpu of cpus) this.busy.delete(cpu);
    };
    return { cpus, giveBack };
  }

  private takeCpu(): number | undefined {
    const loadOf = (core: number[]): number => core.filter((cpu) => this.busy.has(cpu)).length;
    const cpu = this.physicalCores
      .toSorted((one, other) => loadOf(one) - loadOf(other))
      .flat()
      .find((candidate) => !this.busy.has(candidate));
    if (cpu !== undefined) this.busy.add(cpu);
    return cpu;
  }
}

/** More jobs than CPUs is the user's wish to crowd the machine, so then nothing is counted or pinned. */
export async function createCorePool(jobs: number): Promise<CorePool> {
  if (jobs > countCpus()) return new CorePool(Infinity);
  const capacity = Math.max(jobs, countFairCores());
  if (!canPin()) return new CorePool(capacity);
  const cores = listPhysicalCores();
  return new CorePool(capacity, jobs < cores.length ? await sortByIdleness(cores) : cores);
}

/** Pinning is tried on the last CPU, since a sandbox may forbid pinning, or hide which CPUs are online. */
export function canPin(): boolean {
  const last = readAllowedCores().at(-1);
  if (last === undefined) return false;
  const works =
    pinning.get(process.env.PATH) ??
    spawnSync('taskset', ['-c', String(last), 'true'], { stdio: 'ignore' }).status === 0;
  pinning.set(process.env.PATH, works);
  return works;
}

/** The idlest cores come first, so that two harnesses on one machine keep apart. */
async function sortByIdleness(cores: number[][]): Promise<number[][]> {
  const before = cpus();
  await setTimeout(100);
  const after = cpus();
  const idleTime = (core: number[]): number =>
    Math.min(...core.map((cpu) => (after[cpu]?.times.idle ?? 0) - (before[cpu]?.times.idle ?? 0)));
  return cores.toSorted((one, other) => idleTime(other) - idleTime(one));
}
