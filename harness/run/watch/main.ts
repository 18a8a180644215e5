// The watcher's process: main.js MARK_PREFIX. It starts solvers, keeps their clocks and empties their pipes, and does
// nothing else, so that none of this waits for the harness. When its channel closes, which even kill -9 of the
// harness cannot prevent, it cleans up.

import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { messageOf } from '../../../formula/errors.ts';
import { HAS_PROCFS, listProcesses } from '../../process/procfs.ts';
import { killMarked } from '../../process/tree.ts';
import type { Duty, Job, News, Order } from './messages.ts';
import { Supervision } from './supervise.ts';

const SAMPLE_MS = HAS_PROCFS ? 50 : 250;

/** A solver that writes thousands of short lines a second would otherwise lose its core to our waking up for each. */
const PACING = { messageMs: 5, readMs: 1, shortChunkBytes: 4096 };

const markPrefix = process.argv[2];
const duties = new Map<number, Duty>();
const toStart = new Map<number, Job>();
const running = new Map<number, Supervision>();
let outbox: News[] = [];
let lastReadTime = 0;
let isNapDue = false;

// A signal to every process of the user's should not take the watcher before the harness.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
// Whoever reads a run's echo may stop doing so.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
process.on('message', obey).on('disconnect', cleanUp).on('uncaughtException', giveUp);
if (!process.connected) cleanUp();

setInterval(() => {
  const processes = running.size > 0 ? listProcesses() : [];
  for (const supervision of running.values()) supervision.checkMemory(processes);
}, SAMPLE_MS);

function obey(order: Order): void {
  if (order.kind === 'start') {
    if (toStart.size === 0) setImmediate(startNext);
    toStart.set(order.id, order.job);
  } else if (order.kind === 'stop') {
    start(order.id);
    running.get(order.id)?.stop('request');
  } else if (order.duty) {
    duties.set(order.id, order.duty);
  } else {
    duties.delete(order.id);
  }
}

/** A spawn blocks, so timers and pipes get a turn between any two. */
function startNext(): void {
  const [id] = toStart.keys();
  start(id);
  if (toStart.size > 0) setImmediate(startNext);
}

function start(id: number): void {
  const job = toStart.get(id);
  if (!job) return;
  toStart.delete(id);
  const supervision = new Supervision(job, `${markPrefix}${id}:`, (chunk, seconds) => pass(id, chunk, seconds));
  running.set(id, supervision);
  if (supervision.pid !== undefined) tell({ kind: 'started', id, pid: supervision.pid });
  void supervision.ended.then((ending) => {
    running.delete(id);
    tell({ kind: 'ended', id, ending });
  });
}

function pass(id: number, chunk: Uint8Array, seconds: number): void {
  tell({ kind: 'output', id, chunk, seconds });
  const now = performance.now();
  if (!isNapDue && chunk.length < PACING.shortChunkBytes && now - lastReadTime < 2 * PACING.readMs) {
    isNapDue = true;
    setImmediate(nap);
  }
  lastReadTime = now;
}

function nap(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PACING.readMs);
  isNapDue = false;
}

function tell(news: News): void {
  outbox.push(news);
  if (news.kind !== 'output') send();
  else if (outbox.length === 1) setTimeout(send, PACING.messageMs);
}

/** It never blocks: what the harness has not read yet waits in this process's memory. */
function send(): void {
  if (outbox.length > 0) process.send?.(outbox, () => {});
  outbox = [];
}

function giveUp(error: unknown): void {
  for (const supervision of running.values()) supervision.abandon();
  process.send?.([{ kind: 'failed', cause: messageOf(error) }] satisfies News[], cleanUp);
}

function cleanUp(): void {
  for (const supervision of running.values()) supervision.abandon();
  killMarked(markPrefix);
  for (const duty of duties.values()) {
    if ('command' in duty) spawnSync(duty.command[0], duty.command.slice(1), { stdio: 'ignore', timeout: 60_000 });
    else rmSync(duty.folder, { recursive: true, force: true });
  }
  process.exit(0);
}
