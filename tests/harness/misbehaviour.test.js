import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { measureGroupWithPs } from '../../dist/harness/process/tree.js';
import { isAlive, until } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, HONEST, outcomesIn, script } from '../helpers/experiments.js';
import { firstRecords } from '../helpers/first-records.js';
import { runInProcess } from '../helpers/in-process.js';
import { needLinux, needPrograms } from '../helpers/needs.js';

const FIRST = 'echo o 5; echo v 01;';
const HOG = `'${process.execPath}' -e 'const kept = []; setInterval(() => kept.length < 100 && kept.push(Buffer.alloc(2e7, 1)), 5)'`;
/** One child in the group, one in a session of its own, and one with neither parent nor group. */
const SCATTER =
  'sleep 300 & echo $! >> pids; setsid sleep 300 & echo $! >> pids; (setsid sleep 300 & echo $! >> pids); echo $$ >> pids;';

const pidsIn = (folder) =>
  existsSync(join(folder, 'pids')) ? readFileSync(join(folder, 'pids'), 'utf8').split('\n').filter(Boolean) : [];

test('each kind of bad solver gets its status, and the run after it is unharmed', async (context) => {
  needLinux(context);
  const cases = [
    [script('lies', `${FIRST} echo o 1; echo v 10; sleep 300`), 'invalid', ''],
    [script('violates', 'echo o 0; echo v 00'), 'invalid', ''],
    [script('floods', `${FIRST} yes c spam`), 'output-limit', '5'],
    [script('floods one line', `${FIRST} cat /dev/zero`), 'output-limit', '5'],
    [script('floods stderr', `${FIRST} sleep 0.1; yes >&2`), 'output-limit', '5'],
    [script('hogs through a child', `${FIRST} ${HOG} & wait`), 'memory-out', '5'],
    [script('crashes', `${FIRST} echo last words >&2; kill -SEGV $$`), 'crashed', '5'],
    [script('fails', 'exit 3'), 'crashed', ''],
    [script('gives up', 'echo s UNKNOWN'), 'no-answer', ''],
    [script('refutes', 'echo s UNSATISFIABLE; exit 20'), 'unsatisfiable', ''],
    [script('leaves children', `${FIRST} ${SCATTER} exit 10`), 'feasible', '5'],
    [script('takes no weights', 'exit 1', { takesWeights: false }), 'unsupported', ''],
    [{ name: 'is missing', command: ['./nowhere'] }, 'unavailable', ''],
  ];
  const solvers = cases.flatMap(([solver]) => [solver, { ...HONEST, name: `after ${solver.name}` }]);
  const experiment = createExperiment({ solvers, limits: [10], memoryLimitMb: 300, outputLimitMb: 2 });
  await firstRecords(experiment, solvers.length);
  expect(outcomesIn(experiment.out)).toEqual(
    cases.flatMap(([{ name }, status, cost]) => [
      `tiny.wcnf ${name} 1 10 ${cost} ${status}`,
      `tiny.wcnf after ${name} 1 10 3 feasible`,
    ]),
  );
  const recordOf = (name) => experiment.records().find(({ solver }) => solver === name);
  expect(recordOf('crashes')).toMatchObject({ detail: 'it died of SIGSEGV', stderrTail: 'last words\n' });
  expect(recordOf('hogs through a child').peakMemoryMb).toBeGreaterThan(300);
  expect(recordOf('hogs through a child').cpuSeconds).toBeGreaterThan(0);
  expect(pidsIn(experiment.folder)).toHaveLength(4);
  expect(pidsIn(experiment.folder).filter(isAlive)).toEqual([]);
});

test('a solver that ignores SIGTERM is killed with its descendants, and its late model does not count', async (context) => {
  needLinux(context);
  const solvers = [
    script('stubborn', `trap 'echo o 3; echo v 10' TERM; ${FIRST} ${SCATTER} while true; do sleep 1 & wait; done`),
  ];
  const experiment = createExperiment({ solvers, limits: [1] });
  await runInProcess(experiment);
  expect(experiment.records()).toMatchObject([{ status: 'feasible', trace: [[expect.any(Number), '5']] }]);
  expect(pidsIn(experiment.folder).filter(isAlive)).toEqual([]);
});

test.for(['SIGKILL', 'SIGINT'])(
  'no solver, and no temporary file, outlives a harness that gets %s',
  async (signal, context) => {
    needLinux(context);
    const experiment = createExperiment({
      solvers: [script('sleeper', `echo "$1" > instance; trap '' TERM INT; ${SCATTER} sleep 300`)],
      limits: [300],
    });
    const harness = experiment.start();
    await until(() => pidsIn(experiment.folder).length === 4, 'the solver has started');
    harness.kill(signal);
    await harness;
    const instance = readFileSync(join(experiment.folder, 'instance'), 'utf8').trim();
    await until(() => !pidsIn(experiment.folder).some(isAlive) && !existsSync(instance), 'all is cleaned up');
    expect(experiment.records()).toEqual([]);
  },
);

test('one streamed run answers for every limit, and a solver that prints at the end runs once per limit', async () => {
  const solvers = [
    script('streamed', `${FIRST} sleep 1.2; echo o 3; echo v 10; exit 1`),
    script('at-end', `trap 'echo s SATISFIABLE; echo v 01; exit 10' TERM; echo o 5; sleep 300 & wait`, {
      models: 'at-end',
    }),
  ];
  const experiment = createExperiment({ solvers, limits: [1, 2] });
  await runInProcess(experiment, { jobs: 3 });
  expect(outcomesIn(experiment.out)).toEqual([
    'tiny.wcnf streamed 1 1 5 feasible',
    'tiny.wcnf streamed 1 2 3 crashed',
    'tiny.wcnf at-end 1 1 5 feasible',
    'tiny.wcnf at-end 1 2 5 feasible',
  ]);
  expect(
    experiment
      .records()
      .map(({ solver, limits }) => `${solver} ${limits}`)
      .sort(),
  ).toEqual(['at-end 1', 'at-end 2', 'streamed 1,2']);
});

test('a run ends at a proven optimum that the solver is not told of, on one core, and its model is kept', async (context) => {
  needPrograms(context, 'taskset');
  const solvers = [
    script('endless', 'echo "$@" > seen; env >> seen; cat "$1" >> seen; nproc > cores; echo o 3; echo v 10; sleep 300'),
  ];
  const experiment = createExperiment({
    solvers,
    limits: [300],
    instances: [{ files: 'tiny.wcnf', bestKnown: { 'tiny.wcnf': { cost: 3, proven: true } } }],
  });
  await runInProcess(experiment);
  expect(outcomesIn(experiment.out)).toEqual(['tiny.wcnf endless 1 300 3 optimal']);
  expect(readFileSync(join(experiment.folder, 'seen'), 'utf8')).not.toContain('tiny');
  expect(readFileSync(join(experiment.folder, 'cores'), 'utf8')).toBe('1\n');
  const model = join(experiment.out, 'models', readdirSync(join(experiment.out, 'models'))[0]);
  expect((await torchmsat(['verify', join(experiment.folder, 'tiny.wcnf'), model])).stdout).toBe('valid: cost 3');
});

test('where there is no /proc, ps measures the process group', async (context) => {
  needPrograms(context, 'ps');
  const child = execa(
    process.execPath,
    ['-e', 'globalThis.kept = Buffer.alloc(2e8, 1); console.log(); setInterval(() => {}, 1000)'],
    { detached: true, reject: false },
  );
  await new Promise((resolve) => child.stdout.once('data', resolve));
  const { residentMb } = measureGroupWithPs(child.pid);
  child.kill('SIGKILL');
  expect(residentMb).toBeGreaterThan(190);
  expect(residentMb).toBeLessThan(400);
});
