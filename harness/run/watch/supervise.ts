import { type ChildProcessByStdio, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../formula/errors.ts';
import { countMemoryKills, listProcesses, MARK_VARIABLE, sendSignal } from '../../process/procfs.ts';
import { findProgram } from '../../process/programs.ts';
import { ProcessTree } from '../../process/tree.ts';
import type { Ending, Job, StopCause } from './messages.ts';

const STDERR_TAIL_BYTES = 2000;
/** How long to wait for pipes that a process beyond our reach still holds open. */
const DRAIN_MS = 500;
const GRACE_POLL_MS = 20;
const STOP_COMMAND_MS = 60_000;
/** Waiting is read per thread, which is dearer than reading memory. */
const SAMPLES_PER_WAIT_READING = 10;
/** Too short for the system to give the number of a process that has ended to a new one. */
const FRESH_LISTING_MS = 20;

/** A copy, since each look into the real one is a call into the system's library. */
const OWN_ENVIRONMENT = { ...process.env };
/** From our own PATH, as a solver's may be another. */
const TASKSET = findProgram('taskset') ?? 'taskset';

/** A process under limits. Once `ended` resolves, it and all its descendants are dead. */
export class Supervision {
  readonly ended: Promise<Ending>;
  pid?: number;
  private readonly ending: Ending = {
    wallSeconds: 0,
    cpuSeconds: 0,
    waitSeconds: 0,
    lateSeconds: 0,
    pausedSeconds: 0,
    peakMemoryMb: 0,
    stderrTail: '',
  };
  private readonly strangers = listProcesses(FRESH_LISTING_MS);
  private readonly startTime = performance.now();
  private tree?: ProcessTree;
  private isKilled = false;
  private outputBytes = 0;
  private sampleCount = 0;
  /** By the calendar, since the clock of timers stops while a machine sleeps. */
  private lastAwakeMs = Date.now();
  private readonly memoryKills = countMemoryKills();

  constructor(
    private readonly job: Job,
    mark: string,
    private readonly onOutput: (chunk: Uint8Array, seconds: number) => void,
  ) {
    this.ended = this.run(mark).catch((error: unknown) => {
      // Once it has started, a fault is the watcher's and no result of the solver's.
      if (this.pid !== undefined) throw error;
      return { ...this.ending, stderrTail: messageOf(error) };
    });
  }

  /** Kills it without measuring anything, which is what may have failed. */
  abandon(): void {
    if (this.pid !== undefined) sendSignal(-this.pid, 'SIGKILL');
    this.tree?.kill();
    const { stopCommand: [program, ...args] = [], workingDirectory: cwd } = this.job;
    if (program) spawnSync(program, args, { cwd, stdio: 'ignore', timeout: STOP_COMMAND_MS });
  }

  checkMemory(processes: number[]): void {
    this.noteAwake();
    const readsWaiting = ++this.sampleCount % SAMPLES_PER_WAIT_READING === 0;
    if (this.sample(readsWaiting, processes) > this.job.memoryLimitMb) this.stop('memory');
  }

  stop(cause: StopCause): void {
    if (!this.tree || this.isKilled) return;
    this.ending.stoppedFor ??= cause;
    this.sample(true);
    this.tree.kill();
    this.isKilled = true;
  }

  private async run(mark: string): Promise<Ending> {
    const { ending, job } = this;
    const child = start(job, mark);
    this.pid = child.pid;
    if (child.pid === undefined) throw (await once(child, 'error'))[0];
    const tree = new ProcessTree(child.pid, mark, this.strangers);
    this.tree = tree;
    let stderrTail = Buffer.alloc(0);
    child.stdout.on('data', (chunk: Buffer) => this.admit(chunk) && this.onOutput(chunk, this.elapsed()));
    child.stderr.on('data', (chunk: Buffer) => {
      if (this.admit(chunk)) stderrTail = Buffer.concat([stderrTail, chunk]).subarray(-STDERR_TAIL_BYTES);
    });
    if (job.isEchoed) {
      child.stdout.on('data', (chunk) => process.stdout.write(chunk));
      child.stderr.on('data', (chunk) => process.stderr.write(chunk));
    }
    const timers = this.setTimers(tree);
    this.sample(false, [...this.strangers, child.pid]);

    const [exitCode, signal] = await once(child, 'exit');
    // A script dies of SIGTERM at once, while the solver behind it is still printing.
    while (ending.stoppedFor && !this.isKilled && tree.isAlive()) await sleep(GRACE_POLL_MS);
    ending.wallSeconds = this.elapsed();
    this.noteAwake();
    ending.hadMemoryShortage = exitCode !== 0 && countMemoryKills() > this.memoryKills;
    for (const timer of timers) clearTimeout(timer);
    tree.kill();
    this.tree = undefined;
    await Promise.all([drain([child.stdout, child.stderr]), runStopCommand(job)]);
    // Threads that wait for one another are the solver's own affair: only time that its cores spent elsewhere counts.
    const waitSeconds =
      Math.max(0, Math.min(ending.waitSeconds, job.cores * ending.wallSeconds - ending.cpuSeconds)) / job.cores;
    return {
      ...ending,
      waitSeconds,
      exitCode: exitCode ?? undefined,
      signal: signal ?? undefined,
      stderrTail: stderrTail.toString(),
    };
  }

  private setTimers(tree: ProcessTree): NodeJS.Timeout[] {
    const { ending } = this;
    const { limits, graceSeconds } = this.job;
    const at = (seconds: number, act?: () => void): NodeJS.Timeout =>
      setTimeout(
        () => {
          act?.();
          ending.lateSeconds = Math.max(ending.lateSeconds, this.elapsed() - seconds);
        },
        (seconds - this.elapsed()) * 1000,
      );
    const endGrace = (): void => {
      ending.outlivedGrace = true;
      this.stop('time');
    };
    const reachLimit = (): void => {
      ending.stoppedFor ??= 'time';
      this.sample(true);
      tree.terminate();
      // From now, so that a late SIGTERM does not shorten it.
      timers.push(setTimeout(endGrace, graceSeconds * 1000));
    };
    const timers = limits.map((limit, place) => at(limit, place === limits.length - 1 ? reachLimit : undefined));
    return timers;
  }

  private noteAwake(): void {
    if (this.tree)
      this.ending.pausedSeconds = Math.max(this.ending.pausedSeconds, (Date.now() - this.lastAwakeMs) / 1000);
    this.lastAwakeMs = Date.now();
  }

  private admit(chunk: Buffer): boolean {
    this.outputBytes += chunk.length;
    if (this.outputBytes > this.job.outputLimitBytes) this.stop('output');
    return this.outputBytes <= this.job.outputLimitBytes;
  }

  /** Returns the resident MiB. */
  private sample(readsWaiting: boolean, processes?: number[]): number {
    if (!this.tree) return 0;
    const { cpuSeconds, peakMb, residentMb } = this.tree.measure(processes, this.job.memoryLimitMb);
    this.ending.cpuSeconds = Math.max(this.ending.cpuSeconds, cpuSeconds);
    this.ending.peakMemoryMb = Math.max(this.ending.peakMemoryMb, peakMb);
    if (readsWaiting) this.ending.waitSeconds = this.tree.measureWaiting();
    return residentMb;
  }

  private elapsed(): number {
    return (performance.now() - this.startTime) / 1000;
  }
}

function start(
  { command, cpus, workingDirectory, environment }: Job,
  mark: string,
): ChildProcessByStdio<null, Readable, Readable> {
  const [program, ...args] = cpus.length === 0 ? command : [TASKSET, '-c', cpus.join(','), ...command];
  const env = { ...OWN_ENVIRONMENT, ...environment, [MARK_VARIABLE]: mark };
  return spawn(program, args, { cwd: workingDirectory, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
}

/** It may well find nothing left to stop, so how it ends is of no interest. */
async function runStopCommand({ stopCommand: [program, ...args] = [], workingDirectory: cwd }: Job): Promise<void> {
  if (program)
    await once(spawn(program, args, { cwd, stdio: 'ignore', timeout: STOP_COMMAND_MS }), 'exit').catch(() => {});
}

async function drain(streams: Readable[]): Promise<void> {
  // The immediate lets waiting data be read first, in case the watcher itself was what took so long.
  const giveUp = setTimeout(() => setImmediate(() => streams.map((stream) => stream.destroy())), DRAIN_MS);
  await Promise.allSettled(streams.map((stream) => finished(stream)));
  clearTimeout(giveUp);
}
