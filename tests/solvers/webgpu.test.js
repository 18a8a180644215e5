import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FormulaBuilder } from '../../dist/formula/builder.js';
import { normalize } from '../../dist/formula/normalize.js';
import { evaluate, generate } from '../../dist/index.js';
import { openSwiftShader } from '../../dist/solvers/paper/gpu/webgpu/open.js';
import { SparseDescent } from '../../dist/solvers/paper/sparse/engine.js';
import { drawStart } from '../../dist/solvers/paper/start.js';
import { createFile, createFolder, linesOf, readCsv, torchmsat } from '../helpers/cli.js';
import { advanceTo, expectSameDescent } from '../helpers/descent.js';
import { plainClauses, SEEDED, toFormula } from '../helpers/formulas.js';
import { need } from '../helpers/needs.js';

const TINY = 'p cnf 2 3\n-1 0\n-2 0\n1 2 0\n';
const SOLVE = ['solve', '-', '--solver', 'torchmsat-gpu', '--device', 'webgpu'];

async function open(context) {
  const backend = await openSwiftShader().catch((error) => error);
  need(context, backend.device, backend.message);
  return backend;
}

async function expectSameAsCpu(backend, formula, seed, checkpoints) {
  const start = drawStart(formula.variableCount, 'normal', seed);
  await expectSameDescent(
    formula,
    await backend.createDescent(formula, start, 0.1),
    new SparseDescent(formula, start, 0.1),
    checkpoints,
  );
}

/** An environment in which the optional packages resolve to `source`, or are missing. */
function withPackages(source) {
  const hooks = `export function resolve(name, context, next) {
    if (name === 'webgpu' && ${Boolean(source)} && !context.parentURL.endsWith('fake.mjs')) return next(new URL('fake.mjs', import.meta.url).href);
    if (name === 'webgpu' && ${Boolean(source)}) return next(name, { ...context, parentURL: ${JSON.stringify(import.meta.url)} });
    return next(/^(webgpu|@tensorflow.tfjs-node-gpu)$/.test(name) ? 'not-installed' : name, context);
  }`;
  const register = "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);";
  const folder = createFolder({ 'hooks.mjs': hooks, 'register.mjs': register, 'fake.mjs': source ?? '' });
  return { NODE_OPTIONS: `--import=${pathToFileURL(join(folder, 'register.mjs'))}` };
}

test('the shaders agree with the CPU engine on random formulas', async (context) => {
  const backend = await open(context);
  await fc.assert(
    fc.asyncProperty(plainClauses(70), fc.nat(), (clauses, seed) =>
      expectSameAsCpu(backend, normalize(toFormula(clauses, 70)), seed),
    ),
    { ...SEEDED, numRuns: 15 },
  );
});

test.for(['par', 'cb'])('they run %s 50', async (family, context) => {
  await expectSameAsCpu(await open(context), generate(family, 50), 1, [0, 2]);
});

test('they cover more clauses and variables than 65,535 workgroups hold', async (context) => {
  const backend = await open(context);
  const size = 65_535 * 64 + 1000;
  const builder = new FormulaBuilder(size, size);
  for (let variable = 1; variable <= size; variable++) builder.addClause([variable]);
  const formula = builder.finish();
  const descent = await backend.createDescent(formula, new Float32Array(size).fill(-0.05), 0.1);
  expect(descent.bestCost).toBe(BigInt(size));
  await descent.advance(1);
  expect([descent.bestCost, evaluate(formula, await descent.bestModel()).cost]).toEqual([0n, 0n]);
  descent.close();
});

test('a batch is as good as the best of its starts alone, at any step of one submission', async (context) => {
  const backend = await open(context);
  const formula = generate('cb', 4);
  const size = formula.variableCount;
  const starts = drawStart(5 * size, 'normal', 3);
  const alone = [];
  for (let start = 0; start < 5; start++) {
    const descent = await backend.createDescent(formula, starts.slice(start * size, (start + 1) * size), 0.3);
    for (let step = 1; step <= 40; step++) await advanceTo(descent, step);
    alone.push(Number(descent.bestCost));
  }
  const batch = await backend.createDescent(formula, starts, 0.3);
  await batch.advance(40);
  expect(Math.min(...alone)).toBeLessThan(alone[0]);
  expect([batch.bestCost, evaluate(formula, await batch.bestModel()).cost]).toEqual(
    Array(2).fill(BigInt(Math.min(...alone))),
  );
});

test('a software adapter runs only when allowed, and is labelled everywhere', async (context) => {
  const { device } = await open(context);
  if (!device.isSoftware) context.skip('this machine has a real GPU');
  expect(await torchmsat(SOLVE, { input: TINY })).toMatchObject({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringMatching(/is software.*--allow-software-gpu/),
  });
  const args = [
    'reproduce',
    '--solvers',
    'torchmsat,torchmsat-gpu,torchmsat-authors',
    '--families',
    'gt',
    '--indices',
    '1',
    '--limits',
    '20',
    '--learning-rate',
    '0.1',
  ];
  const [refused, allowed] = [createFolder(), createFolder()];
  await torchmsat([...args, '--out', refused]);
  expect(readCsv(refused, 'results.csv')[1]).toMatchObject({ status: 'unavailable', cost: '' });
  const { stdout } = await torchmsat([...args, '--allow-software-gpu', '--out', allowed]);
  expect(stdout).toContain('A GPU gives lower costs: not tested.');
  expect(readCsv(allowed, 'results.csv')[1]).toMatchObject({
    cost: '1',
    device: expect.stringContaining('software, not a GPU'),
  });
  expect(readFileSync(join(allowed, 'report/figures/race.svg'), 'utf8')).toContain('Algorithm 1 on a GPU (software)');
  const [{ denseRates }] = JSON.parse(readFileSync(join(allowed, 'experiment.json'), 'utf8')).invocations;
  expect([denseRates.cpu > 0, denseRates.gpu > 0, denseRates.device.isSoftware]).toEqual([true, true, true]);
  expect(readFileSync(join(refused, 'report/figures/cpu-against-gpu.svg'), 'utf8')).toMatch(/prediction/i);
});

test('a buffer too large is refused', async (context) => {
  await open(context);
  const input = `p cnf 1 2000000\n${'1 0\n'.repeat(2_000_000)}`;
  const { exitCode, stderr } = await torchmsat([...SOLVE, '--allow-software-gpu', '--batch', '4096'], { input });
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: The buffer for the clauses is too large.*Lower --batch/m),
  ]);
});

test('a lost device ends the process with a message and the best model so far', async (context) => {
  await open(context);
  const env = withPackages(`import { create } from 'webgpu';
    export { losing as create };
    function losing(flags) {
      const gpu = create(flags);
      return { gpu, async requestAdapter(options) {
        const adapter = await gpu.requestAdapter(options);
        return adapter && { info: adapter.info, limits: adapter.limits, async requestDevice(wanted) {
          const device = await adapter.requestDevice(wanted);
          setTimeout(() => device.destroy(), 3000);
          return device;
        } };
      } };
    }`);
  const { exitCode, stdout, stderr } = await torchmsat([...SOLVE, '--allow-software-gpu'], { input: TINY, env });
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^error: The GPU device was lost/m)]);
  expect(linesOf(stdout, 'v')).toEqual([expect.stringMatching(/^[01]{2}$/)]);
});

test('solve opens the device once', async () => {
  const log = createFile('opened.txt', '');
  const env = withPackages(`import { appendFileSync } from 'node:fs';
    export const create = () => ({ requestAdapter: async () => ({
      info: { vendor: 'stand-in', device: 'card' },
      limits: {},
      async requestDevice() {
        appendFileSync(${JSON.stringify(log)}, 'opened\\n');
        return { lost: new Promise(() => {}) };
      },
    }) });`);
  // With no literal, no work reaches the device.
  const { stdout } = await torchmsat(SOLVE, { input: 'p cnf 1 1\n0\n', env });
  expect(linesOf(stdout, 'c')).toContain('device webgpu: stand-in card');
  expect(readFileSync(log, 'utf8')).toBe('opened\n');
});

test('a missing adapter gets a clear message', async () => {
  const env = withPackages('export const create = () => ({ requestAdapter: async () => null });');
  expect(await torchmsat([...SOLVE, '--allow-software-gpu'], { input: TINY, env })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/there is no adapter/),
  });
});

test('with no GPU package, the message names both, and everything else works', async () => {
  const env = withPackages();
  const { exitCode, stderr } = await torchmsat(SOLVE.slice(0, 4), { input: TINY, env });
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(/tfjs-node-gpu cannot be loaded \(it is not installed\).*webgpu cannot be loaded/),
  ]);
  expect((await torchmsat(['doctor'], { env })).stdout).toMatch(
    /torchmsat-gpu +unavailable.*\n.*\ntorchmsat-authors +ok/,
  );
  const plan = await torchmsat(['reproduce', '--dry-run'], { env });
  expect(plan.stdout).toContain('Solvers: torchmsat, torchmsat-authors, torchmsat-plus, rc2, fm, lsu');
  expect((await torchmsat(['solve', '-'], { input: TINY, env })).exitCode).toBe(30);
});
