// Linux's view of processes. A process can end between any two reads, so a missing file is no fault.

import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';

export const HAS_PROCFS = existsSync('/proc/self/stat');

/** Every solver gets this variable, which its descendants inherit even when they leave its process group. */
export const MARK_VARIABLE = 'TORCHMSAT_RUN';

/** Linux reports CPU time in hundredths of a second, whatever its timer runs at. */
const TICKS_PER_SECOND = 100;
const SIGTERM_BIT = 1n << 14n;

export interface ProcessStat {
  isZombie: boolean;
  parent: number;
  group: number;
  session: number;
  /** This includes the time of the children that the process has waited for. */
  cpuSeconds: number;
  startTime: string;
}

let lastListing = { processes: [] as number[], time: -Infinity };

/** A listing that is at most `mostAgeMs` old may be given again. */
export function listProcesses(mostAgeMs = 0): number[] {
  const time = performance.now();
  if (HAS_PROCFS && time - lastListing.time >= mostAgeMs)
    lastListing = { processes: readdirSync('/proc').map(Number).filter(Number.isInteger), time };
  return lastListing.processes;
}

export function readStat(pid: number): ProcessStat | undefined {
  const text = readEntry(pid, 'stat');
  if (text === '') return undefined;
  // The name, in brackets, may itself hold spaces and brackets.
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  const ticks = fields.slice(11, 15).reduce((sum, field) => sum + Number(field), 0);
  return {
    isZombie: fields[0] === 'Z',
    parent: Number(fields[1]),
    group: Number(fields[2]),
    session: Number(fields[3]),
    cpuSeconds: ticks / TICKS_PER_SECOND,
    startTime: fields[19],
  };
}

export function isRunning(pid: number): boolean {
  return readStat(pid)?.isZombie === false;
}

/** A process that blocks SIGTERM counts too, since that is how a program waits for the signal on a thread. */
export function handlesSigterm(pid: number): boolean {
  const masks = [...readEntry(pid, 'status').matchAll(/^Sig(?:Cgt|Blk):\s*(\w+)/gm)];
  return masks.some(([, mask]) => (BigInt(`0x${mask}`) & SIGTERM_BIT) !== 0n);
}

/** The target of a link such as `exe` or `fd/0`. Empty if there is none. */
export function readLink(pid: number, name: string): string {
  try {
    return readlinkSync(`/proc/${pid}/${name}`);
  } catch {
    return '';
  }
}

export function readMemoryMb(pid: number): { resident: number; peak: number } {
  const status = readEntry(pid, 'status');
  const mebibytes = (field: RegExp): number => Number(field.exec(status)?.[1] ?? 0) / 1024;
  return { resident: mebibytes(/^VmRSS:\s*(\d+)/m), peak: mebibytes(/^VmHWM:\s*(\d+)/m) };
}

/** Resident memory, with each page divided among the processes that share it. The kernel is slow to count this. */
export function readProportionalMb(pid: number): number | undefined {
  const kibibytes = /^Pss:\s*(\d+)/m.exec(readEntry(pid, 'smaps_rollup'))?.[1];
  return kibibytes === undefined ? undefined : Number(kibibytes) / 1024;
}

/** How many processes the system has killed for lack of memory since it started. */
export function countMemoryKills(): number {
  return Number(/^oom_kill (\d+)/m.exec(readSystemFile('/proc/vmstat'))?.[1] ?? 0);
}

/** Per thread, the seconds that it has spent ready to run but with no core. Empty if the kernel does not count them. */
export function readWaiting(pid: number): [thread: string, seconds: number][] {
  try {
    const threads = readdirSync(`/proc/${pid}/task`);
    return threads.map((thread) => [
      thread,
      Number(readEntry(pid, `task/${thread}/schedstat`).split(' ')[1] ?? 0) / 1e9,
    ]);
  } catch {
    return [];
  }
}

/** Undefined if the process shows no environment, as for a moment while it starts another program. */
export function hasMark(pid: number, prefix: string): boolean | undefined {
  const environment = readEntry(pid, 'environ');
  return environment === '' ? undefined : environment.includes(`${MARK_VARIABLE}=${prefix}`);
}

/** The mask may name CPUs that are offline, or that a virtual machine could have plugged in. */
export function readAllowedCores(root = '/'): number[] {
  const allowed = parseCpuList(
    /^Cpus_allowed_list:\s*(\S+)/m.exec(readSystemFile(join(root, 'proc/self/status')))?.[1],
  );
  const online = new Set(parseCpuList(readSystemFile(join(root, 'sys/devices/system/cpu/online')).trim() || undefined));
  return online.size > 0 ? allowed.filter((cpu) => online.has(cpu)) : allowed;
}

/** Reads a list such as `0-3,8`. */
export function parseCpuList(list?: string): number[] {
  return (list?.split(',') ?? []).flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
}

/** A negative target is a process group. */
export function sendSignal(target: number, signal: NodeJS.Signals): void {
  try {
    process.kill(target, signal);
  } catch {
    // The process has already ended.
  }
}

function readEntry(pid: number, name: string): string {
  return readSystemFile(`/proc/${pid}/${name}`);
}

/** Empty if there is no such file. */
export function readSystemFile(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}
