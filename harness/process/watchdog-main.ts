// The watchdog's process: watchdog-main.js MARK_PREFIX, with duties on standard input.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { hasMark, listProcesses, sendSignal } from './procfs.ts';
import type { Duty, DutyMessage } from './watchdog.ts';

const markPrefix = process.argv[2];
const duties = new Map<number, Duty>();

// A signal to every process of the user's should not take the watchdog before the harness.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

try {
  for await (const line of createInterface({ input: process.stdin })) {
    const { id, duty }: DutyMessage = JSON.parse(line);
    if (duty) duties.set(id, duty);
    else duties.delete(id);
  }
} finally {
  for (const duty of duties.values()) if ('group' in duty) sendSignal(-duty.group, 'SIGKILL');
  // More than one round, for a solver that forks meanwhile or was spawned in the harness's last instant.
  for (let round = 0; round < 3; round++) {
    for (const pid of listProcesses()) if (hasMark(pid, markPrefix)) sendSignal(pid, 'SIGKILL');
  }
  for (const duty of duties.values()) {
    if ('command' in duty) spawnSync(duty.command[0], duty.command.slice(1), { stdio: 'ignore', timeout: 60_000 });
    if ('folder' in duty) rmSync(duty.folder, { recursive: true, force: true });
  }
}
