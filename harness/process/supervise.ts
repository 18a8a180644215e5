import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { execa } from 'execa';
import { HAS_PROCFS, listProcesses, MARK_VARIABLE } from './procfs.ts';
import { ProcessTree } from './tree.ts';
import type { Watchdog } from './watchdog.ts';

export interface Supervision {
  command: string[];
  workingDirectory?: string;
  environment?: Record<string, string>;
  core?: number;
  limitSeconds: number;
  graceSeconds: number;
  memoryLimitMb: number;
  outputLimitBytes: number;
  watchdog: Watchdog;
  signal: AbortSignal;
  /** Hears standard output with the seconds since the spawn. Returns true to end the run. */
  onOutput(chunk: Uint8Array, seconds: number): boolean;
}

export type StopCause = 'time' | 'memory' | 'output' | 'request';

export interface Ending {
  /** Why the harness ended the process. Absent if it ended by itself. */
  stoppedFor?: StopCause;
  exitCode?: number;
  signal?: string;
  wallSeconds: number;
  cpuSeconds: number;
  peakMemoryMb: number;
  stderrTail: string;
}

const SAMPLE_MS = HAS_PROCFS ? 50 : 250;
const STDERR_TAIL_BYTES = 2000;
/** How long to wait for pipes that a process beyond our reach still holds open. */
const DRAIN_MS = 500;

/** Runs a process under limits. When this returns, the process and all its descendants are dead. */
export async function supervise(job: Supervision): Promise<Ending> {
  const [program, ...args] = job.core === undefined ? job.command : ['taskset', '-c', String(job.core), ...job.command];
  const mark = job.watchdog.createMark();
  const strangers = listProcesses();
  const startTime = performance.now();
  const elapsed = (): number => (performance.now() - startTime) / 1000;
  const env = { ...job.environment, [MARK_VARIABLE]: mark };
  const child = execa(program, args, {
    cwd: job.workingDirectory,
    env,
    detached: true,
    stdin: 'ignore',
    buffer: false,
    reject: false,
  });
  const ending: Ending = { wallSeconds: 0, cpuSeconds: 0, peakMemoryMb: 0, stderrTail: '' };
  if (child.pid === undefined) return { ...ending, stderrTail: (await child).shortMessage ?? '' };

  const liftDuty = job.watchdog.guard({ group: child.pid });
  const tree = new ProcessTree(child.pid, mark, strangers);
  const sample = (): number => {
    const { cpuSeconds, peakMb, residentMb } = tree.measure();
    ending.cpuSeconds = Math.max(ending.cpuSeconds, cpuSeconds);
    ending.peakMemoryMb = Math.max(ending.peakMemoryMb, peakMb);
    return residentMb;
  };
  const stop = (cause: StopCause): void => {
    ending.stoppedFor ??= cause;
    sample();
    tree.kill();
  };
  const stopOnAbort = (): void => stop('request');
  const checkMemory = (): void => {
    if (sample() > job.memoryLimitMb) stop('memory');
  };
  const reachLimit = (): void => {
    ending.stoppedFor ??= 'time';
    sample();
    tree.terminate();
  };

  let outputBytes = 0;
  let stderrTail = Buffer.alloc(0);
  const admit = (chunk: Buffer): boolean => {
    const wasWithinLimit = outputBytes <= job.outputLimitBytes;
    outputBytes += chunk.length;
    if (wasWithinLimit && outputBytes > job.outputLimitBytes) stop('output');
    return outputBytes <= job.outputLimitBytes;
  };
  child.stdout.on('data', (chunk: Buffer) => {
    if (admit(chunk) && job.onOutput(chunk, elapsed()) && !ending.stoppedFor) stop('request');
  });
  child.stderr.on('data', (chunk: Buffer) => {
    if (admit(chunk)) stderrTail = Buffer.concat([stderrTail, chunk]).subarray(-STDERR_TAIL_BYTES);
  });

  const timers = [
    setInterval(checkMemory, SAMPLE_MS),
    setTimeout(reachLimit, (job.limitSeconds - elapsed()) * 1000),
    setTimeout(stop, (job.limitSeconds + job.graceSeconds - elapsed()) * 1000, 'time'),
  ];
  job.signal.addEventListener('abort', stopOnAbort);
  if (job.signal.aborted) stopOnAbort();
  sample();

  const [exitCode, signal] = await once(child, 'exit');
  ending.wallSeconds = elapsed();
  for (const timer of timers) clearTimeout(timer);
  job.signal.removeEventListener('abort', stopOnAbort);
  tree.kill();
  await drain([child.stdout, child.stderr]);
  liftDuty();
  return { ...ending, exitCode: exitCode ?? undefined, signal: signal ?? undefined, stderrTail: stderrTail.toString() };
}

async function drain(streams: Readable[]): Promise<void> {
  // The immediate lets waiting data be read first, in case the harness itself was what took so long.
  const giveUp = setTimeout(() => setImmediate(() => streams.map((stream) => stream.destroy())), DRAIN_MS);
  await Promise.allSettled(streams.map((stream) => finished(stream)));
  clearTimeout(giveUp);
}
