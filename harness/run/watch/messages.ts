// What passes between the harness and the process that watches its solvers.

export interface Job {
  command: string[];
  /** It runs once the solver has ended, or the harness has died. */
  stopCommand?: string[];
  isEchoed?: boolean;
  workingDirectory?: string;
  environment?: Record<string, string>;
  /** To pin it to. Empty for no pinning. */
  cpus: number[];
  /** How many cores it is meant to have. */
  cores: number;
  /** In seconds, ascending. It is stopped at the last. */
  limits: number[];
  graceSeconds: number;
  memoryLimitMb: number;
  outputLimitBytes: number;
}

export type StopCause = 'time' | 'memory' | 'output' | 'request';

export interface Ending {
  /** Why the harness ended the process. Absent if it ended by itself. */
  stoppedFor?: StopCause;
  /** It was still there when its grace ran out. */
  outlivedGrace?: boolean;
  exitCode?: number;
  signal?: string;
  wallSeconds: number;
  cpuSeconds: number;
  /** How long it could have run, and had no core. */
  waitSeconds: number;
  /** The longest that the watcher was late for a limit. */
  lateSeconds: number;
  /** The longest that the watcher itself stood still, as it does when the machine sleeps. */
  pausedSeconds: number;
  /** The system had to kill some process for memory meanwhile. */
  hadMemoryShortage?: boolean;
  peakMemoryMb: number;
  stderrTail: string;
}

/** What to clean up if the harness dies: a folder to remove, or a command to run. */
export type Duty = { folder: string } | { command: string[] };

export type Order =
  | { kind: 'start'; id: number; job: Job }
  | { kind: 'stop'; id: number }
  /** With no duty, it lifts the one of that id. */
  | { kind: 'guard'; id: number; duty?: Duty };

export type News =
  /** The watcher has killed every solver, and is about to end. */
  | { kind: 'failed'; cause: string }
  | { kind: 'started'; id: number; pid: number }
  | { kind: 'output'; id: number; chunk: Uint8Array; seconds: number }
  | { kind: 'ended'; id: number; ending: Ending };
