import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { createFolder, root, until } from '../helpers/cli.js';
import { createExperiment, HONEST, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

const SLOW = script('slow', 'echo $2 >> started; sleep 0.5; echo v 10');

/** Until the test ends, this process and its children see a stand-in cluster with these faults. */
function createCluster(faults, config = {}, files = {}) {
  const folder = createFolder({ 'faults.json': faults });
  for (const command of ['sbatch', 'squeue', 'scancel'])
    writeFileSync(join(folder, command), `#!/bin/sh\nexec "$NODE" "$STAND_IN" "$CLUSTER" ${command} "$@"\n`, {
      mode: 0o755,
    });
  const env = {
    PATH: `${folder}:${process.env.PATH}`,
    NODE: process.execPath,
    CLUSTER: folder,
    STAND_IN: join(root, 'tests/helpers/stand-in-slurm.js'),
    SQUEUE_PARTITION: 'other',
    SCANCEL_STATE: 'RUNNING',
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const experiment = createExperiment({ seeds: [1, 2], solvers: [SLOW], ...config }, files);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const submit = (execution) => runInProcess(experiment, { executor: 'slurm', ...execution });
  return { folder, experiment, read, submit };
}

test.for([
  [{ hidden: true, cluster: 'far' }, { resultWaitSeconds: 0.01 }],
  [{ timesOutBefore: true, timesOutAfter: true, queueTimesOut: true }, {}],
  [{ resultsLate: true }, {}],
  [{ maxSubmit: 1 }, {}],
  [{ maxArraySize: 1 }, {}],
  [
    {
      refusals: [
        'MaxJobCount limit reached',
        'Rate limit exceeded, please retry later',
        'Slurm backup controller in standby mode',
      ],
    },
    {},
  ],
])('with %j, each run is submitted and done once', async ([faults, slurm]) => {
  const { experiment, read, submit } = createCluster(faults, { slurm });
  expect((await submit()).notices).not.toContain('lost');
  expect(experiment.records().map(({ trace }) => trace[0][1])).toEqual(['3', '3']);
  expect(read('tasks')).toHaveLength(2);
  expect(experiment.records().map(({ core }) => core)).toEqual([undefined, undefined]);
});

test("the user's way to ask for memory takes the place of ours", async () => {
  const { read, submit } = createCluster(
    {},
    { seeds: [1], solvers: [HONEST], memoryLimitMb: 500, slurm: { sbatchArguments: ['--mem-per-cpu', '2G'] } },
  );
  await submit();
  expect(read('calls').match(/--mem\S*/g)).toEqual(['--mem-per-cpu']);
});

test('maxQueued bounds the tasks, cores are asked for, and giving up works', async () => {
  const { experiment, read, submit } = createCluster(
    { maxSubmit: 1 },
    {
      slurm: { maxQueued: 1 },
      seeds: [1],
      giveUpAfter: 2,
      instances: [{ family: 'cb', indices: '1-3' }],
      solvers: [script('mute', 'true', { cores: 3 })],
    },
  );
  expect((await submit()).notices).not.toContain('fewer tasks');
  expect(experiment.records().map(({ status }) => status)).toEqual(['no-answer', 'no-answer', 'skipped']);
  expect(read('calls').match(/--array=0-0 --cpus-per-task=3/g)).toHaveLength(2);
});

test.for(['SIGINT', 'SIGKILL'])(
  'the reason for pending is shown, and %s cancels the jobs on another cluster',
  async (signal) => {
    const { folder, experiment } = createCluster({ cluster: 'far', pendsFor: 'PartitionTimeLimit' });
    const harness = experiment.start(['--executor', 'slurm']);
    let stderr = '';
    harness.stderr.on('data', (chunk) => (stderr += chunk));
    await until(() => /PartitionTimeLimit.*may never start/.test(stderr), 'the reason is shown');
    const queued = () => readdirSync(folder).filter((file) => file.endsWith('.task'));
    expect(queued()).toHaveLength(2);
    harness.kill(signal);
    await harness;
    await until(() => queued().length === 0, 'the queue is empty');
  },
);

test('tasks that never bring a result end the harness with a message', async () => {
  const { experiment } = createCluster({ losesTasks: true }, { slurm: { resultWaitSeconds: 0.01 } });
  expect(await experiment.run(['--executor', 'slurm'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('lost on the cluster 3 times over'),
  });
});

test.for(['--redo', '--keep-old'])(
  'what a task finished for a killed harness counts for its own build under %s',
  async (flag) => {
    const body = 'touch started; until [ -e go ]; do sleep 0.05; done; echo v 01';
    const { experiment, submit } = createCluster(
      {},
      { seeds: [1], solvers: [{ name: 'mine', command: ['sh', 'mine.sh'] }] },
      { 'mine.sh': body },
    );
    const harness = experiment.start(['--executor', 'slurm']);
    await until(() => existsSync(join(experiment.folder, 'started')), 'the task runs');
    harness.kill('SIGKILL');
    await harness;
    writeFileSync(join(experiment.folder, 'go'), '');
    const spool = join(experiment.out, 'slurm');
    const hasEnded = (name) => name.endsWith('.jsonl') && readFileSync(join(spool, name), 'utf8').endsWith('\n\n');
    await until(() => readdirSync(spool).some(hasEnded), 'the task has ended');
    writeFileSync(join(experiment.folder, 'mine.sh'), 'echo v 10');
    await submit({ redo: { [flag === '--redo' ? 'solvers' : 'keepOld']: ['mine'] } });
    const records = experiment.records();
    expect(records.map(({ trace }) => trace[0][1])).toEqual(flag === '--redo' ? ['3'] : ['5', '3']);
    expect(new Set(records.map(({ programHash }) => programHash)).size).toBe(records.length);
  },
);
