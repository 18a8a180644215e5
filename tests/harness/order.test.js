import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { planRuns } from '../../dist/harness/experiment/runs.js';
import { Forecast } from '../../dist/harness/plan/forecast.js';
import { GiveUpRule } from '../../dist/harness/plan/give-up.js';
import { Order } from '../../dist/harness/plan/order.js';
import { Schedule } from '../../dist/harness/plan/schedule.js';
import { loadArchive } from '../../dist/reports/paper/read-archive.js';
import { root, torchmsat, until } from '../helpers/cli.js';
import { createExperiment, HONEST, script } from '../helpers/experiments.js';

/** The runs in the order of one job. `outcomeOf` gives the fields of each one's record. */
function simulate(experiment, instances, outcomeOf) {
  const plan = planRuns(experiment);
  const forecast = new Forecast(experiment);
  const order = new Order(instances, experiment.solvers, forecast);
  const records = [];
  const schedule = new Schedule(plan, new GiveUpRule(experiment, plan), (record) => records.push(record), order);
  for (let run = schedule.take(); run; run = schedule.take()) schedule.finish({ ...run, ...outcomeOf(run, forecast) });
  expect(new Set(records.map(({ instance, solver }) => `${instance} ${solver}`)).size).toBe(plan.length);
  expect(records).toHaveLength(plan.length);
  return records;
}

const ANSWER = { status: 'feasible', trace: [[0.1, '1']] };
const NONE = { status: 'no-answer', trace: [] };

test("the paper's experiment starts with the replay, then all that is quick, and ends with the hopeless", async () => {
  const whole = await loadExperiment(join(root, 'configs/paper.json'));
  const experiment = { ...whole, solvers: whole.solvers.filter(({ name }) => !name.endsWith('-gpu')) };
  const records = simulate(experiment, loadArchive().published.instances, (run, forecast) => ({
    ...(forecast.storedRun(run).trace.length > 0 ? ANSWER : NONE),
    wallSeconds: forecast.seconds(run),
  }));
  expect(new Set(records.slice(0, 200).map(({ solver }) => solver))).toEqual(new Set(['torchmsat-authors']));
  const firstLong = records.findIndex(({ wallSeconds }) => wallSeconds > 30);
  expect(records.slice(firstLong).filter(({ wallSeconds }) => wallSeconds <= 30)).toEqual([]);
  const kindsIn = (part) => new Set(part.map(({ instance, solver }) => `${instance.split('-')[0]} ${solver}`)).size;
  expect(kindsIn(records.slice(0, firstLong))).toBe(4 * 9);
  expect(kindsIn(records.slice(firstLong, firstLong + 12))).toBeGreaterThan(3);
  expect(records.slice(-280).filter(({ status }) => status !== 'no-answer')).toEqual([]);
});

test("a user's solvers are sorted by what their runs show, and a large instance is not come back to", () => {
  const instances = ['a', 'b'].flatMap((family) =>
    Array.from({ length: 16 }, (_, size) => ({ name: `${family}${size}`, family, clauses: size < 15 ? size : 5e6 })),
  );
  const solvers = ['slow', 'exact', 'quick'].map((name) => ({ name, command: ['x'], models: 'streamed' }));
  const experiment = { instances, solvers, seeds: [1], limits: [100], giveUpAfter: [] };
  const records = simulate(experiment, instances, ({ solver }) => ({
    ...(solver === 'exact' ? NONE : ANSWER),
    wallSeconds: solver === 'quick' ? 1 : 100,
  }));
  const solversOf = (part) => new Set(part.map(({ solver }) => solver));
  expect(solversOf(records.slice(2, 32))).toEqual(new Set(['quick']));
  const slow = records.filter(({ solver }) => solver === 'slow').map(({ instance }) => instance);
  expect(slow.slice(0, 8)).toEqual(['a0', 'b0', 'a8', 'b8', 'a4', 'b4', 'a12', 'b12']);
  expect(solversOf(records.slice(-20))).toEqual(new Set(['exact']));
  const visits = records.filter(({ instance }, place) => instance === 'a15' && records[place - 1].instance !== 'a15');
  expect(visits).toHaveLength(2);
});

const WAITING = script('waiting', 'until [ -f go ]; do sleep 0.05; done; echo v 01');

test('the page keeps up, and Ctrl-C prints the results so far', async () => {
  const experiment = createExperiment({ limits: [100], solvers: [HONEST, WAITING] });
  const harness = experiment.run(['--jobs', '1']);
  await until(() => existsSync(join(experiment.out, 'results.csv')) && experiment.rows().length === 1, 'it has a row');
  const page = () => readFileSync(join(experiment.out, 'report/index.html'), 'utf8');
  await until(() => page().includes('Unfinished: 1 of 2 results are in (waiting 0%)'), 'the page says how far it is');
  harness.kill('SIGINT');
  expect(await harness).toMatchObject({
    exitCode: 130,
    stdout: expect.stringMatching(/honest +100 s +1.000.*Report: /s),
  });
});

test('a budget ends the command with its report, and the same command goes on', async () => {
  const experiment = createExperiment({ limits: [100], solvers: [HONEST, WAITING] });
  const first = await experiment.run(['--budget', '5s']);
  expect(first).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('The budget has no room') });
  expect(experiment.rows().map(({ solver }) => solver)).toEqual(['honest']);
  expect((await experiment.run(['--dry-run'])).stdout).toContain('1 run to do (1 done), taking at most 100 s');
  writeFileSync(join(experiment.folder, 'go'), '');
  expect((await experiment.run(['--budget', '1h'])).stderr).not.toContain('no room');
  expect(experiment.rows().map(({ cost }) => cost)).toEqual(['3', '5']);
});

test('the plan expects what the stored runs took', async () => {
  const args = ['reproduce', '--limits', '600', '--families', 'php', '--solvers', 'lsu', '--jobs', '1', '--dry-run'];
  expect((await torchmsat(args)).stdout).toMatch(/at most 8.3 hours.*\nExpect about \d\d s, going by the stored/);
});
