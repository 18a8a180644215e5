import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createFolder, readCsv } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, outcomes, script } from '../helpers/experiments.js';

const RIGHT = script('right', 'echo o 3; echo s OPTIMUM FOUND; echo v 10');
const WEAK = script('weak', 'echo v 01');
const table = (cost, proven = 'no') => `file,best_known,proven_optimal\ntiny.wcnf,${cost},${proven}\n`;
const judged = (folder) => ({
  rows: readCsv(folder, 'results.csv').map(({ solver, cost, status, refuted, doubted }) => [
    solver,
    cost,
    status,
    refuted,
    doubted,
  ]),
  scores: readCsv(folder, 'report/tables/ranking.csv').map(({ solver, score, proved }) => [solver, score, proved]),
});

function create(solvers, listed, config = {}) {
  const instances = [{ files: 'tiny.wcnf', bestKnown: 'best.csv' }];
  const experiment = createExperiment({ solvers, instances, ...config }, { 'best.csv': listed });
  return { ...experiment, table: join(experiment.folder, 'best.csv') };
}

test('a listed cost that is too low raises a doubt, voids no cost, and is gone once it is mended', async () => {
  const [typo, fresh] = [create([RIGHT, WEAK], table(2)), create([RIGHT, WEAK], table(3))];
  const [{ stdout }] = await Promise.all([typo.run(), fresh.run()]);
  expect(stdout).toContain('is in doubt: it says that 3 is the optimum, but a cost of 2 is listed');
  expect(judged(typo.out).scores[0]).toEqual(['right', '0.75', '0']);
  const rescored = createFolder();
  await torchmsat(['report', fresh.out, '--best-known', typo.table, '--out', rescored]);
  expect(judged(rescored)).toEqual(judged(typo.out));
  writeFileSync(typo.table, table(3));
  expect((await typo.run()).stderr).toContain('2 runs already done, 0 to do');
  expect(judged(typo.out)).toEqual(judged(fresh.out));
});

test('a run that a wrong optimum ended is done again, and only then is it said to have been ended', async () => {
  const improving = script('improving', 'echo o 5; echo v 01; sleep 1; echo o 3; echo v 10');
  const experiment = create([improving, WEAK], table(5, 'yes'));
  expect((await experiment.run()).stdout).toContain('ended at a known optimum');
  expect(experiment.records().map(({ status }) => status)).toEqual(['feasible', 'feasible']);
  writeFileSync(experiment.table, table(3, 'yes'));
  const config = join(experiment.folder, 'config.json');
  writeFileSync(config, JSON.stringify({ ...JSON.parse(readFileSync(config, 'utf8')), stopAtOptimum: false }));
  expect((await experiment.run()).stdout).not.toContain('ended at a known optimum');
  expect(outcomes(experiment.rows())[0]).toBe('tiny.wcnf improving 1 30 3 optimal');
});

test('a record that an older release voided for a listed cost is judged afresh', async () => {
  const experiment = create([RIGHT, WEAK], table(3));
  await experiment.run();
  const before = judged(experiment.out);
  const voided = {
    status: 'invalid',
    trace: [],
    claimSeconds: undefined,
    detail: 'the solver claims that 3 is the optimum, but cost 2 is known',
  };
  const lines = experiment
    .records()
    .map(({ id, formula, entryHash, invocation, ...record }) =>
      JSON.stringify({ ...record, ...(record.solver === 'right' && voided) }),
    );
  writeFileSync(join(experiment.out, 'records.jsonl'), `${lines.join('\n')}\n`);
  const manifest = join(experiment.out, 'experiment.json');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(/"formatVersion": \d+/, '"formatVersion": 3'));
  await torchmsat(['report', experiment.out]);
  expect(judged(experiment.out)).toEqual(before);
});
