import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '../../../formula/errors.ts';
import { sendSignal } from '../../process/procfs.ts';
import { killMarked } from '../../process/tree.ts';
import type { Duty, Ending, Job, News, Order } from './messages.ts';

export type OutputListener = (chunk: Uint8Array, seconds: number) => void;

interface Watched {
  pid?: number;
  onOutput: OutputListener;
  resolve(ending: Ending): void;
  reject(error: unknown): void;
}

/** The harness's end of the watcher, a process of its own. See main.ts. */
export class Watcher {
  private readonly markPrefix = `${randomUUID()}:`;
  private readonly child: ChildProcess;
  private readonly watched = new Map<number, Watched>();
  private fault?: Error;
  private count = 0;

  /** Only a watcher that `sharesOutput` can echo a run's. */
  constructor(sharesOutput = false) {
    const output = sharesOutput ? 'inherit' : 'ignore';
    this.child = fork(fileURLToPath(new URL('main.js', import.meta.url)), [this.markPrefix], {
      detached: true,
      // Each start of a solver forks the watcher, at a cost that grows with its memory.
      execArgv: ['--max-semi-space-size=1'],
      serialization: 'advanced',
      stdio: ['ignore', output, output, 'ipc'],
    });
    this.child.on('message', (batch: News[]) => {
      for (const news of batch) this.hear(news);
    });
    this.child.on('exit', this.fail).on('error', this.fail);
  }

  /** Runs a job to its end, or until `signal` aborts. Output comes with the seconds from the spawn to its arrival. */
  async run(job: Job, signal: AbortSignal, onOutput: OutputListener): Promise<Ending> {
    if (this.fault) throw this.fault;
    const id = ++this.count;
    const stop = (): void => this.send({ kind: 'stop', id });
    try {
      return await new Promise((resolve, reject) => {
        this.watched.set(id, { onOutput, resolve, reject });
        this.send({ kind: 'start', id, job });
        signal.addEventListener('abort', stop);
        if (signal.aborted) stop();
      });
    } finally {
      signal.removeEventListener('abort', stop);
      this.watched.delete(id);
    }
  }

  /** Returns a function that lifts the duty. */
  guard(duty: Duty): () => void {
    const id = ++this.count;
    this.send({ kind: 'guard', id, duty });
    return () => this.send({ kind: 'guard', id });
  }

  close(): void {
    this.child.off('exit', this.fail);
    if (this.child.connected) this.child.disconnect();
  }

  private hear(news: News): void {
    if (news.kind === 'failed') {
      this.fail(news.cause);
      return;
    }
    const watched = this.watched.get(news.id);
    if (!watched) return;
    if (news.kind === 'started') watched.pid = news.pid;
    else if (news.kind === 'output') watched.onOutput(news.chunk, news.seconds);
    else watched.resolve(news.ending);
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

  private send(order: Order): void {
    this.child.send(order, () => {});
  }
}
