import { afterEach, expect, test, vi } from 'vitest';
import { OutOfMemoryError } from '../../../dist/formula/errors.js';
import { createFormula, readFormula } from '../../../dist/index.js';
import { HybridSearch } from '../../../dist/solvers/hybrid/search.js';
import { retune } from '../../../dist/solvers/options/tuning.js';
import { StrategyLog } from '../../../dist/solvers/protocol/strategy-log.js';
import { SatSolver } from '../../../dist/solvers/sat/solver.js';
import { root, startTorchmsat } from '../../helpers/cli.js';

const COVER = `${root}configs/instances/cover.wcnf`;

afterEach(() => vi.restoreAllMocks());

async function readStatistics(...flags) {
  const { stdout } = await startTorchmsat(['solve', COVER, '--stats', ...flags]);
  const [heading, ...rows] = stdout
    .slice(stdout.indexOf('c strategy'))
    .split('\n')
    .map((line) => line.split(/ +/).slice(1));
  return Object.fromEntries(
    rows.map((row) => [row[0], Object.fromEntries(row.map((cell, place) => [heading[place], Number(cell)]))]),
  );
}

test('--stats credits each strategy, and the work adds up to the steps', async () => {
  const lines = await readStatistics('--steps', '2000000', '--without', 'trading');
  expect(lines.descent).toMatchObject({ 'bound-rises': 0, improvements: expect.toSatisfy((count) => count > 0) });
  expect(lines.dual['bound-rises']).toBeGreaterThan(0);
  expect(lines.trading).toBeUndefined();
  expect(Object.values(lines).reduce((sum, { work }) => sum + work, 0) / 128 / 2e6).toBeCloseTo(1, 1);
});

test('--stats names the thread of each line', async () => {
  expect(Object.keys(await readStatistics('--steps', '500000', '--threads', '2'))).toEqual(
    expect.arrayContaining(['descent/1', 'cores/2']),
  );
});

test('--stats is refused by a solver with no strategies', async () => {
  expect(await startTorchmsat(['solve', COVER, '--stats', '--solver', 'walksat'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('does not take --stats'),
  });
});

test('a first model from a SAT solver is there before the next one is loaded', () => {
  retune({ smallLiterals: 0, mostRepairPasses: 0 });
  const formula = createFormula({
    hard: [
      [1, 2],
      [-1, -2],
    ],
    soft: [[1], [2]],
  });
  const search = new HybridSearch(formula, { seed: 1, without: ['descent', 'simplification'] });
  while (search.bestCost === undefined) search.advance(1);
  retune();
  expect(search.strategies.map(({ name }) => name)).not.toContain('cores');
});

test('running out of memory is said once, and again in the statistics, and the descent goes on', async () => {
  vi.spyOn(SatSolver.prototype, 'addHardClauses').mockImplementation(() => {
    throw new OutOfMemoryError();
  });
  const search = new HybridSearch(await readFormula(COVER), { seed: 1, without: [] });
  const log = new StrategyLog();
  let output = '';
  vi.spyOn(process.stdout, 'write').mockImplementation((text) => (output += text));
  while (search.steps < 2e6) {
    search.advance(1e5);
    log.update(0, structuredClone(search.strategies));
  }
  log.print();
  expect(output.match(/^c cores ran out of memory/gm)).toHaveLength(1);
  expect(output).toMatch(/^c cores .* out of memory$/m);
  expect(search.strategies.find(({ name }) => name === 'descent').work).toBeGreaterThan(2e8);
});
