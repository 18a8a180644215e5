import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDataset } from '../../dist/cli/terminal/present.js';
import { generate, solve } from '../../dist/index.js';
import { predictGpu } from '../../dist/reports/paper/gpu.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, HONEST, outcomesIn, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

test("a cost on the paper's clock is that of so many steps, and is labelled wherever it shows", async () => {
  const formula = generate('cb', 6);
  const clockRate = 1000 * formula.variableCount * formula.clauseCount;
  const experiment = createExperiment({
    limits: [2, 5, 9],
    instances: [{ family: 'cb', indices: [6] }],
    solvers: [{ solver: 'torchmsat', options: { clock: 'paper', clockRate } }],
  });
  const { stdout } = await experiment.run();
  const expected = [];
  for (const steps of [2000, 5000, 9000])
    expected.push(String((await solve(formula, { solver: 'torchmsat', steps })).cost));
  expect(new Set(expected).size).toBe(3);
  expect(experiment.rows().map(({ cost, clock }) => [cost, clock])).toEqual(expected.map((cost) => [cost, 'paper']));
  expect(stdout).toContain("† replayed on the paper's clock");
  const figure = readFileSync(join(experiment.out, 'report/figures/cost-over-time.svg'), 'utf8');
  expect(figure).toContain("seconds on the paper's clock");
});

test('a replay has limits and instances of its own beside a race, and its prediction is the replay at ten times R', async () => {
  const faster = { name: 'faster', solver: 'torchmsat-authors', options: { clockRate: 2.5e8 } };
  const replays = [{ solver: 'torchmsat-authors', options: { clockRate: 2.5e7 } }, faster];
  const experiment = createExperiment({
    paperClockLimits: [60, 300],
    instances: [
      { files: 'tiny.wcnf', onlyFor: ['honest'] },
      { family: 'par', indices: [14], onlyFor: ['torchmsat-authors', 'faster'] },
    ],
    solvers: [HONEST, ...replays],
  });
  const { stdout } = await experiment.run();
  expect(experiment.rows().map(({ solver, limit_s }) => `${solver} ${limit_s}`)).toEqual([
    'honest 30',
    'torchmsat-authors 60',
    'torchmsat-authors 300',
    'faster 60',
    'faster 300',
  ]);
  expect(stdout).toMatch(/^Mean cost on the generated families/m);
  expect(stdout).not.toContain('Unfinished');
  const { solvers, rows } = loadDataset(experiment.out);
  const [slow, fast] = ['torchmsat-authors', 'faster'].map((name) => rows.filter(({ solver }) => solver === name));
  const predicted = predictGpu(solvers[1], slow).map(({ cost }) => cost);
  expect(predicted).toEqual(fast.map(({ cost }) => cost));
  expect(predicted[1]).not.toBe(slow[1].cost);
  expect((await torchmsat(['fit', experiment.out])).stdout).toMatch(/authors' procedure\) +PAR/);
});

test("a solver of the user's gets the steps that its limits stand for, and is judged at each limit's step", async () => {
  // The formula has 2 variables and 3 clauses, so a second is 10 steps.
  const clock = { clock: 'paper', clockRate: 60, env: { STEPS: '{steps}' } };
  const body = 'echo c at-step 0; echo v 11; echo c at-step 20; echo v 01; echo c at-step $STEPS; echo v 10';
  const experiment = createExperiment({
    limits: [1, 2, 9],
    solvers: [
      script('counts', body, clock),
      script('bounded', body, { ...clock, steps: 20 }),
      script('greedy', 'echo c at-step 91; echo v 10', clock),
      script('silent', 'echo v 10', clock),
    ],
  });
  await runInProcess(experiment);
  const results = outcomesIn(experiment.out).map((line) => line.replace(/^\S+ (\S+) 1/, '$1'));
  expect(results.slice(0, 6).join(', ')).toBe(
    'counts 1 8 feasible, counts 2 5 feasible, counts 9 3 feasible, ' +
      'bounded 1 8 feasible, bounded 2 3 feasible, bounded 9 3 feasible',
  );
  const faults = experiment.records().filter(({ status }) => status === 'invalid');
  expect(Object.fromEntries(faults.map(({ solver, detail }) => [solver, detail]))).toEqual({
    greedy: expect.stringContaining('at step 91, but may take only 90'),
    silent: expect.stringContaining('needs a line "c at-step N"'),
  });
});
