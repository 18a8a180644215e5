import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadReport } from '../../dist/cli/terminal/present.js';
import { runFilePath } from '../../dist/harness/store/file-names.js';
import { loadContents } from '../../dist/harness/store/folder.js';
import { replacedFolder } from '../../dist/harness/store/rearrange.js';
import { toJson } from '../../dist/reports/json.js';
import { createFolder, readCsv, root } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, editFile, HONEST, outcomesIn, script, WEIGHTED } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

const MINE = { name: 'mine', command: ['sh', 'mine.sh'] };

const oneOf = (...values) => fc.constantFrom(...values);
const someOf = (...values) => fc.subarray(values, { minLength: 1 });
/** By file name, a weight that makes the formula. Equal weights make twins, and a weight that moves is a renamed file. */
const files = (family) => fc.dictionary(oneOf(`${family}/a`, `${family}/b`), oneOf(1, 4, 9), { minKeys: 1 });
const CHANGE = fc.oneof(
  fc.record({ seen: files('seen') }),
  fc.record({ unseen: files('unseen') }),
  fc.record({ rivals: fc.subarray(['honest', 'other']) }),
  fc.record({ values: someOf('01', '10', '11') }),
  fc.record({ build: oneOf('echo v $1', 'echo v $(echo $1 | rev)', 'echo v 01') }),
  fc.record({ model: oneOf('01', '11') }),
  fc.record({ seeds: someOf(1, 2) }),
  fc.record({ limits: someOf(20, 30) }),
  fc.record({ holdOut: oneOf(undefined, ['unseen']) }),
);
const STEP = fc.record({
  changes: fc.array(CHANGE, { maxLength: 2 }),
  jobs: oneOf(1, 2),
  redo: oneOf([], [], [], ['mine']),
  end: oneOf(undefined, undefined, undefined, 'abort', 'abort', 'kill'),
  afterRuns: fc.integer({ min: 0, max: 2 }),
});
const START = {
  seen: { 'seen/a': 1 },
  unseen: { 'unseen/a': 9 },
  rivals: ['honest'],
  values: ['01', '10'],
  build: 'echo v $1',
  model: '01',
  seeds: [1],
  limits: [30],
};

function writeState({ folder }, { seen, unseen, rivals, values, build, model, seeds, limits, holdOut }) {
  for (const family of ['seen', 'unseen']) {
    rmSync(join(folder, family), { recursive: true, force: true });
    mkdirSync(join(folder, family));
  }
  for (const [name, weight] of Object.entries({ ...seen, ...unseen }))
    writeFileSync(join(folder, `${name}.wcnf`), `h 1 2 0\n${weight} -1 0\n5 -2 0\n`);
  writeFileSync(join(folder, 'mine.sh'), build);
  const other = script('other', 'echo v $MODEL', { env: { MODEL: model } });
  const mine = { name: 'mine', command: ['sh', 'mine.sh', '{model}'], grid: { model: values } };
  const solvers = [...[script('honest', 'echo v 10'), other].filter(({ name }) => rivals.includes(name)), mine];
  const config = { limits, seeds, holdOut, instances: [{ files: '*seen/*.wcnf' }], solvers };
  writeFileSync(join(folder, 'config.json'), JSON.stringify(config));
}

async function runStep(experiment, { jobs, redo, end, afterRuns }) {
  const settings = { jobs, redo: { solvers: redo } };
  const stop = new AbortController();
  let recordCount = 0;
  const onRecord = () => end === 'abort' && recordCount++ === afterRuns && stop.abort();
  if (end !== 'kill') return runInProcess(experiment, { ...settings, onRecord, signal: stop.signal });
  const program = join(root, 'tests/helpers/bare-harness.js');
  await execa(process.execPath, [program, JSON.stringify([experiment, settings, afterRuns])], { reject: false });
}

/** Only the warning that a former pick has seen the held-out side tells of the folder's past. */
function readReport(folder) {
  const { warnings, exhibits, ...report } = toJson(loadReport(folder));
  report.tables = exhibits.filter(({ path }) => path.startsWith('tables/'));
  return [outcomesIn(folder), report, warnings.filter((text) => !text.includes('no longer a fair test'))];
}

test('after any changes and interruptions, the report is that of a fresh run, and no record is ever lost', async () => {
  const reached = new Set();
  const property = fc.asyncProperty(fc.array(STEP, { minLength: 5, maxLength: 7 }), async (steps) => {
    const experiment = createExperiment({});
    const costs = new Map();
    let state = START;
    let replacedBefore = [];
    for (const [place, step] of [...steps, { changes: [], jobs: 2 }].entries()) {
      state = Object.assign({}, state, ...step.changes);
      writeState(experiment, state);
      await runStep(experiment, step);
      const { records, replaced } = loadContents(experiment.out);
      const ids = [...records, ...replaced].map(({ id }) => id);
      expect([...costs.keys()].filter((id) => !ids.includes(id))).toEqual([]);
      for (const record of [...records, ...replaced]) {
        const folder = records.includes(record) ? experiment.out : replacedFolder(experiment.out, record);
        costs.set(record.id, costs.get(record.id) ?? record.trace[0][1]);
        expect(readFileSync(join(folder, runFilePath('models', record)), 'utf8')).toMatch(
          `o ${costs.get(record.id)}\n`,
        );
      }
      if (replaced.length > 0) reached.add('set aside');
      if (records.some(({ id }) => replacedBefore.includes(id))) reached.add('came back');
      replacedBefore = replaced.map(({ id }) => id);
      if (step.end || (place < steps.length && place % 3 !== 2)) continue;
      const fresh = join(experiment.folder, `fresh-${place}`);
      await runInProcess(experiment, { folder: fresh, jobs: 2 });
      expect(readReport(experiment.out)).toEqual(readReport(fresh));
      expect(readdirSync(join(experiment.out, 'models')).sort()).toEqual(readdirSync(join(fresh, 'models')).sort());
    }
  });
  await fc.assert(property, { seed: 38, numRuns: Number(process.env.TRIALS ?? 5), endOnFailure: true });
  expect(reached.size).toBe(2);
}, 3_600_000);

test('the same command follows an edited config in the same folder, and runs only what is new', async () => {
  const cwd = createFolder({ 'a/x.wcnf': WEIGHTED, 'b/y.wcnf': `${WEIGHTED}1 1 0\n` });
  const counting = (name) => script(name, 'echo >> starts; echo v 10');
  const run = async (files, names, ...flags) => {
    writeFileSync(
      join(cwd, 'mine.json'),
      JSON.stringify({ limits: [30], instances: [{ files }], solvers: names.map(counting) }),
    );
    const { stderr } = await torchmsat(['run', 'mine.json', ...flags], { cwd });
    const [folder, ...others] = readdirSync(join(cwd, 'results/runs'));
    expect(others).toEqual([]);
    return { stderr, instances: readCsv(cwd, 'results/runs', folder, 'results.csv').map(({ instance }) => instance) };
  };
  await run(['a'], ['one']);
  const grown = await run(['a', 'b'], ['one', 'two'], '--seeds', '1,2');
  expect(grown.stderr).toContain('1 run already done, 7 to do');
  expect(grown.instances).toEqual([...Array(4).fill('a/x.wcnf'), ...Array(4).fill('b/y.wcnf')]);
  const shrunk = await run(['b'], ['two'], '--seeds', '1,2');
  expect(shrunk.stderr).toContain('6 run(s) no longer count');
  expect(shrunk.instances).toEqual(['y.wcnf', 'y.wcnf']);
  expect(readFileSync(join(cwd, 'starts'), 'utf8')).toHaveLength(8);
});

test('a flag that chooses some runs leaves the rest of the config in the report, as long as those are up to date', async () => {
  const experiment = createExperiment({ seeds: [1, 2], solvers: [HONEST, MINE] }, { 'mine.sh': 'echo v 01' });
  await runInProcess(experiment);
  const overrides = { solvers: ['honest'], seeds: [2] };
  expect(await runInProcess(experiment, { overrides, redo: {} })).toMatchObject({ toDo: 0, done: 1 });
  expect(outcomesIn(experiment.out)).toHaveLength(4);
  editFile(experiment, 'mine.sh', '01', '11');
  expect((await runInProcess(experiment, { overrides })).notices).toContain('the program of mine has changed');
  expect(experiment.records().map(({ solver }) => solver)).toEqual(['honest', 'honest']);
});

test('a renamed solver keeps its runs, and so does a streamed one when a shorter limit comes or goes', async () => {
  const experiment = createExperiment({ limits: [20, 30] });
  await runInProcess(experiment);
  editFile(experiment, 'config.json', 'honest', 'renamed');
  editFile(experiment, 'config.json', '[20,', '[10,');
  expect(await runInProcess(experiment)).toMatchObject({ toDo: 0 });
  expect(outcomesIn(experiment.out)).toEqual([10, 30].map((limit) => `tiny.wcnf renamed 1 ${limit} 3 feasible`));
  expect(await runInProcess(experiment, { redo: { solvers: ['renamed'] } })).toMatchObject({ toDo: 1 });
});

test('a CNF and a WCNF with the same lines are two formulas', async () => {
  const lines = '3 1 0\n3 -1 0\n1 3 0\n';
  const experiment = createExperiment(
    { instances: [{ files: 'a.txt' }], solvers: [script('mine', 'echo v 101')] },
    { 'a.txt': `p cnf 3 3\n${lines}` },
  );
  await runInProcess(experiment);
  editFile(experiment, 'a.txt', 'p cnf', 'p wcnf');
  await runInProcess(experiment);
  expect(outcomesIn(experiment.out)).toEqual(['a.txt mine 1 30 3 feasible']);
});

test('runs that were ended at the optimum are done again once proofs are ranked', async () => {
  const prover = script('prover', 'echo v 10; sleep 0.4; echo s OPTIMUM FOUND');
  const bestKnown = { 'tiny.wcnf': { cost: 3, proven: true } };
  const experiment = createExperiment({ instances: [{ files: 'tiny.wcnf', bestKnown }], solvers: [prover] });
  await runInProcess(experiment);
  expect(experiment.records()).toMatchObject([{ stoppedAtOptimum: true }]);
  editFile(experiment, 'config.json', '{', '{"ranking":"exact",');
  await runInProcess(experiment);
  expect(experiment.records()).toMatchObject([{ claim: 'OPTIMUM FOUND' }]);
});

test('a folder has one memory limit, and a new limit repeats only the runs that it would have changed', async () => {
  const greedy = {
    name: 'greedy',
    command: [process.execPath, '-e', 'Buffer.alloc(1e8, 1); setTimeout(() => console.log("v 10"), 300)'],
  };
  const experiment = createExperiment({ solvers: [HONEST, greedy] });
  const limits = () => [...new Set(experiment.records().map(({ memoryLimitMb }) => memoryLimitMb))];
  await runInProcess(experiment, { jobs: 1, overrides: { solvers: ['honest'] } });
  const first = limits();
  await runInProcess(experiment, { jobs: 2 });
  expect(limits()).toEqual(first);
  const recordOf = (name) => experiment.records().find(({ solver }) => solver === name);
  // A run that a busy machine has disturbed is repeated, whatever the limit.
  const [honestBefore, greedyBefore] = ['honest', 'greedy']
    .map(recordOf)
    .map(({ id, disturbed }) => (disturbed ? {} : { id }));
  await runInProcess(experiment, { overrides: { memoryLimitMb: 60 } });
  expect([limits(), recordOf('honest'), recordOf('greedy').status]).toMatchObject([[60], honestBefore, 'memory-out']);
  await runInProcess(experiment);
  expect([limits(), recordOf('honest'), recordOf('greedy')]).toMatchObject([first, honestBefore, greedyBefore]);
});

test('hours of runs are not done again without consent, and the folder stays as it was until then', async () => {
  const experiment = createExperiment({ limits: ['2h'], solvers: [MINE] }, { 'mine.sh': 'echo v 01' });
  await runInProcess(experiment);
  editFile(experiment, 'out/records.jsonl', /"wallSeconds":[\d.]+/, '"wallSeconds":7200');
  const before = experiment.records();
  editFile(experiment, 'mine.sh', '01', '10');
  for (const flags of [[], ['--dry-run']]) {
    expect(await experiment.run(flags)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/program of mine has changed.*2.0 hours.*--yes.*--keep-old mine.*--redo mine/s),
    });
  }
  expect(experiment.records()).toEqual(before);
  await experiment.run(['--yes']);
  expect(outcomesIn(experiment.out)).toEqual(['tiny.wcnf mine 1 7200 3 feasible']);
});

test("a run folder's names never take the place of a user's files", async () => {
  const experiment = createExperiment(
    {},
    { 'out/slurm/settings.json': '{}', 'out/slurm/a.jsonl': 'mine', 'other/replaced.jsonl': 'mine' },
  );
  await runInProcess(experiment);
  expect(readdirSync(join(experiment.out, 'slurm'))).toEqual(['a.jsonl', 'settings.json']);
  const folder = join(experiment.folder, 'other');
  await expect(runInProcess(experiment, { folder })).rejects.toThrow('holds a replaced.jsonl');
  expect(existsSync(join(folder, 'experiment.json'))).toBe(false);
});
