// Every record names its build, and everything that takes up a folder decides by that.
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { prepareSolver } from '../../dist/harness/launch/readiness.js';
import { runFilePath } from '../../dist/harness/store/file-names.js';
import { loadRunFolder } from '../../dist/harness/store/folder.js';
import { replacedFolder } from '../../dist/harness/store/rearrange.js';
import { readRecords } from '../../dist/harness/store/records-file.js';
import { root, torchmsat, until } from '../helpers/cli.js';
import { createExperiment, outcomes, WEIGHTED } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

/** Three builds, each known by its model's cost. */
const MODELS = { 3: '10', 5: '01', 8: '11' };
const MINE = { name: 'mine', command: ['sh', 'mine.sh'] };

function rebuild({ folder }, text, name = 'mine.sh') {
  writeFileSync(join(folder, 'next'), text);
  renameSync(join(folder, 'next'), join(folder, name));
}

test('a rebuild in mid-run stops the experiment, and a dry run says what the real one does', async () => {
  const body = 'echo >> starts; while [ $(wc -l < starts) = 2 ] && [ ! -e go ]; do sleep 0.05; done; echo v 01';
  const experiment = createExperiment({ seeds: [1, 2, 3], solvers: [MINE] }, { 'mine.sh': body, starts: '' });
  const harness = experiment.run(['--jobs', '1']);
  await until(() => readFileSync(join(experiment.folder, 'starts')).length === 2, 'the second run has begun');
  rebuild(experiment, 'echo v 10');
  writeFileSync(join(experiment.folder, 'go'), '');
  expect(await harness).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/mine has changed since the experiment began \(.*mine.sh\)/),
  });
  expect(outcomes(experiment.rows())).toEqual(['tiny.wcnf mine 1 30 5 feasible']);
  const [dry, real] = [await experiment.run(['--dry-run']), await experiment.run()];
  expect([dry.exitCode, dry.stderr]).toEqual([1, real.stderr]);
  expect((await experiment.run(['--dry-run', '--keep-old', 'mine'])).stdout).toContain('3 runs to do,');
});

test('"files" belong to the build, by-products do not, and doctor says what the hash covers', async () => {
  const files = {
    'mine.sh': 'mkdir -p lib/__pycache__; echo $$ > lib/__pycache__/x; . lib/answer.sh',
    'lib/answer.sh': 'echo v 01',
  };
  const experiment = createExperiment({ seeds: [1, 2], solvers: [{ ...MINE, files: ['lib'] }] }, files);
  await runInProcess(experiment);
  expect(experiment.records()).toHaveLength(2);
  rebuild(experiment, 'echo v 10', 'lib/answer.sh');
  await expect(runInProcess(experiment)).rejects.toThrow('The program of mine has changed');
  expect((await torchmsat(['doctor', join(experiment.folder, 'config.json')])).stdout).toContain(
    'Its hash covers mine.sh, lib/answer.sh.',
  );
});

test.each([
  [['sh', '-c', './mine.sh < "$0"'], undefined, 1],
  [['sh', '-c', './mine.sh < "$0"'], ['mine.sh'], 0],
  [['sh', '-c', '"$0" < ./tiny.wcnf', './mine.sh'], undefined, 0],
])('%j with the files %j gets %i warning that its hash misses the program', async (command, files, count) => {
  const { folder } = createExperiment({ solvers: [{ name: 'mine', command, files }] });
  writeFileSync(join(folder, 'mine.sh'), '#!/bin/sh\n', { mode: 0o755 });
  const { warnings } = await loadExperiment(join(folder, 'config.json'));
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('Add "files": ["./mine.sh"]')));
});

test("a built-in solver's hash covers its options and the parser, and no other solver's code", async () => {
  const { build } = await prepareSolver({ name: 'walksat', solver: 'walksat', options: {} }, '.');
  const covers = (path) => build.files.includes(join(root, 'dist', path));
  const paths = [
    'solvers/controls/walksat.js',
    'solvers/options/options.js',
    'formula/read/parser.js',
    'solvers/child.js',
    'solvers/sat/solver.js',
  ];
  expect(paths.map(covers)).toEqual([true, true, true, true, false]);
});

test('a renamed instance is still itself, to resuming and to merge', async () => {
  const experiment = createExperiment({ instances: [{ files: 'set' }] }, { 'set/a.wcnf': WEIGHTED });
  await runInProcess(experiment);
  renameSync(join(experiment.folder, 'set/a.wcnf'), join(experiment.folder, 'set/b.wcnf'));
  expect((await experiment.run(['--dry-run'])).stdout).toContain('0 runs to do (1 done)');
  const [other, merged] = ['other', 'merged'].map((name) => join(experiment.folder, name));
  await runInProcess(experiment, { overrides: { seeds: [2] }, folder: other });
  await torchmsat(['merge', experiment.out, other, '--out', merged]);
  expect(outcomes(experiment.rows(merged))).toEqual([1, 2].map((seed) => `a.wcnf honest ${seed} 30 3 feasible`));
  expect((await torchmsat(['verify', merged])).stdout).toMatch(/^2 costs recomputed/);
});

const STEP = fc.oneof(
  fc.record({ build: fc.constantFrom(...Object.keys(MODELS)) }),
  fc.record({ grows: fc.constantFrom('seeds', 'instances') }),
  {
    weight: 3,
    arbitrary: fc.record({
      flag: fc.constantFrom(undefined, 'redo', 'keep-old', 'keep-old'),
      end: fc.constantFrom(undefined, undefined, 'budget', 'budget', 'kill', 'rebuild'),
      afterRuns: fc.integer({ min: 0, max: 2 }),
    }),
  },
);

function toRedo(flag) {
  return { solvers: flag === 'redo' ? ['mine'] : [], keepOld: flag === 'keep-old' ? ['mine'] : [] };
}

/** The harness as a process, for SIGKILL. It is killed once its solver has started so many times. */
async function killHarness(experiment, { flag, afterRuns }) {
  writeFileSync(join(experiment.folder, 'starts'), '');
  let hasEnded = false;
  const settings = [experiment, { jobs: 2, redo: toRedo(flag) }];
  const harness = execa(process.execPath, [join(root, 'tests/helpers/bare-harness.js'), JSON.stringify(settings)], {
    reject: false,
  });
  void harness.then(() => (hasEnded = true));
  await until(
    () => hasEnded || readFileSync(join(experiment.folder, 'starts')).length > afterRuns,
    'it has got that far',
  );
  harness.kill('SIGKILL');
  const { exitCode, stderr } = await harness;
  if (exitCode) expect(stderr).toContain('The program of mine has changed');
}

/** In this process, which is quicker. A budget's end is an abort. Returns how many runs there were to do. */
async function runHarness(experiment, { flag, end, afterRuns }, onRebuild) {
  const stop = new AbortController();
  let recordCount = 0;
  const onRecord = () => recordCount++ === afterRuns && { budget: () => stop.abort(), rebuild: onRebuild }[end]?.();
  const told = await runInProcess(experiment, { jobs: 2, redo: toRedo(flag), onRecord, signal: stop.signal }).catch(
    (error) => void expect(error.message).toMatch(/^The program of mine has changed/),
  );
  return told?.toDo;
}

test('through any sequence of runs, kills, rebuilds and growth, nothing is lost or doubled, and each record names its build', async () => {
  const reached = new Set();
  const property = fc.asyncProperty(fc.array(STEP, { minLength: 10, maxLength: 14 }), async (steps) => {
    const size = { seeds: 3, instances: 1 };
    const experiment = createExperiment({});
    const costOfBuild = new Map();
    let current;
    const install = (cost) => {
      current = cost;
      rebuild(experiment, `echo >> starts; echo v ${MODELS[cost]}`);
    };
    const seen = new Set();
    for (const [place, step] of [{ build: '3' }, ...steps, { flag: 'keep-old' }].entries()) {
      if (step.grows) size[step.grows]++;
      const files = Array.from({ length: size.instances }, (_, extra) => `i${extra}.wcnf`);
      for (const [extra, name] of files.entries())
        writeFileSync(join(experiment.folder, name), WEIGHTED + 'h 1 2 0\n'.repeat(extra));
      const seeds = Array.from({ length: size.seeds }, (_, seed) => seed);
      writeFileSync(
        join(experiment.folder, 'config.json'),
        JSON.stringify({ limits: [30], seeds, instances: [{ files }], solvers: [MINE] }),
      );
      if (step.build) install(step.build);
      costOfBuild.set((await prepareSolver(MINE, experiment.folder)).build.hash, current);
      if (step.build || step.grows) continue;
      await (step.end === 'kill'
        ? killHarness(experiment, step)
        : runHarness(experiment, step, () => install(current === '3' ? '5' : '3')));
      if (!existsSync(join(experiment.out, 'experiment.json'))) continue;

      const [standing, replaced] = ['records', 'replaced'].map((name) =>
        readRecords(join(experiment.out, `${name}.jsonl`)),
      );
      // A run's command has its own temporary folder in it, and so tells it from every other.
      const ids = [...standing, ...replaced].map(({ command }) => command.at(-1));
      expect(new Set(ids).size).toBe(ids.length);
      expect([...seen].filter((id) => !ids.includes(id))).toEqual([]);
      for (const id of ids) seen.add(id);
      expect(loadRunFolder(experiment.out).records).toHaveLength(standing.length);
      for (const record of [...standing, ...replaced]) {
        const cost = costOfBuild.get(record.programHash);
        const model = join(
          experiment.out,
          replaced.includes(record) ? replacedFolder(record) : '',
          runFilePath('models', record),
        );
        expect([record.trace[0][1], readFileSync(model, 'utf8')]).toEqual([cost, `o ${cost}\nv ${MODELS[cost]}\n`]);
      }
      const names = new Set(standing.map(({ solver }) => solver));
      expect(new Set(standing.map(({ solver, programHash }) => `${solver} ${programHash}`)).size).toBe(names.size);
      reached.add(names.size > 2 ? 'two kept builds' : replaced.length > 0 ? 'replaced runs' : 'plain');
      if (place <= steps.length) continue;
      expect(standing.filter(({ solver, trace }) => solver === 'mine' && trace[0][1] === current)).toHaveLength(
        size.seeds * size.instances,
      );
      expect(readdirSync(join(experiment.out, 'models'))).toHaveLength(standing.length);
    }
  });
  await fc.assert(property, { seed: 29, numRuns: Number(process.env.TRIALS ?? 8), endOnFailure: true });
  expect(reached.size).toBe(3);
}, 600_000);

test('builds A, B, A, B under --keep-old run once each', async () => {
  const experiment = createExperiment({ seeds: [1, 2], solvers: [MINE] });
  const toDo = [];
  for (const cost of [3, 5, 3, 5]) {
    rebuild(experiment, `echo v ${MODELS[cost]}`);
    toDo.push(await runHarness(experiment, { flag: 'keep-old' }));
  }
  expect(toDo).toEqual([2, 2, 0, 0]);
  expect(experiment.records().map(({ solver, trace }) => `${solver.slice(0, 5)} ${trace[0][1]}`)).toEqual([
    'mine@ 3',
    'mine@ 3',
    'mine 5',
    'mine 5',
  ]);
});

test('a --redo that was cut short goes on, and once it is finished it starts afresh', async () => {
  const experiment = createExperiment({ seeds: [1, 2, 3], solvers: [MINE] }, { 'mine.sh': 'echo v 10' });
  const toDo = [];
  for (const step of [{}, { flag: 'redo', end: 'budget', afterRuns: 0 }, { flag: 'redo' }, { flag: 'redo' }])
    toDo.push(await runHarness(experiment, step));
  expect(toDo).toEqual([3, 3, 2, 3]);
});
