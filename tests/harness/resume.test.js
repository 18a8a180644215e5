import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { Retries } from '../../dist/harness/plan/retries.js';
import { loadContents } from '../../dist/harness/store/folder.js';
import { createRandom } from '../../dist/solvers/runtime/random.js';
import { main, readRecords, until } from '../helpers/cli.js';
import { createExperiment, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

const range = (length) => Array.from({ length }, (_, place) => place + 1);
const seedsIn = (experiment) =>
  experiment
    .records()
    .map(({ seed }) => seed)
    .sort((low, high) => low - high);
const lineCount = (path) => (existsSync(path) ? readFileSync(path, 'utf8').split('\n').length - 1 : 0);

test('killed at random points and resumed, an experiment records each run exactly once', async () => {
  const experiment = createExperiment({
    seeds: range(90),
    solvers: [script('slow', 'echo $2 >> started; sleep 0.02; echo o 3; echo v 10')],
  });
  const records = join(experiment.out, 'records.jsonl');
  const random = createRandom(4);
  const signals = ['SIGKILL', 'SIGINT', 'SIGKILL', 'SIGTERM', 'SIGKILL'];
  for (const signal of signals) {
    const goal = lineCount(records) + Math.floor(6 * random()) + 1;
    const harness = experiment.start(['--jobs', '2']);
    await until(() => lineCount(records) >= goal, 'some runs are done');
    await setTimeout(30 * random());
    harness.kill(signal);
    expect((await harness).exitCode).toBe({ SIGINT: 130, SIGTERM: 143 }[signal]);
  }
  appendFileSync(records, '{"instance":"tiny.wc');
  expect((await experiment.run()).stderr).toMatch(/Resuming: \d+ runs already done/);
  expect(seedsIn(experiment)).toEqual(range(90));
  expect(experiment.rows().map(({ cost }) => cost)).toEqual(Array(90).fill('3'));
  // Only the runs under way at a kill are started twice.
  expect(lineCount(join(experiment.folder, 'started'))).toBeLessThanOrEqual(90 + 2 * signals.length);
});

test('stopped at random moments, real solvers end with the records of an experiment that never was', async () => {
  const solvers = ['torchmsat-authors', 'all-false', { solver: 'walksat', options: { steps: 5 } }];
  const experiment = createExperiment({ instances: [{ family: 'cb', indices: '3-6' }], solvers });
  const records = join(experiment.out, 'records.jsonl');
  const random = createRandom(7);
  for (const signal of ['SIGKILL', 'SIGINT', 'SIGKILL']) {
    const goal = lineCount(records) + 1;
    const harness = experiment.start();
    await until(() => lineCount(records) >= goal, 'a run is done');
    await setTimeout(100 * random());
    harness.kill(signal);
    await harness;
  }
  const whole = join(experiment.folder, 'whole');
  await Promise.all([runInProcess(experiment), runInProcess(experiment, { folder: whole })]);
  const timeless = ({ instance, solver, status, trace, steps }) =>
    [instance, solver, status, trace.at(-1)[1], steps].join();
  expect(experiment.records().map(timeless).sort()).toEqual(readRecords(whole).map(timeless).sort());
});

test('a full disk stops it with a message, and loses nothing', async () => {
  const experiment = createExperiment({ seeds: range(60) });
  const { exitCode, stderr } = await execa(
    'sh',
    ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, main, ...experiment.args],
    { reject: false },
  );
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/error: The disk is full.*the same command resumes/)]);
  const stored = lineCount(join(experiment.out, 'records.jsonl'));
  expect(stored).toBeGreaterThan(5);
  expect((await experiment.run()).stderr).toMatch(/Resuming/);
  expect(seedsIn(experiment)).toEqual(range(60));
});

test('a second harness is turned away while the first writes', async () => {
  const experiment = createExperiment({
    solvers: [script('waits', 'touch started; until [ -f go ]; do sleep 0.05; done')],
  });
  const first = experiment.start();
  await until(() => existsSync(join(experiment.folder, 'started')), 'the first has started');
  expect(await experiment.run()).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(`in use by another harness (process ${first.pid}`),
  });
  writeFileSync(join(experiment.folder, 'go'), '');
  expect((await first).exitCode).toBe(0);
  expect(experiment.records()).toHaveLength(1);
});

/** It stops the process that watches it for longer than its limit, the first so many times that it starts. */
function stalling(times) {
  const stall = 'kill -STOP $PPID; sleep 0.5; kill -CONT $PPID; sleep 9';
  return script('mine', `echo $2 >> starts; [ $(wc -l < starts) -gt ${times} ] || { ${stall}; }; echo v 10`);
}

test('a disturbed run is repeated after the others, and its record is kept', async () => {
  const experiment = createExperiment({ limits: [0.2], seeds: [1, 2], solvers: [stalling(1)] });
  expect((await runInProcess(experiment)).notices).toContain('disturbed 1 run');
  expect(readFileSync(join(experiment.folder, 'starts'), 'utf8')).toMatch(/^1\n2\n1\n/);
  const { records, replaced } = loadContents(experiment.out);
  expect(records.map(({ disturbed }) => disturbed)).toEqual([undefined, undefined]);
  expect(replaced[0]).toMatchObject({ seed: 1, disturbed: expect.stringContaining('late') });
});

test('a run that stays disturbed is tried three times and reported, and the same command tries again', async () => {
  const experiment = createExperiment({ limits: [0.2], solvers: [stalling(3)] });
  await runInProcess(experiment);
  expect(lineCount(join(experiment.folder, 'starts'))).toBe(3);
  expect(experiment.records()).toMatchObject([{ disturbed: expect.any(String) }]);
  await runInProcess(experiment);
  expect(experiment.records()[0].disturbed).toBeUndefined();
});

test('on a machine that stays busy, repeating stops early', () => {
  const records = range(50).map((seed) => ({ instance: 'a', solver: 's', seed, limits: [1], disturbed: 'late' }));
  const retries = new Retries();
  const { runs } = retries.beginRound({ missing: records, records });
  const started = runs.filter((run) => retries.isWorthStarting(run) && !retries.note(run));
  expect([started.length, records.some(retries.allows)]).toEqual([6, false]);
});
