import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatFormula } from '../../dist/formula/write.js';
import { generate } from '../../dist/index.js';
import { createFile, createFolder, linesOf, startTorchmsat } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { WEIGHTED } from '../helpers/experiments.js';

const generated = (family, index) =>
  createFile('instance.cnf', Buffer.concat([...formatFormula(generate(family, index), 'cnf')]));

test.each([
  ['', 30, 'OPTIMUM FOUND', '0'],
  ['p cnf 3 0\n', 30, 'OPTIMUM FOUND', '0'],
  ['h 0\n1 1 0\n', 20, 'UNSATISFIABLE', undefined],
  ['7 0\n0 1 0\n0 -1 0\n4 2 -2 0\n', 30, 'OPTIMUM FOUND', '7'],
  ['1152921504606846976 1 0\n1152921504606846977 -1 0\n', 30, 'OPTIMUM FOUND', '1152921504606846976'],
  ['p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n', 30, 'OPTIMUM FOUND', '1'],
])('answers %j with exit code %i', async (input, code, verdict, cost) => {
  const { stdout, exitCode } = await startTorchmsat(['solve', '-', '--steps', '1000'], { input });
  expect([exitCode, linesOf(stdout, 's'), linesOf(stdout, 'o').at(-1)]).toEqual([code, [verdict], cost]);
  expect(stdout).toMatch(/\nc steps \d+\nc search-seconds [\d.]+$/);
});

test.each(['torchmsat', 'torchmsat-dense'])('%s takes formulas with nothing to search', async (solver) => {
  for (const [input, cost] of [
    ['p cnf 0 0\n', '0'],
    ['p cnf 2 2\n0\n1 -1 0\n', '1'],
  ]) {
    const { stdout, exitCode } = await startTorchmsat(['solve', '-', '--solver', solver], { input });
    expect([exitCode, linesOf(stdout, 'o')]).toEqual([30, [cost]]);
  }
});

test.each(['torchmsat', 'torchmsat-plus'])(
  '%s gives the same output for the same seed and steps, and it verifies',
  async (solver) => {
    const file = generated('cb', 12);
    const output = async (seed) =>
      (await startTorchmsat(['solve', file, '--solver', solver, '--steps', '30000', '--seed', seed])).stdout.replace(
        /seconds .*/,
        '',
      );
    const [first, again, other] = await Promise.all(['1', '1', '2'].map(output));
    expect(again).toBe(first);
    expect(other).not.toBe(first);
    expect(await torchmsat(['verify', file, '-'], { input: first })).toMatchObject({
      exitCode: 0,
      stdout: `valid: cost ${linesOf(first, 'o').at(-1)}`,
    });
  },
);

test.each([
  ['SIGTERM', 'torchmsat'],
  ['SIGINT', 'torchmsat-plus'],
])('on %s, %s prints its best model', async (signal, solver) => {
  const file = generated('cb', 30);
  const child = startTorchmsat(['solve', file, '--solver', solver, '--time-limit', 'Infinity']);
  child.stdout.once('data', () => child.kill(signal));
  const { stdout, exitCode } = await child;
  expect([exitCode, linesOf(stdout, 'c')[0]]).toEqual([10, 'stopped-by aborted']);
  expect((await torchmsat(['verify', file, '-'], { input: stdout })).exitCode).toBe(0);
});

test('the time limit holds while the input is still open', async () => {
  expect(await startTorchmsat(['solve', '-', '--time-limit', '0.5'])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('s UNKNOWN'),
  });
});

test('solvers decline what they cannot take', async () => {
  const refusal = async (solver, input) => (await startTorchmsat(['solve', '-', '--solver', solver], { input })).stderr;
  expect(await refusal('torchmsat', WEIGHTED)).toMatch(
    /^error: torchmsat takes only .* has weights and hard clauses; use torchmsat-hybrid.$/,
  );
  expect(await refusal('torchmsat', 'p cnf 100000000 1\n1 0\n')).toMatch(/cannot hold this formula/);
  expect(await refusal('lsu', WEIGHTED)).toMatch(/lsu does not support weights/);
  expect(await refusal('torchmsat-dense', `p cnf 100000 9000\n${'1 0\n'.repeat(9000)}`)).toMatch(
    /needs 3.4 GiB of memory/,
  );
});

test('solve and verify refuse a file that looks cut off, and read it with the flag that they name', async () => {
  const file = createFile('cut.wcnf', 'p wcnf 1 3 9\n3 -1 0\n2 1 0\n');
  for (const [args, answer] of [
    [['solve', file], 'o 2\ns OPTIMUM FOUND'],
    [['verify', file, '-'], 'valid: cost 2'],
  ]) {
    const { exitCode, stdout, stderr } = await startTorchmsat(args, { input: 'v 0' });
    expect([exitCode, stdout]).toEqual([1, '']);
    const [flag] = /--[\w-]+(?=\.$)/.exec(stderr);
    expect((await startTorchmsat([...args, flag], { input: 'v 0' })).stdout.replace(/^c .*\n/gm, '')).toContain(answer);
  }
});

test('verify rejects a wrong cost, and output with no model', async () => {
  const file = createFile('tiny.wcnf', WEIGHTED);
  expect(await torchmsat(['verify', file, '-'], { input: 'o 3\nv 01\n' })).toMatchObject({
    exitCode: 1,
    stdout: 'invalid: the solver claims cost 3, but its model costs 5',
  });
  expect(await torchmsat(['verify', file, '-'], { input: 's UNKNOWN\n' })).toMatchObject({
    exitCode: 1,
    stdout: expect.stringMatching(/^no answer/),
  });
});

test.each([
  [[], 2, /Expected a command/],
  [['solve', 'absent.cnf'], 1, /absent.cnf: no such file/],
  [['solve', 'x', '--stepz', '1'], 2, /Unknown argument.*stepz/],
  [['solve', 'x', '--seed', '1.5'], 2, /--seed to be a whole number/],
  [['solve', 'x', '--time-limit', 'soon'], 2, /--time-limit.*soon/],
  [['solve', 'x', '--learning-rate', '1'], 2, /torchmsat-hybrid does not take --learning-rate/],
  [['solve', 'x', '--solver', 'rc2', '--seed', '1'], 2, /rc2 does not take --seed/],
  [['solve', 'x', '--solver', 'torchmsat', '--clock-rate', '5'], 2, /needs the paper's clock/],
  [['generate', 'cb', '0'], 2, /index to be a whole number from 1 to 200/],
  [['generate', '--all'], 2, /--out DIR/],
  [['reproduce', '--limits', '1,,2'], 2, /each of --limits/],
  [['reproduce', '--solvers', 'best'], 1, /--solvers: expected names out of/],
  [['reproduce', '--shard', '3/2'], 2, /--shard to be i\/n/],
  [['report', '.'], 1, /is not a run folder/],
])('%j exits with %i and a message', async (args, code, message) => {
  const { exitCode, stdout, stderr } = await (code === 1 ? startTorchmsat : torchmsat)(args, { cwd: createFolder() });
  expect([exitCode, stdout, stderr]).toEqual([code, '', expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at |TORCHMSAT_DEBUG/);
});

test('generate --all writes files that solve reads, and may write them again', async () => {
  const folder = createFolder();
  await torchmsat(['generate', 'php', '3', '--out', folder]);
  expect((await torchmsat(['generate', 'php', '--all', '--out', folder])).exitCode).toBe(0);
  expect(
    linesOf((await startTorchmsat(['solve', join(folder, 'php-50.cnf'), '--target', '1'])).stdout, 'o').at(-1),
  ).toBe('1');
});

test('reproduce says when it is the quick profile, and how long the whole experiment can take', async () => {
  const plan = async (...args) =>
    (await torchmsat(['reproduce', '--dry-run', '--jobs', '2', '--solvers', 'torchmsat,rc2,fm,lsu', ...args])).stdout;
  expect(await plan()).toMatch(/A quick profile/);
  expect(await plan('--limits', '60,300,600')).toMatch(/200 instances.*800 runs to do, taking at most 66.7 hours/s);
});
