import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readCgroupLimits } from '../../dist/harness/machine/cgroups.js';
import { CorePool } from '../../dist/harness/machine/core-pool.js';
import { countCpus, listPhysicalCores } from '../../dist/harness/machine/cores.js';
import { MARK_VARIABLE, readAllowedCores } from '../../dist/harness/process/procfs.js';
import { ProcessTree } from '../../dist/harness/process/tree.js';
import { createFolder, isAlive, until } from '../helpers/cli.js';
import { createExperiment, outcomesIn, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';
import { needLinux, needPrograms } from '../helpers/needs.js';

test('the tightest limit of any control group above counts, in both versions', () => {
  const two = createFolder({
    'proc/self/cgroup': '0::/user/job/step\n',
    'sys/fs/cgroup/user/memory.max': '1000\n',
    'sys/fs/cgroup/user/cpu.max': 'max 100000\n',
    'sys/fs/cgroup/user/job/cpu.max': '250000 100000\n',
    'sys/fs/cgroup/user/job/memory.max': '4000\n',
    'sys/fs/cgroup/user/job/step/memory.max': 'max\n',
  });
  const one = createFolder({
    'proc/self/cgroup': '4:memory:/docker/x\n2:cpu,cpuacct:/docker/x\n',
    'sys/fs/cgroup/memory/memory.limit_in_bytes': '1000\n',
    'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': '-1\n',
    'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': '100000\n',
    'sys/fs/cgroup/cpu,cpuacct/docker/cpu.cfs_quota_us': '125000\n',
    'sys/fs/cgroup/cpu,cpuacct/docker/cpu.cfs_period_us': '50000\n',
  });
  for (const root of [one, two]) expect(readCgroupLimits(root)).toEqual({ memoryBytes: 1000, cores: 2.5 });
  expect(readCgroupLimits(createFolder())).toEqual({ memoryBytes: Infinity, cores: Infinity });
});

test('every physical core is lent before any sibling, also after some come back', () => {
  const siblings = ['0-1', '0-1', '2,4', '3,5', '2,4', '3,5'];
  const root = createFolder(
    Object.fromEntries(
      siblings.map((list, cpu) => [`sys/devices/system/cpu/cpu${cpu}/topology/thread_siblings_list`, `${list}\n`]),
    ),
  );
  const pool = new CorePool(6, listPhysicalCores([0, 1, 2, 3, 4, 5], root));
  const loans = [pool.lend(2), pool.lend(1), pool.lend(1)];
  expect(loans.map(({ cpus }) => cpus)).toEqual([[0, 2], [3], [1]]);
  expect([pool.hasRoomFor(2), pool.hasRoomFor(3)]).toEqual([true, false]);
  loans[1].giveBack();
  expect(pool.lend(2).cpus).toEqual([3, 4]);
});

test('a solver gets the cores that it asks for, to itself, or is unavailable', async (context) => {
  needPrograms(context, 'taskset');
  const cores = countCpus();
  const body = 'mkdir busy || exit 1; sleep 0.2; rmdir busy; [ $(nproc) = {cores} ] && echo v 10';
  const solvers = [script('wide', body, { cores }), script('too wide', body, { cores: cores + 1 })];
  const experiment = createExperiment({ solvers, seeds: [1, 2] });
  await runInProcess(experiment, { jobs: cores });
  expect(
    experiment
      .records()
      .map(({ status }) => status)
      .sort(),
  ).toEqual(['feasible', 'feasible', 'unavailable', 'unavailable']);
});

test('only the CPUs that are online count, and runs go unpinned where pinning fails', async () => {
  const status = { 'proc/self/status': 'Name:\tnode\nCpus_allowed_list:\t1-127\n' };
  expect(readAllowedCores(createFolder({ ...status, 'sys/devices/system/cpu/online': '0-2,5\n' }))).toEqual([1, 2, 5]);
  expect(readAllowedCores(createFolder(status))).toHaveLength(127);
  const experiment = createExperiment({});
  writeFileSync(join(experiment.folder, 'taskset'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  vi.stubEnv('PATH', `${experiment.folder}:${process.env.PATH}`);
  await runInProcess(experiment);
  expect(outcomesIn(experiment.out)).toEqual(['tiny.wcnf honest 1 30 3 feasible']);
});

test('with no /proc, a ps that is broken is refused at once, and one that breaks later leaves no solver behind', async () => {
  const hide = `const fs = require('fs'), exists = fs.existsSync;
    fs.existsSync = (path) => path !== '/proc/self/stat' && exists(path);
    require('module').syncBuiltinESMExports();`;
  const experiment = createExperiment(
    { solvers: [script('sleeper', 'echo $$ > pid; exec sleep 300')] },
    { 'hide.cjs': hide },
  );
  const pid = join(experiment.folder, 'pid');
  const runWith = (ps) => {
    writeFileSync(join(experiment.folder, 'ps'), `#!/bin/sh\n${ps}\n`, { mode: 0o755 });
    const env = { PATH: `${experiment.folder}:${process.env.PATH}`, NODE_OPTIONS: '--require ./hide.cjs', PID: pid };
    return experiment.start([], { env, cwd: experiment.folder });
  };
  expect(await runWith('exit 1')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('need /proc or the program ps'),
  });
  expect(existsSync(pid)).toBe(false);
  expect(await runWith('[ ! -s "$PID" ]')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/has died \(.*ps/),
  });
  await until(() => !isAlive(Number(readFileSync(pid, 'utf8'))), 'the solver is gone');
  expect(experiment.records()).toEqual([]);
});

test("a process that shows no environment at first joins a solver's tree once it shows the mark", async (context) => {
  needLinux(context);
  const script = `read go; export ${MARK_VARIABLE}=mine; exec /bin/cat`;
  const child = spawn('/bin/sh', ['-c', script], { env: {}, detached: true });
  onTestFinished(() => child.kill());
  const tree = new ProcessTree(-1, 'mine', []);
  expect(tree.members([child.pid])).toEqual([]);
  child.stdin.write('go\n');
  await until(() => tree.members([child.pid]).length > 0, 'the process is a member');
});
