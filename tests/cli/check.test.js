import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { main, torchmsat } from '../helpers/cli.js';
import { createExperiment, script, WEIGHTED } from '../helpers/experiments.js';

test('check fails when a solver gets worse, and passes when it gets better', async () => {
  const { folder } = createExperiment({
    instances: [{ family: 'cb', indices: [5] }],
    solvers: [{ solver: 'torchmsat', options: { steps: 5000 } }],
  });
  const config = join(folder, 'config.json');
  const original = readFileSync(config, 'utf8');
  const check = (steps, ...args) => {
    writeFileSync(config, original.replace('5000', steps));
    return torchmsat(['check', '--config', config, '--baseline', join(folder, 'baseline.json'), ...args]);
  };
  expect((await check(5000, '--update')).exitCode).toBe(0);
  expect(await check(5000)).toMatchObject({ exitCode: 0, stdout: '0 worse, 0 better, 1 the same.' });
  expect(await check(50)).toMatchObject({
    exitCode: 1,
    stdout: expect.stringMatching(/^Worse.*cb-5 +torchmsat.*1 worse/s),
  });
  expect(await check(50_000)).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/^Better.*0 worse, 1 better/s),
  });
});

test('check fails when a solver loses its answer, lies, or drops out', async () => {
  const { folder } = createExperiment({ solvers: [script('mine', 'cat answer')] }, { answer: 'o 3\nv 10\n' });
  const check = (...args) =>
    torchmsat(['check', '--config', 'config.json', '--baseline', 'baseline.json', ...args], { cwd: folder });
  await check('--update');
  for (const [answer, sign] of [
    ['', /no answer/],
    ['o 0\nv 10\n', /invalid/],
  ]) {
    writeFileSync(join(folder, 'answer'), answer);
    const { exitCode, stdout, stderr } = await check();
    expect([exitCode, stdout + stderr]).toEqual([1, expect.stringMatching(sign)]);
  }
  writeFileSync(
    join(folder, 'config.json'),
    readFileSync(join(folder, 'config.json'), 'utf8').replace('mine', 'yours').replace('cat answer', 'true'),
  );
  expect(await check()).toMatchObject({ exitCode: 1, stdout: expect.stringContaining('In the baseline, but not run') });
});

test('with a tolerance, check fails on a worse mean and not on one unlucky seed, and writes a summary', async () => {
  const name = 'mine|<b>';
  const { folder } = createExperiment({ solvers: [script(name, 'cat answer$2')] });
  const check = (models, ...args) => {
    for (const [place, model] of models.entries())
      writeFileSync(join(folder, `answer${place + 1}`), model && `v ${model}`);
    const command = ['check', '--config', 'config.json', '--baseline', 'baseline.json', '--seeds', '1,2,3', ...args];
    return torchmsat(command, { cwd: folder, env: { GITHUB_STEP_SUMMARY: join(folder, 'summary.md') } });
  };
  await check(['10', '01', '01'], '--update');
  expect((await check(['01', '10', '01'])).exitCode).toBe(0);
  expect((await check(['01', '01', '01'], '--tolerance', '16%')).exitCode).toBe(0);
  expect((await check(['10', '10', ''], '--tolerance', '16%')).stdout).toContain('3.00 (2 of 3 answered)');
  expect((await check(['01', '01', '01'], '--tolerance', '0.15')).exitCode).toBe(1);
  const summary = readFileSync(join(folder, 'summary.md'), 'utf8');
  expect(summary.match(/passed|failed/g)).toEqual(['passed', 'passed', 'passed', 'failed', 'failed']);
  expect(summary).toMatch(/\| tiny.wcnf \| mine\\\|&lt;b> \| +30 s \| +4.33 \| +5.00 \|/);
  expect((await check([], '--tolerance', '2')).exitCode).toBe(2);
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

function createGuard(config, files) {
  const { folder } = createExperiment({ solvers: [{ name: 'mine', command: ['sh', 'mine.sh'] }], ...config }, files);
  const args = ['check', '--config', join(folder, 'config.json'), '--baseline', join(folder, 'ci/new/costs.json')];
  const check = (answer, ...more) => {
    writeFileSync(join(folder, 'mine.sh'), answer);
    return torchmsat([...args, ...more]);
  };
  return { folder, args, check };
}

test('check knows an instance by its clauses when a new folder renames it, and fails for a reader that has left too', async () => {
  const { folder, args, check } = createGuard(
    { instances: [{ files: 'set' }] },
    { 'set/old/a.wcnf': WEIGHTED, 'new/b.wcnf': `${WEIGHTED}1 1 0\n` },
  );
  await check('echo v 10', '--update');
  renameSync(join(folder, 'new'), join(folder, 'set/new'));
  expect((await check('echo v 01')).stdout).toContain('1 worse, 0 better, 0 the same, 1 new.');
  for (const command of [args, ['verify', join(folder, 'tiny.wcnf'), join(folder, 'mine.sh')]]) {
    const unread = torchmsat(command, { buffer: false });
    unread.stdout.destroy();
    expect((await unread).exitCode).toBe(1);
  }
});

test('ranked by proofs, check fails when a proof is lost', async () => {
  const { check } = createGuard({ ranking: 'exact' });
  await check('echo s OPTIMUM FOUND; echo v 10', '--update');
  for (const mode of [[], ['--tolerance', '5%']])
    expect(await check('echo v 10', ...mode)).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(/proved.*1 worse/s),
    });
});

test('an output that cannot be written is refused before the first run', async () => {
  const { folder, check } = createGuard({}, { ci: 'a file' });
  expect(await check('touch ran', '--update')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('costs.json cannot be written'),
  });
  expect(existsSync(join(folder, 'ran'))).toBe(false);
});

test('a baseline that is too small for the paired check is refused before the first run', async () => {
  const { folder, check } = createGuard({});
  await check('echo v 10', '--update');
  expect((await check('touch ran', '--paired')).stderr).toContain('could never fail on the 1 run of');
  expect(existsSync(join(folder, 'ran'))).toBe(false);
});

test('the paired check passes other luck for WalkSAT, and fails it with too few steps', async () => {
  const body = '"$NODE" "$MAIN" solve "$1" --solver walksat --seed $(($2 + LUCK)) --steps $STEPS; true';
  const { folder } = createExperiment({
    seeds: [1, 2, 3, 4],
    instances: [{ family: 'cb', indices: [20, 25] }],
    solvers: [script('walksat', body, { models: 'at-end' })],
  });
  const check = async (LUCK, STEPS, flag) => {
    const args = ['check', '--config', 'config.json', '--baseline', 'baseline.json', '--json', flag];
    const env = { LUCK, STEPS, NODE: process.execPath, MAIN: main };
    const { exitCode, stdout } = await torchmsat(args, { cwd: folder, env });
    return { exitCode, ...JSON.parse(stdout) };
  };
  await check('0', '1000', '--update');
  const [luck, loss] = await Promise.all([check('10', '1000', '--paired'), check('10', '800', '--paired')]);
  expect(luck).toMatchObject({ exitCode: 0, passes: true, tests: [{ change: 'same' }] });
  expect(luck.changes.map(({ change }) => change)).toContain('worse');
  expect(loss).toMatchObject({ exitCode: 1, passes: false, tests: [{ measure: 'score', change: 'worse' }] });
});
