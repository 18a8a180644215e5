import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { finalCost } from '../../../dist/harness/experiment/record.js';
import { findProgram } from '../../../dist/harness/process/programs.js';
import { withDefaults } from '../../../dist/solvers/options/options.js';
import { runSearch } from '../../../dist/solvers/run-search.js';
import { createFolder, linesOf, startTorchmsat } from '../../helpers/cli.js';
import { createExperiment } from '../../helpers/experiments.js';
import { anyClauses, bruteForce, costOf, toFormula } from '../../helpers/formulas.js';
import { runInProcess } from '../../helpers/in-process.js';
import { needPysat } from '../../helpers/needs.js';

test.for(['rc2', 'fm', 'lsu'])('%s agrees with brute force', async (solver, context) => {
  await needPysat(context);
  const edgeCases = [
    [],
    [{ literals: [], weight: 'hard' }],
    [{ literals: [], weight: 1n }],
    [
      { literals: [1], weight: 'hard' },
      { literals: [-1], weight: 'hard' },
    ],
  ];
  for (const sample of [...edgeCases, ...fc.sample(anyClauses(6), { seed: 5, numRuns: 4 })]) {
    const clauses = sample.map(({ literals, weight }) => ({
      literals,
      weight: solver === 'lsu' && weight !== 'hard' ? weight % 2n : weight,
    }));
    const { stoppedBy, best } = await runSearch(solver, toFormula(clauses, 6), withDefaults({}), {});
    const optimum = bruteForce(clauses, 6);
    expect(stoppedBy).toBe(optimum === undefined ? 'unsatisfiable' : 'optimum');
    expect(best && costOf(clauses, best.model)).toBe(optimum);
  }
});

test("solve prints PySAT's answer in the protocol", async (context) => {
  await needPysat(context);
  const { stdout, exitCode } = await startTorchmsat(['solve', '-', '--solver', 'rc2'], {
    input: 'h 1 2 0\n3 -1 0\n5 -2 0\n',
  });
  expect([exitCode, linesOf(stdout, 'o'), linesOf(stdout, 'v')]).toEqual([30, ['3'], ['10']]);
});

test('RC2 returns 2 on small CB, and RC2 and FM have no answer when time runs out', async (context) => {
  await needPysat(context);
  const rows = {};
  for (const [indices, solvers, limit] of [
    [[1, 2], ['rc2', 'fm'], 60],
    [[25], ['rc2', 'fm'], 1],
    [[25], ['lsu'], 3],
  ]) {
    const experiment = createExperiment({ instances: [{ family: 'cb', indices }], solvers, limits: [limit] });
    await runInProcess(experiment, { jobs: 2 });
    for (const record of experiment.records())
      rows[`${record.instance} ${record.solver}`] = [String(finalCost(record) ?? ''), record.status];
  }
  expect(rows).toMatchObject({
    'cb-1 rc2': ['2', 'optimal'],
    'cb-2 rc2': ['2', 'optimal'],
    'cb-2 fm': ['2', 'optimal'],
    'cb-25 rc2': ['', 'no-answer'],
    'cb-25 fm': ['', 'no-answer'],
    'cb-25 lsu': [expect.stringMatching(/^\d+$/), expect.stringMatching(/feasible|optimal/)],
  });
});

test('without Python the others run, and the missing runs are done once it is there', async (context) => {
  const experiment = createExperiment({
    instances: [{ family: 'php', indices: [2] }],
    solvers: ['rc2', 'torchmsat-plus'],
  });
  const statuses = () => Object.fromEntries(experiment.records().map(({ solver, status }) => [solver, status]));
  const python = await needPysat(context);
  vi.stubEnv('PATH', experiment.folder).stubEnv('TORCHMSAT_CACHE', createFolder()).stubEnv('TORCHMSAT_PYTHON', '');
  expect((await runInProcess(experiment)).notices).toMatch(/rc2 is unavailable.*no such Python.*TORCHMSAT_PYTHON/);
  expect(statuses()).toEqual({ rc2: 'unavailable', 'torchmsat-plus': 'optimal' });
  vi.unstubAllEnvs().stubEnv('TORCHMSAT_PYTHON', python);
  await runInProcess(experiment);
  expect(statuses()).toEqual({ rc2: 'optimal', 'torchmsat-plus': 'optimal' });
});

test("the environment's own pip runs", async () => {
  // pip's own script cannot live in a folder with a name like those of the other tests.
  const cache = mkdtempSync(join(tmpdir(), 'torchmsat-cache-'));
  onTestFinished(() => rmSync(cache, { recursive: true }));
  // A stand-in for "python3 -m venv FOLDER". As in a real environment, pip names its Python by the whole path.
  const python = `#!/bin/sh\nmkdir "$3/bin" && cd "$3/bin" && ln -s "${findProgram('true')}" python && echo "#!$3/bin/python" > pip && chmod +x pip\n`;
  const bin = createFolder();
  writeFileSync(join(bin, 'python3'), python, { mode: 0o755 });
  await startTorchmsat(['solve', '-', '--solver', 'rc2'], {
    input: '1 1 0',
    env: { PATH: `${bin}:${process.env.PATH}`, TORCHMSAT_CACHE: cache, TORCHMSAT_PYTHON: '' },
  });
  const [name] = readdirSync(cache).sort();
  expect((await execa(join(cache, name, 'bin', 'pip'), [], { reject: false })).exitCode).toBe(0);
});
