import { execFileSync } from 'node:child_process';
import { InputError, messageOf } from '../../formula/errors.ts';
import {
  HAS_PROCFS,
  hasMark,
  isRunning,
  listProcesses,
  readMemoryMb,
  readProportionalMb,
  readStat,
  readWaiting,
  sendSignal,
} from './procfs.ts';

/** Shared pages are not worth counting if all processes but the largest hold less than this, as a wrapper script does. */
const NEGLIGIBLE_MB = 16;
/** After a count of shared pages that took t seconds, the next waits for this many times t. */
const READING_SPACING = 30;

export interface Usage {
  cpuSeconds: number;
  residentMb: number;
  peakMb: number;
}

/** A solver with all its descendants: its session, their children, and whoever carries its mark. */
export class ProcessTree {
  /** Whether each process seen so far belongs to the tree. Each is looked at until that is known. */
  private membership = new Map<number, boolean | undefined>();

  /** Each thread's wait is kept here, since the kernel forgets a thread that ends. */
  private readonly waitingByThread = new Map<string, number>();

  private nextReadingTime = 0;

  /** `root` leads its own session. `earlierProcesses` were there before it, and so are no members. */
  constructor(
    private readonly root: number,
    private readonly mark: string,
    earlierProcesses: number[],
  ) {
    for (const pid of earlierProcesses) this.membership.set(pid, false);
    this.membership.set(root, true);
  }

  /** `processes` lets many trees share one listing. Memory above `limitMb` always has its shared pages counted once. */
  measure(processes?: number[], limitMb = Infinity): Usage {
    if (!HAS_PROCFS) return measureGroupWithPs(this.root);
    const members = this.members(processes).map((pid) => ({ pid, ...readMemoryMb(pid) }));
    const cpuSeconds = members.reduce((sum, { pid }) => sum + (readStat(pid)?.cpuSeconds ?? 0), 0);
    const residentMb = this.countPagesOnce(members, limitMb);
    return { cpuSeconds, residentMb, peakMb: Math.max(residentMb, ...members.map(({ peak }) => peak)) };
  }

  /** Forked processes share pages, which their resident sizes each count. */
  private countPagesOnce(members: { pid: number; resident: number }[], limitMb: number): number {
    const sizes = members.map(({ resident }) => resident);
    const sum = sizes.reduce((total, size) => total + size, 0);
    const largest = Math.max(0, ...sizes);
    const startTime = performance.now();
    if (sum <= limitMb && sum - largest < NEGLIGIBLE_MB) return sum;
    if (sum <= limitMb && startTime < this.nextReadingTime) return largest;
    const shares = members.reduce(
      (total, { pid }) => total + (readProportionalMb(pid) ?? readMemoryMb(pid).resident),
      0,
    );
    this.nextReadingTime = startTime + READING_SPACING * (performance.now() - startTime);
    return Math.max(shares, largest);
  }

  /** The seconds that the tree's threads have spent ready to run but with no core, as of the last `measure`. */
  measureWaiting(): number {
    const waiting = this.waitingByThread;
    for (const [pid, isMember] of this.membership) {
      for (const [thread, seconds] of isMember ? readWaiting(pid) : [])
        waiting.set(thread, Math.max(seconds, waiting.get(thread) ?? 0));
    }
    return [...waiting.values()].reduce((sum, seconds) => sum + seconds, 0);
  }

  isAlive(): boolean {
    if (!HAS_PROCFS) return measureGroupWithPs(this.root).residentMb > 0;
    return this.members().some(isRunning);
  }

  terminate(): void {
    sendSignal(-this.root, 'SIGTERM');
    for (const pid of this.members()) if (readStat(pid)?.session !== this.root) sendSignal(pid, 'SIGTERM');
  }

  /** Repeats until no new member turns up, since one may fork while the others are killed. */
  kill(): void {
    const killed = new Set<number>();
    for (let fresh = this.members(), round = 0; round === 0 || (fresh.length > 0 && round < 20); round++) {
      sendSignal(-this.root, 'SIGKILL');
      for (const pid of fresh) {
        sendSignal(pid, 'SIGKILL');
        killed.add(pid);
      }
      fresh = this.members().filter((pid) => !killed.has(pid));
    }
  }

  members(processes = listProcesses()): number[] {
    const current = new Map<number, boolean | undefined>();
    for (const pid of processes) current.set(pid, this.membership.get(pid) ?? this.belongs(pid, current));
    this.membership = current;
    return processes.filter((pid) => current.get(pid));
  }

  private belongs(pid: number, known: Map<number, boolean | undefined>): boolean | undefined {
    const stat = readStat(pid);
    return (
      stat !== undefined && (stat.session === this.root || known.get(stat.parent) === true || hasMark(pid, this.mark))
    );
  }
}

/** Refuses a platform on which solvers could be started, and then neither watched nor stopped. */
export function requireProcessControl(): void {
  if (process.platform === 'win32') throw new InputError('Experiments need Linux or macOS. On Windows, use WSL.');
  try {
    if (!HAS_PROCFS) measureGroupWithPs(process.pid);
  } catch (error) {
    throw new InputError(`Experiments need /proc or the program ps, to watch their solvers (${messageOf(error)}).`);
  }
}

/** Kills the processes that carry a mark. This takes several rounds, since a solver may fork, or hide its mark while it starts a program. */
export function killMarked(markPrefix: string): void {
  for (let round = 0; round < 3; round++) {
    for (const pid of listProcesses()) if (hasMark(pid, markPrefix)) sendSignal(pid, 'SIGKILL');
  }
}

/** On a system with no /proc, such as macOS, only the process group can be followed. */
export function measureGroupWithPs(group: number): Usage {
  const rows = execFileSync('ps', ['-A', '-o', 'pgid=,rss=,time='], { encoding: 'latin1' }).split('\n');
  const usage = { cpuSeconds: 0, residentMb: 0 };
  for (const [pgid, kibibytes, time] of rows.map((row) => row.trim().split(/\s+/))) {
    if (Number(pgid) !== group) continue;
    usage.residentMb += Number(kibibytes) / 1024;
    const [seconds, minutes = 0, hours = 0, days = 0] = time.split(/[:-]/).map(Number).reverse();
    usage.cpuSeconds += seconds + 60 * (minutes + 60 * (hours + 24 * days));
  }
  return { ...usage, peakMb: usage.residentMb };
}
