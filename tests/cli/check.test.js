import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test, vi } from 'vitest';
import { createFolder, main, root, startTorchmsat } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, script, WEIGHTED } from '../helpers/experiments.js';

/** `check` takes the text of the solver, whose arguments are the instance and the seed. */
function createGuard(config, files) {
  const solvers = [{ name: 'mine', command: ['sh', 'mine.sh', '{instance}', '{seed}'] }];
  const { folder } = createExperiment({ solvers, ...config }, files);
  const args = ['check', '--config', 'config.json', '--baseline', 'ci/costs.json'];
  vi.stubEnv('GITHUB_STEP_SUMMARY', join(folder, 'github.md'));
  const check = (solver, ...more) => {
    writeFileSync(join(folder, 'mine.sh'), solver);
    return torchmsat([...args, ...more], { cwd: folder });
  };
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return { folder, args, check, read };
}

test('a failure leaves its logs, a summary, and a command that repeats the worst run', async () => {
  const { folder, check, read } = createGuard({ seeds: [1, 2, 3, 4, 5] }, { 'summary.md': '' });
  await check('[ $2 = 1 ] && echo v 01 || echo v 10', '--update');
  const otherLuck = '[ $2 = 2 ] && echo v 01 || echo v 10';
  expect(await check(otherLuck)).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('1 got worse, 1 got better'),
  });
  expect(existsSync(join(folder, 'results'))).toBe(false);
  expect((await check(otherLuck, '--strict', '--summary', 'summary.md')).exitCode).toBe(1);

  const { exitCode, stdout } = await check('echo c gave up on seed $2', '--json', '--summary', 'summary.md');
  const result = JSON.parse(stdout);
  expect([exitCode, result.passes, result.losses[0].instances]).toEqual([1, false, ['tiny.wcnf']]);
  expect(readdirSync(join(folder, result.run_folder, 'logs'))).toHaveLength(5);
  expect(read('github.md').match(/written|passed|failed/g)).toEqual(['written', 'passed', 'failed', 'failed']);
  expect(read('summary.md')).toMatch(/failed.*failed.*mine lost answers on tiny.wcnf.*torchmsat rerun/s);
  const repeat = `torchmsat() { "$NODE" "$MAIN" "$@"; }; ${result.repeat}`;
  const repeated = await execa('sh', ['-c', repeat], { cwd: folder, env: { NODE: process.execPath, MAIN: main } });
  expect(repeated.stdout).toContain('c gave up on seed 1');
});

test("the guide's config and commands guard a solver", async () => {
  const guide = readFileSync(join(root, 'docs/guides/guarding-costs.md'), 'utf8');
  const cwd = createFolder({
    'mine.json': /```json\n(.*?)```/s.exec(guide)[1],
    'instances/tiny.wcnf': WEIGHTED,
    walksat: '#!/bin/sh\n[ $2 = 1 ] && echo v 01 || echo v 10',
  });
  chmodSync(join(cwd, 'walksat'), 0o755);
  const commands = new Set([...guide.matchAll(/npx torchmsat (check .*)/g)].map(([, command]) => command));
  expect(commands.size).toBe(2);
  for (const command of commands) expect((await torchmsat(command.split(' '), { cwd })).exitCode).toBe(0);
});

test('check fails when a solver lies, or drops out', async () => {
  const { folder, check, read } = createGuard({});
  await check('echo v 10', '--update');
  expect(await check('echo o 0; echo v 10')).toMatchObject({
    exitCode: 1,
    stdout: expect.stringMatching(/invalid.*torchmsat rerun/s),
  });
  writeFileSync(join(folder, 'config.json'), read('config.json').replace('"mine"', '"yours"'));
  expect(await check('echo v 10')).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining('In the baseline, but not run now: mine on tiny.wcnf'),
  });
});

test('a baseline that could guard nothing, or has too few seeds, is refused with the cause', async () => {
  const { folder, check, read } = createGuard({ seeds: [1, 2] });
  expect(await check('echo best cost: 3', '--update')).toMatchObject({
    exitCode: 1,
    stdout: expect.stringMatching(/no protocol line.*was not written.*no cost on any instance/s),
  });
  const unreliable = '[ $2 = 2 ] || echo v 10';
  expect(await check(unreliable, '--update')).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining('takes 5'),
  });
  expect(existsSync(join(folder, 'ci/costs.json'))).toBe(false);
  expect((await check(unreliable, '--update', '--strict')).stdout).toMatch(
    /has 1 cost\.\n.*no answer for 1 run, on tiny/,
  );
  writeFileSync(join(folder, 'ci/costs.json'), read('ci/costs.json').replace('"3"', 'null'));
  expect(await check('true')).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('guards nothing') });
});

test.each([
  [['--baseline', 'config.json'], 'config.json would be overwritten'],
  [['--summary', 'config.json'], 'config.json would be overwritten'],
  [['--summary', 'ci/costs.json'], 'a file each'],
  [['--baseline', 'config.json/costs.json'], 'costs.json cannot be written'],
])('%s is refused before the first run', async (flags, message) => {
  const { folder, check, read } = createGuard({});
  const config = read('config.json');
  expect((await check('touch ran', '--update', ...flags)).stderr).toContain(message);
  expect([read('config.json'), existsSync(join(folder, 'ran'))]).toEqual([config, false]);
});

test.each(readdirSync(join(root, 'tests/fixtures/baselines')))(
  'the stored baseline %s guards a proof',
  async (name) => {
    const { folder, check } = createGuard({ seeds: [1, 2], ranking: 'exact' });
    cpSync(join(root, 'tests/fixtures/baselines', name), join(folder, 'ci/costs.json'));
    expect((await check('echo s OPTIMUM FOUND; echo v 10')).exitCode).toBe(0);
    expect(await check('echo v 10')).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('mine lost proofs'),
    });
    expect((await check('echo v 10', '--update')).exitCode).toBe(0);
  },
);

test('check knows an instance by its clauses when a new folder renames it, and fails for a reader that has left too', async () => {
  const { folder, args, check } = createGuard(
    { instances: [{ files: 'set' }] },
    { 'set/old/a.wcnf': WEIGHTED, 'new/b.wcnf': `${WEIGHTED}1 1 0\n` },
  );
  await check('echo v 10', '--update');
  renameSync(join(folder, 'new'), join(folder, 'set/new'));
  expect((await check('echo v 01')).stdout).toMatch(/worse costs on old\/a.wcnf.\nNot in the baseline: mine on new\/b/);
  for (const command of [args, ['verify', 'tiny.wcnf', 'mine.sh']]) {
    const unread = startTorchmsat(command, { cwd: folder, buffer: false });
    unread.stdout.destroy();
    expect((await unread).exitCode).toBe(1);
  }
});

test('compare lists what differs between two folders', async () => {
  const experiment = createExperiment(
    { seeds: [1, 2, 3], solvers: [script('mine', 'cat answer$2')] },
    { answer1: 'v 10', answer2: 'v 01', answer3: 'v 11' },
  );
  const second = join(experiment.folder, 'second');
  await experiment.run();
  for (const seed of [1, 2, 3]) writeFileSync(join(experiment.folder, `answer${seed}`), 'v 01');
  await experiment.run(['--out', second]);
  const { stdout } = await torchmsat(['compare', experiment.out, second]);
  expect(stdout).toMatch(/mine +1 +30 s +3 +5\n.*mine +3 +30 s +8 +5\n/);
  expect(stdout).toMatch(/Better +Same +Worse\nmine +30 s +1 +1 +1/);
});
