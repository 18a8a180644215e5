// Installs the packages and builds, each only when out of date. Standard output is left to the command that follows.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';
import { buildStamp, fingerprint, isStamped, listSources, root } from './sources.js';

const installStamp = join(root, 'node_modules', '.lockfile-sha256');
const lockfile = fingerprint(['package-lock.json']);

if (!isStamped(installStamp, lockfile)) {
  // The level of "npm run -s" is inherited, and would hide why an install failed.
  run('Installing packages', 'npm', ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=warn']);
  writeFileSync(installStamp, lockfile);
}
if (!isStamped(buildStamp, fingerprint(listSources()))) {
  run('Building', process.execPath, [join(root, 'scripts', 'build.js')]);
}
