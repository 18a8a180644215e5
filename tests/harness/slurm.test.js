import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { isAlive, until } from '../helpers/cli.js';
import { createExperiment, createStudy, outcomes, script } from '../helpers/experiments.js';
import { needPrograms, needVeripb } from '../helpers/needs.js';
import { prover, SOUND } from '../helpers/proofs.js';
import { startSlurm } from '../helpers/slurm.js';

const ON_SLURM = ['--executor', 'slurm'];
const slurm = { partition: 'main', account: 'maxsat' };
let cluster;

beforeEach(async (context) => {
  needPrograms(context, 'munged', 'slurmctld', 'slurmd', 'sbatch');
  cluster ??= await startSlurm();
  vi.stubEnv('SLURM_CONF', cluster.env.SLURM_CONF);
});
afterAll(() => cluster?.stop());

test('a task checks its own proof', async (context) => {
  needVeripb(context);
  const experiment = createExperiment({ slurm, solvers: [prover('mine', SOUND)] });
  await experiment.run(ON_SLURM);
  expect(experiment.records()).toMatchObject([{ node: {}, proof: { verdict: 'verified', lowerBound: '3' } }]);
});

test('a job array gives the same rows as a local run', async () => {
  const solvers = [
    { solver: 'torchmsat', options: { steps: 500 } },
    { solver: 'torchmsat-plus', options: { steps: 50 } },
  ];
  const experiment = createExperiment({
    slurm,
    solvers,
    limits: [40, 60],
    instances: [{ family: 'cb', indices: [6] }, { files: 'tiny.wcnf' }],
  });
  const local = join(experiment.folder, 'local');
  await experiment.run(['--out', local]);
  const { exitCode, stderr } = await experiment.run(ON_SLURM);
  expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/Submitted 4 run\(s\) as job array \d+/)]);
  expect(experiment.rows()).toHaveLength(8);
  expect(outcomes(experiment.rows())).toEqual(outcomes(experiment.rows(local)));
  expect((await execa('scontrol', ['show', 'job'])).stdout).toContain('Account=maxsat');
});

test("a study's two stages are two job arrays", async () => {
  const study = createStudy({ slurm });
  expect((await study.run(ON_SLURM)).stderr).toMatch(/Submitted 4 run.*Submitted 1 run/s);
  expect(outcomes(study.rows())).toContain('unseen/b.wcnf mine[model=01] 1 30 9 feasible');
});

test('a task that Slurm cancels is submitted again', async () => {
  const body = 'if [ $2 = 2 ] && mkdir once; then scancel "$SLURM_ARRAY_JOB_ID"_1; sleep 300; fi; echo o 3; echo v 10';
  const experiment = createExperiment({ slurm, seeds: [1, 2], solvers: [script('unlucky', body)] });
  const { stderr } = await experiment.run(ON_SLURM);
  expect(stderr).toMatch(/1 run\(s\) were lost.\nSubmitted 1 run/);
  expect(outcomes(experiment.rows())).toEqual([
    'tiny.wcnf unlucky 1 30 3 feasible',
    'tiny.wcnf unlucky 2 30 3 feasible',
  ]);
});

test('the jobs of a killed harness are cancelled', async () => {
  const experiment = createExperiment({
    slurm,
    limits: [300],
    solvers: [script('sleeper', 'echo $$ > new; mv new pid; sleep 300')],
  });
  const harness = experiment.start(ON_SLURM);
  await until(() => existsSync(join(experiment.folder, 'pid')), 'the solver has started');
  harness.kill('SIGKILL');
  await until(async () => (await execa('squeue', ['-h'])).stdout === '', 'the queue is empty');
  expect(isAlive(readFileSync(join(experiment.folder, 'pid'), 'utf8').trim())).toBe(false);
});

test("Slurm's refusals come through, and a GPU run asks for a GPU", async () => {
  const refusal = async (config) => (await createExperiment(config).run(ON_SLURM)).stderr;
  expect(await refusal({ slurm: { partition: 'absent' } })).toMatch(
    /Slurm refused the job array: .*invalid partition/is,
  );
  expect(await refusal({ slurm, solvers: ['torchmsat-gpu'] })).toMatch(
    /its runs are submitted.*Slurm refused the job array: .*gres/is,
  );
});
