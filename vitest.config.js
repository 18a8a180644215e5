import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { OPTIMISE_LATE } from './dist/cli/optimise-late.js';

/** These files load a device's driver, so each has a worker of its own. */
const DEVICES = ['tests/solvers/paper/{tensor,webgpu}.test.js'];

/**
 * The other files share their workers, so that the package is loaded and optimised only once. A test there must undo what
 * it changes in the process. Searches are kept apart from reports: each kernel's memory sets off a collection of
 * garbage, which is slow in a heap that holds the stored runs.
 */
const PROJECTS = [
  { name: 'devices', include: DEVICES },
  { name: 'harness', include: ['tests/**/*.test.js'], exclude: ['tests/solvers/**'], isolate: false },
  { name: 'solvers', include: ['tests/solvers/**/*.test.js'], exclude: DEVICES, isolate: false },
];

/** These files take longest. If one of them started last, the other workers would stand idle until its end. */
const SLOW = /\/(page|changes|slurm|docs|reference|gpu-choice|soundness|proof)\.test\.js$/;

/** Vitest reuses a worker only if the next file in line is of the same project, so those files stay together. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const rankOf = ({ moduleId, project }) =>
      2 * PROJECTS.findIndex(({ name }) => name === project.name) + Number(!SLOW.test(moduleId));
    return (await super.sort(files)).toSorted((one, other) => rankOf(one) - rankOf(other));
  }
}

/** The tests start Python hundreds of times, and a version manager's shim takes ten times as long as Python itself. */
const python = spawnSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).stdout?.trim();

export default defineConfig({
  test: {
    projects: PROJECTS.map((test) => ({ extends: true, test })),
    // The tests run the built package, as users do, and many of them start processes.
    server: { deps: { external: [/\/dist\//] } },
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait for a time limit, so two more workers than cores keep the cores busy.
    maxWorkers: Math.min(availableParallelism() + 2, 8),
    // Tests that run thousands of small searches spend less time on garbage with a larger young generation.
    execArgv: ['--min-semi-space-size=32', '--max-semi-space-size=32', OPTIMISE_LATE],
    sequence: { sequencer: SlowFirst },
    env: {
      ...(python && { PATH: dirname(python) + delimiter + process.env.PATH }),
      // The tests' own checks do not belong in the summary of the job that runs them.
      GITHUB_STEP_SUMMARY: '',
      // Node would read the certificates at each of its thousands of starts.
      NODE_EXTRA_CA_CERTS: '',
    },
  },
});
