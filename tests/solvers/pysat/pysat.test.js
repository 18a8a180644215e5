import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { formatFormula } from '../../../dist/formula/write.js';
import { findProgram } from '../../../dist/harness/process/programs.js';
import { createFolder, linesOf, readCsv, torchmsat } from '../../helpers/cli.js';
import { anyClauses, bruteForce, costOf, toFormula } from '../../helpers/formulas.js';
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
    const input = Buffer.concat([...formatFormula(toFormula(clauses, 6), 'wcnf-old')]);
    const { stdout, exitCode } = await torchmsat(['solve', '-', '--solver', solver], { input });
    const optimum = bruteForce(clauses, 6);
    expect(exitCode).toBe(optimum === undefined ? 20 : 30);
    if (optimum !== undefined) expect(costOf(clauses, [...linesOf(stdout, 'v')[0]].map(Number))).toBe(optimum);
  }
});

test('RC2 returns 2 on small CB, and RC2 and FM have no answer when time runs out', async (context) => {
  await needPysat(context);
  const out = createFolder();
  await torchmsat([
    'reproduce',
    '--families',
    'cb',
    '--indices',
    '1,2,25',
    '--solvers',
    'rc2,fm,lsu',
    '--limits',
    '3',
    '--out',
    out,
  ]);
  const rows = Object.fromEntries(
    readCsv(out, 'results.csv').map(({ instance, solver, cost, status }) => [`${instance} ${solver}`, [cost, status]]),
  );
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
  const out = createFolder();
  const args = [
    'reproduce',
    '--families',
    'php',
    '--indices',
    '2',
    '--solvers',
    'rc2,torchmsat-plus',
    '--limits',
    '30',
    '--out',
    out,
  ];
  const statuses = () => readCsv(out, 'results.csv').map(({ status }) => status);
  const { stderr, exitCode } = await torchmsat(args, {
    env: { PATH: out, TORCHMSAT_CACHE: createFolder(), TORCHMSAT_PYTHON: '' },
  });
  expect(stderr).toMatch(/rc2 is unavailable.*no such Python.*TORCHMSAT_PYTHON/);
  expect([exitCode, statuses()]).toEqual([0, ['unavailable', 'optimal']]);
  await torchmsat(args, { env: { TORCHMSAT_PYTHON: await needPysat(context) } });
  expect(statuses()).toEqual(['optimal', 'optimal']);
});

test("the environment's own pip runs", async (context) => {
  await needPysat(context);
  // pip's own script cannot live in a folder with a name like those of the other tests.
  const cache = mkdtempSync(join(tmpdir(), 'torchmsat-cache-'));
  onTestFinished(() => rmSync(cache, { recursive: true }));
  // A stand-in for Python that makes a real environment, and installs nothing into it.
  const real = findProgram('python3');
  const python = `#!/bin/sh\n"${real}" "$@" && rm "$3/bin/python" && printf '#!/bin/sh\\n' > "$3/bin/python" && chmod +x "$3/bin/python"\n`;
  const bin = createFolder();
  writeFileSync(join(bin, 'python3'), python, { mode: 0o755 });
  await torchmsat(['solve', '-', '--solver', 'rc2'], {
    input: '1 1 0',
    env: { PATH: `${bin}:${process.env.PATH}`, TORCHMSAT_CACHE: cache, TORCHMSAT_PYTHON: '' },
  });
  const [name] = readdirSync(cache).sort();
  expect((await execa(join(cache, name, 'bin', 'pip'), [], { reject: false })).exitCode).toBe(0);
});
