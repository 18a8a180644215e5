import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { isAlive, until } from '../helpers/cli.js';
import { mindWaiting } from '../helpers/crowded.js';
import { createExperiment, HONEST, outcomes, script } from '../helpers/experiments.js';
import { firstRecords } from '../helpers/first-records.js';
import { runInProcess } from '../helpers/in-process.js';
import { needLinux, needPrograms } from '../helpers/needs.js';

async function pidOnceWritten(experiment, name) {
  const path = join(experiment.folder, name);
  await until(() => existsSync(path) && readFileSync(path, 'utf8').endsWith('\n'), `${name} is written`);
  return Number(readFileSync(path, 'utf8'));
}

test('while the harness stands still, output is taken and timed, and the limit is kept', async (context) => {
  needLinux(context);
  // The comments are far more than a pipe holds.
  const body = 'echo $$ > pid; until [ -f go ]; do sleep 0.02; done; yes c | head -c 3000000; echo v 10; sleep 300';
  const experiment = createExperiment({ limits: [2.5], solvers: [script('talker', body)] });
  const harness = experiment.start();
  const pid = await pidOnceWritten(experiment, 'pid');
  harness.kill('SIGSTOP');
  writeFileSync(join(experiment.folder, 'go'), '');
  await until(() => !isAlive(pid), 'the solver has been stopped');
  harness.kill('SIGCONT');
  await harness;
  expect(outcomes(experiment.rows())).toEqual(['tiny.wcnf talker 1 2.5 3 feasible']);
});

test('solvers that keep one another from a core are marked', async (context) => {
  needPrograms(context, 'taskset');
  mindWaiting();
  const onFirstCpu = `taskset -cp $(taskset -cp $$ | sed 's/.*: //; s/[-,].*//') $$ > /dev/null; while :; do :; done`;
  const experiment = createExperiment({
    limits: [1],
    seeds: [1, 2, 3],
    memoryLimitMb: 100,
    solvers: [script('spinner', onFirstCpu)],
  });
  expect((await firstRecords(experiment, 3, 4096)).map(({ disturbed }) => disturbed)).toEqual(
    Array(3).fill(expect.stringContaining('waited for its core')),
  );
});

test('a run during which the machine stood still is disturbed', async (context) => {
  needLinux(context);
  const experiment = createExperiment({
    solvers: [script('sleeper', 'echo $PPID > watcher; until [ -e go ]; do sleep 0.02; done; echo v 10')],
  });
  const records = firstRecords(experiment, 1, 1);
  const watcher = await pidOnceWritten(experiment, 'watcher');
  process.kill(watcher, 'SIGSTOP');
  await setTimeout(1000);
  process.kill(watcher, 'SIGCONT');
  writeFileSync(join(experiment.folder, 'go'), '');
  expect((await records)[0].disturbed).toMatch(/stood still for [1-9]/);
});

test('if the watcher is killed, so are the solvers, and the harness says so', async (context) => {
  needLinux(context);
  const experiment = createExperiment({
    solvers: [script('sleeper', 'echo $$ > pid; echo $PPID > watcher; sleep 300')],
  });
  const failure = runInProcess(experiment).catch((error) => error);
  process.kill(await pidOnceWritten(experiment, 'watcher'), 'SIGKILL');
  expect((await failure).message).toContain('watches the solvers has died');
  const pid = await pidOnceWritten(experiment, 'pid');
  await until(() => !isAlive(pid), 'the solver is dead');
});

test('a run with no answer gets its likely cause, and a setting to try', async () => {
  const atEnd = { models: 'at-end' };
  const cases = [
    [script('foreign', 'echo sat'), /printed no protocol line. Lines must start/],
    [script('confused', 'echo bad header >&2'), /no protocol line.*unable to read.*ends with: bad header/],
    [script('silent', 'exec sleep 300'), /printed nothing in time$/],
    [
      { name: 'importing', command: ['python3', '-c', 'import absent'] },
      /code 1. Standard error ends with: ModuleNotFound/,
    ],
    [{ name: 'redirected', command: ['cat', '<', '{instance}'] }, /No shell reads the command, so "<"/],
    [{ name: 'assigning', command: ['A=1', 'true'] }, /Put it in the solver's "env"/],
    [script('slow', "trap '' TERM; sleep 300", atEnd), /nothing in time.*went on after SIGTERM/],
    [
      script('not streaming', "trap 'echo v 10; exit' TERM; sleep 300 & wait", { graceSeconds: 9 }),
      /"models": "streamed"/,
    ],
    [{ name: 'windows', command: ['./crlf.sh'] }, /Windows line endings/],
  ];
  const experiment = createExperiment({ limits: [1], solvers: cases.map(([solver]) => solver) });
  writeFileSync(join(experiment.folder, 'crlf.sh'), '#!/bin/sh\r\necho v 10\r\n', { mode: 0o755 });
  const lines = (await experiment.run(['--jobs', '9', '--verbose'])).stdout.split('\n');
  for (const [{ name }, cause] of cases)
    expect(lines.find((line) => line.startsWith(name) && line.includes('tiny.wcnf'))).toMatch(cause);
});

test("one run's model refutes another's claims, and a listed optimum", async () => {
  const solvers = [
    HONEST,
    script('unsat', 'echo s UNSATISFIABLE'),
    script('five', 'echo s OPTIMUM FOUND; echo v 01'),
    script('bound', 'echo c LB 4'),
  ];
  const claims = createExperiment({ solvers });
  expect((await claims.run()).stdout).toMatch(
    /A claim of unsat .* refuted.*\nA claim of five .*5 is the optimum.*\nA claim of bound/,
  );
  expect(claims.rows().map(({ refuted }) => refuted !== '')).toEqual([false, true, true, true]);
  const bestKnown = { 'tiny.wcnf': { cost: 5, proven: true } };
  const listed = createExperiment({ solvers: [HONEST, solvers[2]], instances: [{ files: 'tiny.wcnf', bestKnown }] });
  expect((await listed.run()).stdout).toContain('The listed optimum of tiny.wcnf is wrong');
  expect(listed.rows().map(({ status }) => status)).toEqual(['feasible', 'feasible']);
});
