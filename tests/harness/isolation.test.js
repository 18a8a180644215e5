// No run sees what another has done, and no solver is blamed for the harness or the machine.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { createFolder, main, root, startTorchmsat, until } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, outcomesIn, script, WEIGHTED } from '../helpers/experiments.js';
import { firstRecords } from '../helpers/first-records.js';
import { runInProcess } from '../helpers/in-process.js';
import { needLinux, needPrograms } from '../helpers/needs.js';

const read = ({ folder }, name) => readFileSync(join(folder, name), 'utf8');
const untilThere = ({ folder }, name) => until(() => existsSync(join(folder, name)), `${name} is there`);

test.each([1, 4])(
  'with %s jobs, each run finds its input whole, and nothing beside it or in its scratch space',
  async (jobs) => {
    const look =
      'cmp -s "$1" tiny.wcnf && [ "$(ls "$(dirname "$1")" | wc -l)" = 2 ] && [ -z "$(ls "$TMPDIR")" ] && echo v 10';
    const vandals = {
      packs: 'gzip "$1"',
      overwrites: 'printf 9 1<> "$1"',
      litters: 'touch "$1.sol" "$TMPDIR/x"',
      sweeps: 'rm -r "$(dirname "$1")"',
    };
    const solvers = Object.entries(vandals).flatMap(([name, deed]) => [
      script(name, `${look}; ${deed}`),
      script(`after ${name}`, `sleep 0.02; ${look}`),
    ]);
    const experiment = createExperiment({ seeds: [1, 2, 3], solvers });
    await runInProcess(experiment, { jobs });
    expect(experiment.records().map(({ status, trace }) => `${status} ${trace[0]?.[1]}`)).toEqual(
      Array(24).fill('feasible 3'),
    );
  },
);

test('an input that is left untouched is moved on, and not copied', async () => {
  const gentle = createExperiment({
    seeds: [1, 2, 3],
    solvers: [script('looks', 'stat -c "%i %y %n" "$1" >> seen; sleep 0.02')],
  });
  await runInProcess(gentle);
  const files = read(gentle, 'seen')
    .trim()
    .split('\n')
    .map((line) => line.split(' /'));
  expect([0, 1].map((part) => new Set(files.map((file) => file[part])).size)).toEqual([1, 3]);
});

test.each([0, 2100])('an instance that is edited %i ms after it was written stops the experiment', async (ageMs) => {
  // The file keeps its size and its time of last change.
  const editor = 'cp -p b.wcnf old; sed s/3/4/ old > b.wcnf; touch -r old b.wcnf; echo v 10';
  const experiment = createExperiment(
    { instances: [{ files: ['a.wcnf', 'b.wcnf'] }], solvers: [script('editor', editor)] },
    { 'a.wcnf': WEIGHTED, 'b.wcnf': `${WEIGHTED}1 1 0\n` },
  );
  const now = Date.now.bind(Date);
  vi.spyOn(Date, 'now').mockImplementation(() => now() + ageMs);
  onTestFinished(() => vi.restoreAllMocks());
  await expect(runInProcess(experiment)).rejects.toThrow('b.wcnf has changed since the experiment began');
});

test('a solver with a PATH of its own still starts', async () => {
  const experiment = createExperiment({ solvers: [script('bare', 'echo v 10', { env: { PATH: '{scratch}' } })] });
  await runInProcess(experiment);
  expect(experiment.records()).toMatchObject([{ status: 'feasible' }]);
});

test('a run folder that cannot be made is refused, even under /proc', async (context) => {
  needLinux(context);
  expect(await createExperiment({}).start(['--out', '/proc/none/out'], { timeout: 60_000 })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/error: .proc.none.out.* cannot be written/),
  });
});

test.for([
  ['generate', '--all'],
  ['report', 'tests/fixtures/run-folders/4'],
])('%s refuses a folder under /proc too', async (args, context) => {
  needLinux(context);
  const { exitCode, stderr } = await startTorchmsat([...args, '--out', '/proc/none/out'], {
    cwd: root,
    timeout: 60_000,
  });
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/error: .*.proc.none/)]);
});

test('a run whose temporary files are cleaned away starts again, and only its second try is recorded', async () => {
  const patient = script(
    'patient',
    'echo >> tries; until [ -e go ]; do sleep 0.05; done; cat "$1" > /dev/null && echo v 10',
  );
  const experiment = createExperiment({ seeds: [1, 2], solvers: [patient] });
  const temporary = createFolder();
  vi.stubEnv('TMPDIR', temporary);
  const harness = runInProcess(experiment);
  await untilThere(experiment, 'tries');
  for (const name of readdirSync(temporary)) rmSync(join(temporary, name), { recursive: true });
  writeFileSync(join(experiment.folder, 'go'), '');
  expect((await harness).notices).toContain('that run starts again');
  expect([
    experiment.records().map(({ status }) => status),
    read(experiment, 'tries').length,
    readdirSync(temporary),
  ]).toEqual([['feasible', 'feasible'], 3, []]);
});

test("if the config's folder goes, the experiment stops and blames no solver", async () => {
  const out = createFolder();
  const experiment = createExperiment({
    seeds: [1, 2],
    instances: [{ family: 'php', indices: [1] }],
    solvers: [script('last', 'rm -r "$PWD"')],
  });
  await expect(runInProcess(experiment, { folder: out })).rejects.toThrow('No solver is blamed');
  expect(readFileSync(join(out, 'records.jsonl'), 'utf8')).toBe('');
});

test('env takes the placeholders, the record has the command as it ran, and rerun repeats it with all its output', async () => {
  const body = 'seq 500; echo "$GREETING" >&2; cmp "$INPUT" tiny.wcnf && [ "$1" = "$TMPDIR" ] && echo v 10';
  const solver = {
    name: 'mine',
    command: ['sh', '-c', body, 'sh', '{scratch}'],
    env: { INPUT: '{instance}', GREETING: 'seed {seed} of $HOME' },
  };
  const experiment = createExperiment({ seeds: [1, 2], solvers: [solver] });
  await runInProcess(experiment);
  const records = read(experiment, 'out/records.jsonl');
  expect(experiment.records()[0]).toMatchObject({
    status: 'feasible',
    command: [expect.stringMatching(/^\/.*sh$/), '-c', body, 'sh', expect.stringMatching(/^\/.*tmp$/)],
  });
  expect(await torchmsat(['rerun', experiment.out])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/--seed out of \d, \d/),
  });
  const { stdout, stderr } = await startTorchmsat(['rerun', experiment.out, '--seed', '2']);
  expect(stdout.split('\n')).toHaveLength(501);
  expect(stderr).toMatch(/^seed 2 of \$HOME\nNow: .* feasible, cost 3/m);
  expect(read(experiment, 'out/records.jsonl')).toBe(records);
});

test('pages that forked processes share count once, and their own each', async (context) => {
  needLinux(context);
  needPrograms(context, 'python3');
  // Each of the four processes prints its line in one write, or the lines could run together.
  const forking = (name, own) => ({
    name,
    command: [
      'python3',
      '-c',
      `import os, time\nheld = b"x" * (60 << 20)\nos.fork(); os.fork()\nown = b"y" * ${own}\ntime.sleep(1.5)\nos.write(1, b"v 10\\n")`,
    ],
  });
  const experiment = createExperiment({
    memoryLimitMb: 200,
    solvers: [forking('sharing', 1), forking('hoarding', 60 << 20)],
  });
  await firstRecords(experiment, 2, 2);
  const [sharing, hoarding] = ['sharing', 'hoarding'].map((name) =>
    experiment.records().find(({ solver }) => solver === name),
  );
  expect([sharing.status, sharing.peakMemoryMb > 60 && sharing.peakMemoryMb < 120, hoarding.status]).toEqual([
    'feasible',
    true,
    'memory-out',
  ]);
});

test('a container client gets a warning, and with "stop" its solver ends before the next run', async () => {
  const experiment = createExperiment({});
  // The mock's "container" is a file, which outlives the client.
  const mock =
    '#!/bin/sh\nif [ $1 = kill ]; then sleep 0.2; rm "running.$2"; else ls running.* >> overlaps; touch "running.$3"; echo v 10; fi\n';
  writeFileSync(join(experiment.folder, 'docker'), mock, { mode: 0o755 });
  const boxed = { name: 'boxed', command: ['./docker', 'run', '--name', '{run}', 'image'] };
  const loadWith = (solver) => {
    const config = { limits: [9], seeds: [1, 2, 3], instances: [{ files: 'tiny.wcnf' }], solvers: [solver] };
    writeFileSync(join(experiment.folder, 'config.json'), JSON.stringify(config));
    return loadExperiment(join(experiment.folder, 'config.json'));
  };
  expect((await loadWith(boxed)).warnings.join()).toMatch(/docker starts the solver in a container.*"stop"/);
  expect((await loadWith({ ...boxed, stop: ['./docker', 'kill', '{run}'] })).warnings).toEqual([]);
  await runInProcess(experiment);
  expect(read(experiment, 'overlaps')).toBe('');
  expect(experiment.records().map(({ status, cpuSeconds }) => [status, cpuSeconds])).toEqual(
    Array(3).fill(['feasible', undefined]),
  );
});

test('a process that escapes and keeps writing holds up no run, and reaches no later one', async (context) => {
  needLinux(context);
  needPrograms(context, 'python3', 'setsid');
  const chatter = 'touch escaped; for i in $(seq 50); do echo v 00 || exit; echo v 00 >&2; sleep 0.02; done';
  const solvers = [
    script('escapes', `(env -i setsid sh -c '${chatter}' &); until [ -e escaped ]; do sleep 0.01; done; echo v 10`),
    script('later', 'sleep 0.5; echo v 10'),
  ];
  const experiment = createExperiment({ solvers });
  await runInProcess(experiment);
  expect(outcomesIn(experiment.out).at(-1)).toBe('tiny.wcnf later 1 30 3 feasible');
});

test('a solver that timeout stops has its answer', async (context) => {
  needPrograms(context, 'timeout');
  const wrapped = (name, ...flags) => ({
    name,
    command: ['timeout', ...flags, '0.3', 'sh', '-c', 'echo o 3; echo v 10; echo o 2; sleep 30'],
  });
  const experiment = createExperiment({
    solvers: [wrapped('term'), wrapped('kill', '-s', 'KILL'), script('failing', 'echo v 10; exit 1')],
  });
  await runInProcess(experiment, { jobs: 3 });
  expect(outcomesIn(experiment.out).map((row) => row.slice(-10))).toEqual(['3 feasible', '3 feasible', ' 3 crashed']);
});

test('an experiment outlives its terminal under nohup, and a reader that has left', async () => {
  const experiment = createExperiment({
    seeds: [1, 2, 3],
    solvers: [script('slow', 'touch started; sleep 0.2; echo v 10')],
  });
  const harness = execa('nohup', [process.execPath, main, ...experiment.args, '--jobs', '1'], {
    reject: false,
    buffer: false,
  });
  await untilThere(experiment, 'started');
  for (const stream of [harness.stdout, harness.stderr]) stream.destroy();
  process.kill(harness.pid, 'SIGHUP');
  expect([(await harness).exitCode, experiment.rows().length]).toEqual([0, 3]);
});

test.each(['out', 'out/*'])('after rm -r %s an experiment stops at once, and does not begin again', async (target) => {
  const experiment = createExperiment({
    limits: [100],
    seeds: [1, 2],
    solvers: [script('long', 'echo >> started; sleep 100')],
  });
  const failure = runInProcess(experiment).catch((error) => error);
  await untilThere(experiment, 'started');
  await execa('sh', ['-c', `rm -r ${target}`], { cwd: experiment.folder });
  expect((await failure).message).toContain('was deleted');
  const left = existsSync(experiment.out) ? readdirSync(experiment.out) : undefined;
  expect([left, read(experiment, 'started')]).toEqual([target === 'out' ? undefined : [], '\n']);
});

test('~ is the home folder, a broken link is named, and what a killed writer left is cleaned', async () => {
  const home = createFolder({ 'bench/a.wcnf': WEIGHTED, 'mine.sh': 'echo v 10' });
  await execa('ln', ['-s', 'nowhere', join(home, 'bench/b.wcnf')]);
  vi.stubEnv('HOME', home);
  for (const files of ['~/bench', '~/bench/*.wcnf']) {
    const experiment = createExperiment({
      instances: [{ files }],
      solvers: [{ name: 'mine', command: ['sh', '~/mine.sh'] }],
    });
    mkdirSync(experiment.out);
    writeFileSync(join(experiment.out, 'records.jsonl.77.torchmsat-partial'), '');
    const { warnings } = await loadExperiment(join(experiment.folder, 'config.json'));
    expect(warnings.join()).toMatch(/links lead to no file, and are left out: .*bench\/b.wcnf\./);
    await runInProcess(experiment);
    expect(outcomesIn(experiment.out)).toEqual(['a.wcnf mine 1 30 3 feasible']);
    expect(readdirSync(experiment.out).join()).not.toContain('partial');
  }
});
