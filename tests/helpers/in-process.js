// Runs an experiment without the command. That spares a test the start of a process and the report, which take far
// longer than the runs.
import { join } from 'node:path';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { runExperiment } from '../../dist/harness/run-experiment.js';
import { toDataset } from '../../dist/reports/data/dataset.js';
import { listPicks } from '../../dist/reports/ranking/study.js';

// With this variable set, each Node that starts would first load all its certificates.
process.env.NODE_EXTRA_CA_CERTS = '';

/**
 * `overrides` are what flags would change in the config, and the rest is `runExperiment`'s. Returns its notices, and
 * how many runs were done and to do at its start.
 */
export async function runInProcess(
  { folder, out, config = join(folder, 'config.json') },
  { overrides, onRecord, ...execution } = {},
) {
  const told = { notices: '' };
  const observer = {
    notice: (message) => (told.notices += `${message}\n`),
    start({ length }, done) {
      told.toDo ??= length;
      told.done ??= done;
    },
    record: onRecord,
  };
  const pick = (tuned) => listPicks(toDataset(tuned));
  const defaults = { folder: out, executor: 'local', jobs: 1, signal: new AbortController().signal, observer, pick };
  await runExperiment(await loadExperiment(config, overrides), { ...defaults, ...execution });
  return told;
}
