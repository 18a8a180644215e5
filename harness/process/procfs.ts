// Linux's view of processes. A process can end between any two reads, so a missing file is no fault.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const HAS_PROCFS = existsSync('/proc/self/stat');

/** Every solver gets this variable, which its descendants inherit even when they leave its process group. */
export const MARK_VARIABLE = 'TORCHMSAT_RUN';

/** Linux reports CPU time in hundredths of a second, whatever its timer runs at. */
const TICKS_PER_SECOND = 100;

export interface ProcessStat {
  isZombie: boolean;
  parent: number;
  session: number;
  /** With that of the children it has waited for. */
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
  const [parent, session] = [Number(fields[1]), Number(fields[3])];
  return { isZombie: fields[0] === 'Z', parent, session, cpuSeconds: ticks / TICKS_PER_SECOND, startTime: fields[19] };
}

export function readMemoryMb(pid: number): { resident: number; peak: number } {
  const status = readEntry(pid, 'status');
  const mebibytes = (field: RegExp): number => Number(field.exec(status)?.[1] ?? 0) / 1024;
  return { resident: mebibytes(/^VmRSS:\s*(\d+)/m), peak: mebibytes(/^VmHWM:\s*(\d+)/m) };
}

/** With each page divided among the processes that share it. It walks the page tables, and so is dear. */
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

export function hasMark(pid: number, prefix: string): boolean {
  return readEntry(pid, 'environ').includes(`${MARK_VARIABLE}=${prefix}`);
}

/** The mask may name CPUs that are offline, or that a virtual machine could have plugged in. */
export function readAllowedCores(root = '/'): number[] {
  const allowed = parseCpuList(
    /^Cpus_allowed_list:\s*(\S+)/m.exec(readSystemFile(join(root, 'proc/self/status')))?.[1],
  );
  const online = new Set(parseCpuList(readSystemFile(join(root, 'sys/devices/system/cpu/online')).trim() || undefined));
  return online.size > 0 ? allowed.filter((cpu) => online.has(cpu)) : allowed;
}

/** Such as `0-3,8`. */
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
    // It has already ended.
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
