import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { runExperiment } from '../../dist/harness/run-experiment.js';
import { createFile, createFolder, readRecords, root } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { need, needPrograms } from '../helpers/needs.js';

test('the example configs give verified answers at a limit', async (context) => {
  needPrograms(context, 'clasp');
  need(context, existsSync('/usr/share/java/org.ow2.sat4j.maxsat.jar'), "Debian's sat4j is not installed");
  const statusesOf = async (name) => {
    const experiment = await loadExperiment(join(root, `configs/peers/${name}.json`));
    const solvers = experiment.solvers.filter((solver) => solver.name === name);
    const folder = createFolder();
    const stop = new AbortController();
    let recordCount = 0;
    // The runs share the cores, so they count as disturbed. Their repeats are of no interest here.
    const observer = { notice() {}, record: () => ++recordCount === 2 && stop.abort() };
    await runExperiment(
      { ...experiment, solvers },
      { folder, executor: 'local', jobs: 2, signal: stop.signal, observer },
    );
    return readRecords(folder).map(({ status }) => status);
  };
  const statuses = await Promise.all(['clasp', 'sat4j', 'entrant'].map(statusesOf));
  expect(statuses).toEqual(Array(3).fill(['feasible', 'feasible']));
});

test('doctor names the setting that mends each solver', async () => {
  // Doctor's easy formula has 3 variables. Its hard one has 272, and no hard clause.
  const answer = 'grep -q "^p wcnf 3 " "$0" && echo v 010 || echo v $(seq 272)';
  const solvers = [
    { name: 'format', command: ['sh', '-c', `grep -q ^p "$0" && { ${answer}; }`] },
    {
      name: 'late',
      command: ['sh', '-c', `trap '${answer}; exit' TERM; grep -q "^p wcnf 3 " "$0" && kill $$; sleep 300 & wait`],
      format: 'wcnf-old',
      models: 'streamed',
    },
    { name: 'missing', command: ['./absent'] },
    { name: 'threads', solver: 'torchmsat-plus', options: { threads: 2, steps: 100 } },
  ];
  const config = createFile('config.json', { limits: [600], instances: [{ family: 'cb' }], solvers });
  const { exitCode, stdout } = await torchmsat(['doctor', config]);
  expect(stdout.split('\n').filter((line) => / problem {2}/.test(line))).toEqual([
    expect.stringMatching(/^format .*Set "format": "wcnf-old"/),
    expect.stringMatching(/^late .*Remove "models": "streamed"/),
    expect.stringMatching(/^missing .*no executable file/),
    expect.stringMatching(/^threads .*Set "cores": 2/),
  ]);
  expect(stdout).toMatch(/^format .*Its hash covers .*sh\.$/m);
  expect(exitCode).toBe(1);
});
