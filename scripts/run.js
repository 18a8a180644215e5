import { spawnSync } from 'node:child_process';
import { root } from './sources.js';

/**
 * Runs a step in the project's root with its output on standard error, and exits if it fails.
 * @param {string} activity @param {string} command @param {string[]} args
 */
export function run(activity, command, args) {
  console.error(`${activity}…`);
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`${activity} failed${error ? `: ${error.message}` : '; the messages above say why'}.`);
  process.exit(1);
}
