import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../dist/harness/config/load.js';
import { planRuns } from '../../dist/harness/experiment/runs.js';
import { estimateTime } from '../../dist/harness/plan/estimate.js';
import { GiveUpRule } from '../../dist/harness/plan/give-up.js';
import { Order } from '../../dist/harness/plan/order.js';
import { Schedule } from '../../dist/harness/plan/schedule.js';
import { readRecords, root, until } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { createExperiment, HONEST, script } from '../helpers/experiments.js';
import { runInProcess } from '../helpers/in-process.js';

/** Plays an experiment on the real scheduler: first the runs that decide, then the rest. `outcomeOf` gives each record's fields. */
function simulate(experiment, instances, outcomeOf, jobs = 1) {
  const plan = planRuns(experiment);
  const order = new Order(experiment, instances, []);
  const records = [];
  const schedule = new Schedule(plan, new GiveUpRule(experiment, plan), (record) => records.push(record), order);
  const running = [];
  let now = 0;
  const ends = [(run) => order.decides(run), () => true].map((isDue) => {
    for (;;) {
      const run = running.length < jobs && schedule.take(isDue);
      if (run) {
        const record = { ...run, ...outcomeOf(run) };
        running.push({ record, end: now + record.wallSeconds });
        continue;
      }
      const next = running.sort((one, other) => one.end - other.end).shift();
      if (!next) break;
      now = next.end;
      schedule.finish(next.record);
    }
    return { seconds: now, runCount: records.length };
  });
  expect(new Set(records.map(({ instance, solver }) => `${instance} ${solver}`)).size).toBe(plan.length);
  expect(records).toHaveLength(plan.length);
  return { records, decided: ends[0], seconds: now };
}

const readStored = (name) =>
  new Map(readRecords(join(root, 'results/reference', name)).map((one) => [`${one.instance} ${one.solver}`, one]));
const STORED = { paper: readStored('paper'), short: readStored('short') };

/** What a stored run took. One that was skipped, or stopped by the short run's limit, takes all 10 minutes. */
function asStored({ instance, solver }) {
  const { status, trace, wallSeconds } =
    solver === 'torchmsat'
      ? STORED.short.get(`${instance} ${solver}`)
      : STORED.paper.get(`${instance} ${solver.replace('-paper-clock', '')}`);
  if (status === 'skipped') return { ...NONE, wallSeconds: 600 };
  return { status, trace, wallSeconds: solver === 'torchmsat' && status !== 'optimal' ? 600 : wallSeconds };
}

async function loadPaper(overrides) {
  const whole = await loadExperiment(join(root, 'configs/paper.json'), overrides);
  return { ...whole, solvers: whole.solvers.filter(({ name }) => !name.endsWith('-gpu')) };
}

const ANSWER = { status: 'feasible', trace: [[0.1, '1']] };
const NONE = { status: 'no-answer', trace: [] };

test("the paper's experiment starts with the replay, then all that is quick, and ends with what only confirms", async () => {
  const experiment = await loadPaper();
  const { records, decided } = simulate(experiment, experiment.instances, asStored);
  expect(new Set(records.slice(0, 200).map(({ solver }) => solver))).toEqual(new Set(['torchmsat-authors']));
  const firstLong = records.findIndex(({ wallSeconds }) => wallSeconds > 30);
  const kindsIn = (part) => new Set(part.map(({ instance, solver }) => `${instance.split('-')[0]} ${solver}`)).size;
  expect(kindsIn(records.slice(0, firstLong))).toBeGreaterThanOrEqual(4 * 9);
  expect(kindsIn(records.slice(firstLong, firstLong + 12))).toBeGreaterThan(3);
  const confirming = records.slice(decided.runCount);
  expect(confirming.filter(({ solver, status }) => solver !== 'torchmsat' && status !== 'no-answer')).toEqual([]);
  // RC2's last answer on GT is on row 22, and its times there are erratic. FM's is on row 18.
  const firstOnGt = (name) =>
    Math.min(
      ...confirming.flatMap(({ solver, instance }) => (solver === name && /^gt-(\d+)/.exec(instance)?.[1]) || []),
    );
  expect([firstOnGt('rc2'), firstOnGt('fm')]).toEqual([29, 21]);
});

test('a machine that answers more than the stored run looks further before the table counts as complete', async () => {
  const experiment = await loadPaper({ families: ['cb'], solvers: ['rc2'] });
  const faster = ({ instance }) =>
    instance.slice(3) <= 9 ? { ...ANSWER, wallSeconds: 100 } : { ...NONE, wallSeconds: 600 };
  expect(simulate(experiment, experiment.instances, faster).decided.runCount).toBe(11);
});

test.for([
  [2, undefined],
  [2, 2],
  [16, undefined],
  [16, 2],
])(
  "with %i jobs and giveUpAfter %s, both forecasts are within a quarter of the stored run's times",
  async ([jobs, giveUpAfter]) => {
    const experiment = await loadPaper({ giveUpAfter });
    const { decided, seconds } = simulate(experiment, experiment.instances, asStored, jobs);
    const forecast = estimateTime(experiment, { manifest: experiment, records: [] }, planRuns(experiment), jobs);
    expect(Math.abs(forecast.decided / decided.seconds - 1)).toBeLessThan(0.25);
    expect(Math.abs(forecast.expected / seconds - 1)).toBeLessThan(0.25);
    expect(decided.seconds).toBeLessThan(6 * 3600);
  },
);

test('the harness says when only confirming runs are left, and then does those', async () => {
  const last = script('last', 'sleep 0.7; echo v 10', { runLast: true });
  const experiment = createExperiment({
    limits: [5],
    seeds: [1, 2],
    solvers: [last, script('slow', 'sleep 0.6; echo v 10')],
  });
  const events = [];
  const observer = {
    notice() {},
    record: ({ solver }) => events.push(solver),
    tablesComplete: () => events.push('decided'),
  };
  await runInProcess(experiment, { observer });
  expect(events.slice(0, 5)).toEqual(['last', 'slow', 'slow', 'decided', 'last']);
});

test("a user's solvers are sorted by what their runs show, and a large instance is not come back to", () => {
  const instances = ['a', 'b'].flatMap((family) =>
    Array.from({ length: 16 }, (_, size) => ({ name: `${family}${size}`, family, clauses: size < 15 ? size : 5e6 })),
  );
  const solvers = ['slow', 'exact', 'quick'].map((name) => ({ name, command: ['x'], models: 'streamed' }));
  const experiment = { instances, solvers, seeds: [1], limits: [100], giveUpAfter: [] };
  const { records } = simulate(experiment, instances, ({ solver }) => ({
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
  const harness = experiment.start(['--jobs', '1']);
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
  const first = await experiment.start(['--budget', '5s']);
  expect(first).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('The budget has no room') });
  expect(experiment.rows().map(({ solver }) => solver)).toEqual(['honest']);
  expect((await experiment.run(['--dry-run'])).stdout).toContain('1 run to do (1 done), taking at most 100 s');
  writeFileSync(join(experiment.folder, 'go'), '');
  expect((await experiment.start(['--budget', '1h'])).stderr).not.toContain('no room');
  expect(experiment.rows().map(({ cost }) => cost)).toEqual(['3', '5']);
});

test('the plan expects what the stored runs took', async () => {
  const args = ['reproduce', '--limits', '600', '--families', 'php', '--solvers', 'lsu', '--jobs', '1', '--dry-run'];
  expect((await torchmsat(args)).stdout).toMatch(/at most 8.3 hours.*\nExpect about \d\d s, going by the stored/);
});
