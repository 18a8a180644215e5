import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chooseHeldOut, warnOfSplit } from '../../dist/harness/config/hold-out.js';
import { parseConfig } from '../../dist/harness/config/parse.js';
import { Collector } from '../../dist/harness/run/collector.js';
import { loadRunFolder } from '../../dist/harness/store/folder.js';
import { mergeFolders } from '../../dist/harness/store/merge.js';
import { root } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, createStudy, editFile, outcomesIn, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

const runsOn = (rows, side) => rows.filter((row) => row.side === side).map(({ solver, cost }) => `${solver} ${cost}`);

test("only the tuning side's best setting runs on the held-out side, and --json says so", async () => {
  const study = createStudy();
  const result = JSON.parse((await study.run(['--json'])).stdout);
  expect(runsOn(study.rows(), 'tuning')).toEqual(['honest 3', 'mine[model=11] 8', 'mine[model=01] 5']);
  expect(runsOn(study.rows(), 'held-out')).toEqual(['honest 1', 'mine[model=01] 9']);
  expect(result).toMatchObject({
    finished: true,
    headline: 'anytime',
    answer: expect.stringContaining('1 held-out instance'),
    rankings: { anytime: [{ solver: 'honest', score: 1 }, { solver: 'mine[model=01]', score: 0.2 }, {}] },
    study: {
      grids: [{ name: 'mine', settings: 2, picked: 'mine[model=01]', parameters: { model: '01' } }],
      held_out_families: ['unseen'],
      sides: [{}, { tuning_score: 4 / 6, held_out_score: 0.2 }],
    },
  });
  const manual = readFileSync(join(root, 'docs/reference/json.md'), 'utf8');
  expect(Object.keys({ ...result, ...result.study }).filter((field) => !manual.includes(`\`${field}\``))).toEqual([]);
});

test('a value that is added to a grid runs alone, and may become the pick; one that is removed cannot', async () => {
  const study = createStudy();
  const heldOut = () => outcomesIn(study.out).filter((line) => line.startsWith('unseen/b.wcnf mine'));
  await runInProcess(study);
  editFile(study, 'config.json', '"01"]', '"01","10"]');
  expect(await runInProcess(study)).toMatchObject({ toDo: 1 });
  expect(heldOut()).toEqual(['unseen/b.wcnf mine[model=10] 1 30 1 feasible']);
  expect(loadRunFolder(study.out).manifest.formerPicks).toEqual(['mine[model=01]']);
  editFile(study, 'config.json', ',"10"]', ']');
  expect((await study.run(['--dry-run', '--json'])).stdout).toMatch(/"runs_to_do": 0/);
  await runInProcess(study);
  expect(heldOut()).toEqual(['unseen/b.wcnf mine[model=01] 1 30 9 feasible']);
});

test.each([
  [[], [['mine', 1]]],
  [
    ['--keep-old', 'mine'],
    [
      ['mine', 1],
      [expect.stringMatching(/^mine@\w{6}$/), 2],
    ],
  ],
])('a rebuild with all new values puts no two builds into one grid, with the flags %j', async (flags, expected) => {
  const mine = { name: 'mine', command: ['sh', 'mine.sh', '{model}'], grid: { model: ['11', '01'] } };
  const study = createStudy({ solvers: [mine] });
  writeFileSync(join(study.folder, 'mine.sh'), 'echo v $1');
  await runInProcess(study);
  editFile(study, 'mine.sh', 'v', 'v ');
  editFile(study, 'config.json', '"11","01"', '"10"');
  const result = JSON.parse((await study.run([...flags, '--json'])).stdout);
  expect([result.finished, result.study.grids.map(({ name, settings }) => [name, settings])]).toEqual([true, expected]);
});

test("compare judges a grid's pick on the held-out side, and says of another setting that it was tuned", async () => {
  const study = createStudy();
  await runInProcess(study);
  const compare = async (name) =>
    JSON.parse((await torchmsat(['compare', study.out, '--solvers', `${name},honest`, '--json'])).stdout);
  const [pick, other] = await Promise.all([compare('mine'), compare('mine[model=11]')]);
  expect(pick.answer).toContain('on 1 held-out instance, honest leads mine[model=01] by 0.800');
  expect(other.warnings.at(-1)).toContain('was tuned on these instances');
});

test('a study in shards, merged and resumed, has the rows of a single run', async () => {
  const study = createStudy();
  const [one, two, merged] = ['one', 'two', 'merged'].map((name) => join(study.folder, name));
  await Promise.all([
    runInProcess(study),
    runInProcess(study, { folder: one, shard: { index: 1, count: 2 } }),
    runInProcess(study, { folder: two, shard: { index: 2, count: 2 } }),
  ]);
  await mergeFolders([one, two], merged, () => {});
  expect(await runInProcess(study, { folder: merged })).toMatchObject({ toDo: 1 });
  expect(outcomesIn(merged)).toEqual(outcomesIn(study.out));
});

test("a built-in solver's grid sets its options, and with no held-out side the pick is labelled", async () => {
  const instances = [{ family: 'cb', indices: [6] }];
  const study = createExperiment({
    instances,
    solvers: [
      { solver: 'walksat', grid: { steps: [1, 30] } },
      { solver: 'walksat', name: 'plain', options: { steps: 30 } },
    ],
  });
  const { stdout } = await study.run();
  const [few, many, plain] = study.rows();
  expect([few.steps, many.steps, plain.steps]).toEqual(['1', '30', '']);
  expect([Number(few.cost) > Number(many.cost), many.cost]).toEqual([true, plain.cost]);
  expect(stdout).toContain('[steps=30] (control) (picked on these instances)');
});

test.each([
  [
    'an unused parameter',
    script('a', 'true', { grid: { noise: [1] } }),
    /grid.noise: expected \{noise\} in the command/,
  ],
  ['an unknown placeholder', script('a', '{x} {nosie}', { grid: { x: [1] } }), /got \{nosie\}/],
  ['a placeholder of the harness', script('a', 'true', { grid: { seed: [1] } }), /the harness fills in \{seed\}/],
  ['an unknown option', { solver: 'walksat', grid: { stesp: [1] } }, /stesp/],
  [
    'too many settings',
    script('a', '{x}{y}', { grid: { x: [...Array(50).keys()], y: [...Array(21).keys()] } }),
    /at most 1,000 settings, got 1,050/,
  ],
  ['a pattern with no group', script('a', 'true', { collect: { flips: 'flips' } }), /collect.flips: .*group/],
  ['a backreference', script('a', 'true', { collect: { flips: '(a)\\1' } }), /collect.flips: /],
])('%s is refused', async (_, solver, cause) => {
  await expect(runInProcess(createExperiment({ solvers: [solver] }))).rejects.toThrow(cause);
});

test('a share holds out about that many families, and each keeps its side when others are added', () => {
  const instances = Array.from({ length: 1000 }, (_, place) => ({ family: `family ${place}` }));
  const heldOut = chooseHeldOut(0.3, instances, false);
  expect(Math.abs(heldOut.length - 300)).toBeLessThan(45);
  const some = instances.slice(500).reverse();
  expect(chooseHeldOut(0.3, some, false).reverse()).toEqual(heldOut.filter((name) => name.slice(7) >= 500));
  expect(chooseHeldOut({ share: 0.3, seed: 2 }, instances, false)).not.toEqual(heldOut);
});

test.each([
  [['a'], 'a', 'bc', /none of the chosen instances is held out/],
  [['a'], 'a', 'a', /pick no setting/],
  [0.3, 'abc', 'abcd', /drew 3 of the 4 families/],
  [{ share: 0.3 }, 'a', 'abcd', /^$/],
])('holdOut %j, which holds out %s of %s, warns %s', (holdOut, heldOut, families, warning) => {
  const instances = [...families].map((family) => ({ family }));
  expect(warnOfSplit(holdOut, [...heldOut], instances).join()).toMatch(warning);
});

test('a pattern with a single backslash is told to double it', () => {
  expect(() => parseConfig('a.json', '{ "flips": "(\\d+)" }')).toThrow('Write each backslash twice');
});

test("a solver's statistics become columns and means", async () => {
  const body = 'echo c flips 1; echo v 10; printf "c flips $2,000\\r\\n"; echo conflicts: 2.5e1 >&2';
  const collect = { flips: '^c flips (\\S+)$', conflicts: 'conflicts: (.*)', cost: 'never (\\d+)' };
  const experiment = createExperiment({ seeds: [1, 2], solvers: [script('mine', body, { collect })] });
  const { statistics } = JSON.parse((await experiment.run(['--json'])).stdout);
  expect(experiment.rows()[1]).toMatchObject({ cost: '3', flips: '2000', conflicts: '25', collect_cost: '' });
  expect(statistics.map(({ statistic, mean }) => [statistic, mean])).toEqual([
    ['flips', 1500],
    ['conflicts', 25],
  ]);
});

test('a pattern that would take ages by backtracking gets its answer', async () => {
  const collector = new Collector({ slow: '^(?:a+)+(\\d)$' });
  for (const line of ['aa7', `${'a'.repeat(100_000)}!`]) collector.addStdoutLine(line, 1);
  expect((await collector.read()).statistics).toEqual({ slow: 7 });
});

test('a statistic that is printed many times becomes a bounded series, with its first and last value', async () => {
  const collector = new Collector({ loss: 'loss (\\S+)', step: 'epoch (\\d+)', once: 'size (\\d+)' });
  collector.addStdoutLine('c size 7', 0);
  for (let epoch = 1; epoch <= 50_000; epoch++) collector.addStdoutLine(`c epoch ${epoch} loss ${2 * epoch}`, epoch);
  const { series } = await collector.read();
  expect(Object.keys(series)).toEqual(['loss']);
  expect(series.loss.length).toBeGreaterThan(50);
  expect(series.loss.length).toBeLessThanOrEqual(100);
  expect([series.loss[0][2], series.loss.at(-1)[2]]).toEqual([1, 50_000]);
  expect(series.loss).toEqual(series.loss.map(([, , step]) => [2 * step, step, step]));
});
