import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';

/** What to clean up if the harness dies: a process group to kill, a folder to remove, or a command to run. */
export type Duty = { group: number } | { folder: string } | { command: string[] };

export interface DutyMessage {
  id: number;
  /** Absent once the duty is lifted. */
  duty?: Duty;
}

/** A process of its own that cleans up when its pipe from the harness closes, which even kill -9 cannot prevent. */
export class Watchdog {
  private readonly markPrefix = `${randomUUID()}:`;
  private readonly child: ChildProcess;
  private count = 0;

  constructor() {
    const script = fileURLToPath(new URL('watchdog-main.js', import.meta.url));
    this.child = spawn(process.execPath, [script, this.markPrefix], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    // Should the watchdog be killed, the harness still cleans up after itself.
    this.child.stdin?.on('error', () => {});
    this.child.unref();
  }

  /** A mark for one run's processes. No mark is the start of another. */
  createMark(): string {
    return `${this.markPrefix}${++this.count}:`;
  }

  /** Returns a function that lifts the duty. */
  guard(duty: Duty): () => void {
    const id = ++this.count;
    this.send({ id, duty });
    return () => this.send({ id });
  }

  close(): void {
    this.child.stdin?.end();
  }

  private send(message: DutyMessage): void {
    this.child.stdin?.write(`${JSON.stringify(message)}\n`);
  }
}
