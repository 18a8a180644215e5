import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '../../../formula/errors.ts';
import { sendSignal } from '../../process/procfs.ts';
import { killMarked } from '../../process/tree.ts';
import type { CleanUp, Ending, HarnessMessage, Job, JobEvent, WatcherMessage } from './messages.ts';

interface Watched {
  pid?: number;
  onEvent(event: JobEvent): void;
  resolve(ending: Ending): void;
  reject(error: unknown): void;
}

const IDLE_MS = 5000;

/** An experiment has several rounds, so a watcher with nothing left to do waits a while for the next one. */
let idle: { watcher: Watcher; timer: NodeJS.Timeout } | undefined;

/** The harness's end of the watcher, which is a process of its own: see main.ts. */
export class Watcher {
  private readonly markPrefix = `${randomUUID()}:`;
  private readonly child: ChildProcess;
  private readonly watched = new Map<number, Watched>();
  private readonly guards = new Set<number>();
  private fault?: Error;
  private count = 0;

  /** Only a watcher that `sharesOutput` can echo a run's. */
  static open(sharesOutput = false): Watcher {
    // Solvers inherit the watcher's folder and environment.
    const inheritance = JSON.stringify([sharesOutput, process.cwd(), process.env]);
    if (idle?.watcher.inheritance !== inheritance || idle.watcher.fault) return new Watcher(inheritance, sharesOutput);
    const { watcher, timer } = idle;
    idle = undefined;
    clearTimeout(timer);
    watcher.child.ref();
    watcher.child.channel?.ref();
    return watcher;
  }

  private constructor(
    private readonly inheritance: string,
    sharesOutput: boolean,
  ) {
    const output = sharesOutput ? 'inherit' : 'ignore';
    this.child = fork(fileURLToPath(new URL('../../../bundles/watcher.cjs', import.meta.url)), [this.markPrefix], {
      detached: true,
      // Each start of a solver forks the watcher, at a cost that grows with its memory.
      execArgv: ['--max-semi-space-size=1'],
      serialization: 'advanced',
      stdio: ['ignore', output, output, 'ipc'],
    });
    this.child.on('message', (batch: WatcherMessage[]) => {
      for (const message of batch) this.receive(message);
    });
    this.child.on('exit', this.fail).on('error', this.fail);
  }

  /** Runs a job to its end, or until `signal` aborts. */
  async run(job: Job, signal: AbortSignal, onEvent: (event: JobEvent) => void): Promise<Ending> {
    if (this.fault) throw this.fault;
    const id = ++this.count;
    const stop = (): void => this.send({ kind: 'stop', id });
    try {
      return await new Promise((resolve, reject) => {
        this.watched.set(id, { onEvent, resolve, reject });
        this.send({ kind: 'start', id, job });
        signal.addEventListener('abort', stop);
        if (signal.aborted) stop();
      });
    } finally {
      signal.removeEventListener('abort', stop);
      this.watched.delete(id);
    }
  }

  /** Has the watcher clean up if the harness dies. Returns a function that withdraws the request. */
  guard(cleanUp: CleanUp): () => void {
    const id = ++this.count;
    this.guards.add(id);
    this.send({ kind: 'guard', id, cleanUp });
    return () => {
      this.guards.delete(id);
      this.send({ kind: 'guard', id });
    };
  }

  /** Whatever is still guarded is cleaned up now. */
  close(): void {
    idle?.watcher.end();
    if (this.guards.size > 0 || this.fault) {
      this.end();
      return;
    }
    killMarked(this.markPrefix);
    this.child.unref();
    this.child.channel?.unref();
    idle = { watcher: this, timer: setTimeout(() => this.end(), IDLE_MS).unref() };
  }

  private end(): void {
    if (idle?.watcher === this) idle = undefined;
    this.child.off('exit', this.fail);
    if (this.child.connected) this.child.disconnect();
  }

  private receive(message: WatcherMessage): void {
    if (message.kind === 'failed') {
      this.fail(message.cause);
      return;
    }
    const watched = this.watched.get(message.id);
    if (!watched) return;
    if (message.kind === 'started') watched.pid = message.pid;
    else if (message.kind === 'event') watched.onEvent(message.event);
    else watched.resolve(message.ending);
  }

  private readonly fail = (cause?: unknown): void => {
    this.fault ??= new InputError(
      `The process that watches the solvers has died${cause ? ` (${messageOf(cause)})` : ''}. The finished runs are safe, and the same command resumes.`,
    );
    for (const { pid, reject } of this.watched.values()) {
      if (pid !== undefined) sendSignal(-pid, 'SIGKILL');
      reject(this.fault);
    }
    killMarked(this.markPrefix);
  };

  private send(message: HarnessMessage): void {
    this.child.send(message, () => {});
  }
}
