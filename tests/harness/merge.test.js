import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadContents } from '../../dist/harness/store/folder.js';
import { mergeFolders } from '../../dist/harness/store/merge.js';
import { readCsv, readRecords } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, editFile, HONEST, outcomes, outcomesIn, script, WEIGHTED } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

const foldersIn = ({ folder }, ...names) => names.map((name) => join(folder, name));

test('shards merge into the rows of one run, and a folder does not lose a limit to a merge', async () => {
  const experiment = createExperiment({ seeds: [1, 2], solvers: [HONEST, script('other', 'echo v 01'), 'torchmsat'] });
  const [a, b, whole, merged, longer] = foldersIn(experiment, 'a', 'b', 'whole', 'merged', 'longer');
  await Promise.all([
    experiment.run(['--shard', '1/2', '--out', a]).then(({ stdout }) => expect(stdout).toContain('Unfinished: 3 of 6')),
    runInProcess(experiment, { folder: b, shard: { index: 2, count: 2 }, overrides: { memoryLimitMb: 500 } }),
    runInProcess(experiment, { folder: whole }),
    runInProcess(experiment, { folder: longer, overrides: { limits: [40] } }),
  ]);
  await mergeFolders([a, b, a], merged, () => {});
  expect(outcomesIn(merged)).toEqual(outcomesIn(whole));
  expect(new Set(readRecords(merged).flatMap(({ memoryLimitMb }) => memoryLimitMb ?? [])).size).toBe(1);
  await expect(mergeFolders([merged], longer, () => {})).rejects.toThrow('would lose its results at 40 s');
});

test('two builds stay two solvers, and of two records of one run the second is kept aside', async () => {
  const mine = { name: 'mine', command: ['sh', 'mine.sh'] };
  const experiment = createExperiment({ solvers: [mine, HONEST] }, { 'mine.sh': 'echo v 01' });
  const [before, after, both] = foldersIn(experiment, 'before', 'after', 'both');
  await runInProcess(experiment, { folder: before });
  editFile(experiment, 'mine.sh', '01', '10');
  await runInProcess(experiment, { folder: after });
  expect((await torchmsat(['merge', before, after, '--out', both])).stderr).toMatch(/different versions of mine/);
  expect(outcomesIn(both).sort()).toEqual([
    'tiny.wcnf honest 1 30 3 feasible',
    'tiny.wcnf mine 1 30 3 feasible',
    expect.stringMatching(/^tiny.wcnf mine@\w{6} 1 30 5 feasible$/),
  ]);
  expect(loadContents(both).replaced).toMatchObject([
    { id: readRecords(after).find((one) => one.solver === 'honest').id },
  ]);
  expect((await torchmsat(['verify', both])).stdout).toMatch(/^3 costs recomputed/);
});

test('a renamed instance is still itself', async () => {
  const experiment = createExperiment({ instances: [{ files: 'set' }] }, { 'set/a.wcnf': WEIGHTED });
  await runInProcess(experiment);
  renameSync(join(experiment.folder, 'set/a.wcnf'), join(experiment.folder, 'set/b.wcnf'));
  const [other, merged] = foldersIn(experiment, 'other', 'merged');
  await runInProcess(experiment, { overrides: { seeds: [2] }, folder: other });
  await mergeFolders([experiment.out, other], merged, () => {});
  expect(outcomesIn(merged)).toEqual([1, 2].map((seed) => `a.wcnf honest ${seed} 30 3 feasible`));
  expect((await torchmsat(['verify', merged])).stdout).toMatch(/^2 costs recomputed/);
});

test('merge and compare use the limits that both folders can answer for', async () => {
  const improving = script('improving', 'echo v 01; sleep 3; echo v 10');
  const experiment = createExperiment({
    solvers: [improving, HONEST, script('at-end', 'echo v 11', { models: 'at-end' })],
  });
  const [long, short, atEnd, merged] = ['long', 'short', 'at-end', 'merged'].map((name) =>
    join(experiment.folder, name),
  );
  const run = (solver, limits, folder) =>
    runInProcess(experiment, { overrides: { solvers: [solver], limits }, folder });
  await Promise.all([run('improving', [10], long), run('honest', [2, 10], short), run('at-end', [2], atEnd)]);
  await torchmsat(['merge', long, short, '--out', merged]);
  expect(experiment.rows(merged).map(({ limit_s, cost }) => `${limit_s} ${cost}`)).toEqual([
    '2 5',
    '10 3',
    '2 3',
    '10 3',
  ]);
  const cut = join(experiment.folder, 'cut');
  expect((await torchmsat(['merge', long, atEnd, '--out', cut])).stderr).toContain(
    'Not every folder can answer for 10 s',
  );
  expect(outcomes(experiment.rows(cut))).toEqual([
    'tiny.wcnf improving 1 2 5 feasible',
    'tiny.wcnf at-end 1 2 8 feasible',
  ]);
  // The first solver's model is of a cost that it did not have by then.
  expect(readdirSync(join(cut, 'models'))).toEqual([expect.stringContaining('at-end')]);
  expect((await torchmsat(['compare', long, atEnd])).stdout).toMatch(
    /At 2 s, on 1 instance, improving leads at-end.*tiny.wcnf +2 s +5 +8/s,
  );
  expect((await torchmsat(['compare', merged, '--solvers', 'honest,improving'])).stdout).toMatch(
    /At 10 s.* tie on every instance/,
  );
});

test('report --best-known rescores, and lists a better cost with its model', async () => {
  const experiment = createExperiment({}, { 'lower.csv': 'tiny.wcnf,1\n', 'higher.csv': 'tiny.wcnf.xz,4\n' });
  await runInProcess(experiment);
  const rescored = join(experiment.folder, 'rescored');
  const table = async (name, id) => {
    await torchmsat(['report', experiment.out, '--best-known', join(experiment.folder, name), '--out', rescored]);
    return readCsv(rescored, `report/tables/${id}.csv`)[0];
  };
  expect((await table('lower.csv', 'score')).score).toBe('0.5');
  const { cost, model } = await table('higher.csv', 'new-best');
  expect((await torchmsat(['verify', join(experiment.folder, 'tiny.wcnf'), join(experiment.out, model)])).stdout).toBe(
    `valid: cost ${cost}`,
  );
  await torchmsat(['report', experiment.out, '--out', rescored]);
  expect(existsSync(join(rescored, 'report/tables/new-best.csv'))).toBe(false);
});
