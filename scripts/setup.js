// Installs the packages and builds, each only when out of date. Standard output is left to the command that follows.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStamp, fingerprint, isStamped, listSources, root } from './sources.js';

const installStamp = join(root, 'node_modules', '.lockfile-sha256');
const lockfile = fingerprint(['package-lock.json']);

if (!isStamped(installStamp, lockfile)) {
  run('Installing packages', 'npm', ['ci', '--include=dev', '--no-audit', '--no-fund']);
  writeFileSync(installStamp, lockfile);
}
if (!isStamped(buildStamp, fingerprint(listSources()))) {
  run('Building', process.execPath, [join(root, 'scripts', 'build.js')]);
}

/** @param {string} activity @param {string} command @param {string[]} args */
function run(activity, command, args) {
  console.error(`${activity}…`);
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`${activity} failed${error ? `: ${error.message}` : '; the messages above say why'}.`);
  process.exit(1);
}
