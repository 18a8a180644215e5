import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { normalize } from '../../../dist/formula/normalize.js';
import { evaluate, generate } from '../../../dist/index.js';
import { withDefaults } from '../../../dist/solvers/options/options.js';
import { AuthorsProcedure } from '../../../dist/solvers/paper/authors.js';
import { testDevice } from '../../../dist/solvers/paper/gpu/probe/self-test.js';
import { createWebGpuDescent } from '../../../dist/solvers/paper/gpu/webgpu/engine.js';
import { uploadDense, uploadSparse } from '../../../dist/solvers/paper/gpu/webgpu/forms.js';
import { openSwiftShader } from '../../../dist/solvers/paper/gpu/webgpu/open.js';
import { SparseDescent } from '../../../dist/solvers/paper/sparse/engine.js';
import { drawStart } from '../../../dist/solvers/paper/start.js';
import { createRandom } from '../../../dist/solvers/runtime/random.js';
import { drive } from '../../../dist/solvers/runtime/search/drive.js';
import { createFile, createFolder, linesOf, readCsv, root, startTorchmsat } from '../../helpers/cli.js';
import { advanceTo, expectClose, expectSameDescent, expectSameUnderEachLoss } from '../../helpers/descent.js';
import { plainClauses, SEEDED, toFormula } from '../../helpers/formulas.js';
import { need } from '../../helpers/needs.js';
import { passSelfTest, standInMachine, webGpuCard } from '../../helpers/stand-in-gpu.js';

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

/** Mostly short clauses, and every tenth long enough for lanes. */
function drawFormula(variableCount, clauseCount) {
  const random = createRandom(variableCount);
  const drawLiteral = () => (random() < 0.5 ? -1 : 1) * (1 + Math.floor(random() * variableCount));
  const drawClause = (_, clause) => ({ literals: Array.from({ length: clause % 10 === 0 ? 14 : 2 }, drawLiteral) });
  return normalize(toFormula(Array.from({ length: clauseCount }, drawClause), variableCount));
}

test('the sparse shaders agree with the CPU engine on random formulas', async (context) => {
  const { gpu } = await open(context);
  await fc.assert(
    fc.asyncProperty(plainClauses(22), fc.nat(), (clauses, seed) => {
      const formula = normalize(toFormula(clauses, 22));
      return expectSameUnderEachLoss(formula, seed, (start, rate) =>
        createWebGpuDescent(gpu, formula, start, rate, uploadSparse),
      );
    }),
    { ...SEEDED, numRuns: 2, endOnFailure: true },
  );
});

test.for([
  { variables: 301, clauses: 90, blockBytes: 24_000, blocks: 6, tileWidth: 1 },
  { variables: 43, clauses: 171, blockBytes: 9000, blocks: 4, tileWidth: 1 },
  { variables: 23, clauses: 113, blockBytes: 8000, blocks: 2, tileWidth: 2 },
  { variables: 21, clauses: 203, blockBytes: 2 ** 27, blocks: 1, tileWidth: 4 },
  { variables: 19, clauses: 1500, blockBytes: 60_000, blocks: 2, tileWidth: 8 },
])('the dense shaders agree with it in $blocks blocks, with tiles $tileWidth wide', async (shape, context) => {
  const { gpu } = await open(context);
  const formula = drawFormula(shape.variables, shape.clauses);
  const matrix = uploadDense(gpu, formula, shape.blockBytes);
  expect([matrix.parts.length, matrix.constants.tile_width]).toEqual([shape.blocks, shape.tileWidth]);
  expect(matrix.parts[0][0].size).toBeLessThanOrEqual(shape.blockBytes);
  const start = drawStart(formula.variableCount, 'normal', 1);
  const descent = await createWebGpuDescent(gpu, formula, start, 0.1, () => matrix);
  await expectSameDescent(formula, descent, new SparseDescent(formula, start, 0.1), [0, 3]);
});

test.for([2, 5, 32, 70])('in a batch of %i, each start takes the path that the CPU takes', async (batch, context) => {
  const formula = drawFormula(23, 120);
  const size = formula.variableCount;
  const starts = drawStart(batch * size, 'normal', batch);
  const descent = await (await open(context)).createDescent(formula, starts, 0.1);
  await descent.advance(5);
  const bestCosts = [];
  for (let start = 0; start < batch; start++) {
    const cpu = new SparseDescent(formula, starts.slice(start * size, (start + 1) * size), 0.1);
    await advanceTo(cpu, 5);
    bestCosts.push(Number(cpu.bestCost));
    if (start > 1 && start < batch - 1 && start % 11 > 0) continue;
    const [found, wanted] = [await descent.snapshot(start), cpu.snapshot()];
    expect(found.cost).toBe(wanted.cost);
    expectClose(found.gradient, wanted.gradient, 2e-4);
    expectClose(found.point, wanted.point, 2e-4);
  }
  const lowest = BigInt(Math.min(...bestCosts));
  expect([descent.bestCost, evaluate(formula, await descent.bestModel()).cost]).toEqual([lowest, lowest]);
});

test('the driver keeps two submissions under way, and each model has the cost that goes with it', async (context) => {
  const backend = await open(context);
  const formula = generate('php', 6);
  const start = drawStart(formula.variableCount, 'normal', 1);
  const descent = await backend.createDescent(formula, start, 0.05);
  const read = backend.gpu.read.bind(backend.gpu);
  const reads = { underWay: 0, most: 0 };
  backend.gpu.read = (...args) => {
    reads.most = Math.max(reads.most, ++reads.underWay);
    return read(...args).finally(() => reads.underWay--);
  };
  const found = [];
  const report = ({ costs, model }) => model && found.push([costs.at(-1), evaluate(formula, model).cost]);
  await drive(descent, withDefaults({ steps: 30 }), { report, interruption: () => undefined });
  const cpu = new SparseDescent(formula, start, 0.05);
  await advanceTo(cpu, 30);
  expect([reads.most, descent.steps, found.at(-1)[0]]).toEqual([2, 30, cpu.bestCost]);
  for (const [claimed, actual] of found) expect(claimed).toBe(actual);
});

test("under an H100's limits every dispatch fills the card, and the host sends no matrix", async () => {
  const { stdout } = await execa(process.execPath, [join(root, 'dist/bench/main.js'), 'gpu', 'counts', '--json']);
  const rows = JSON.parse(stdout);
  expect(new Set(rows.map(({ family, form }) => `${family} ${form}`)).size).toBe(8);
  expect(rows.filter(({ workgroups }) => !(workgroups >= 1056))).toEqual([]);
  expect(rows.filter(({ bytesFromHost, matrixBytes }) => !(bytesFromHost < matrixBytes / 100))).toEqual([]);
  // The largest matrix has 10.1 GB, which is five buffers of 2 GiB.
  expect(rows.filter(({ family, kernel }) => family === 'par' && kernel === 'score_block')).toHaveLength(5);
});

test('the self-test passes, with a hundredfold margin', async (context) => {
  expect(await testDevice(await open(context))).toBeLessThan(1e-5);
});

test("the authors' procedure takes the CPU's path into its second phase", async (context) => {
  const formula = generate('php', 3);
  const start = drawStart(formula.variableCount, 'uniform', 1);
  const engines = [
    await (await open(context)).createDescent(formula, start, 0.01, 'dense'),
    new SparseDescent(formula, start, 0.01),
  ];
  const losses = engines.map((engine) => {
    // Only the count matters to the schedule, and the steps before it would take too long here.
    engine.steps = 2990;
    return vi.spyOn(engine, 'setLoss');
  });
  for (const engine of engines) await advanceTo(new AuthorsProcedure(engine), 3020);
  expect(losses[0].mock.calls).toEqual([['all'], losses[1].mock.calls[1]]);
  await expectSameDescent(formula, ...engines, [3019]);
});

test('a thread takes several clauses where there are very many', async (context) => {
  const backend = await open(context);
  const formula = drawFormula(23, 700);
  const start = drawStart(formula.variableCount, 'normal', 1);
  const descent = await createWebGpuDescent(backend.gpu, formula, start, 0.1, (...args) => {
    const matrix = uploadSparse(...args);
    return { ...matrix, constants: { ...matrix.constants, teams_on_short_clauses: 1 } };
  });
  await expectSameDescent(formula, descent, new SparseDescent(formula, start, 0.1), [0, 2]);
});

test("they cover more workgroups than a dispatch's dimension holds", async (context) => {
  const backend = await open(context);
  const { maxBufferSize, maxStorageBufferBindingSize } = backend.gpu.device.limits;
  const value = { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension: 3 };
  Object.defineProperty(backend.gpu.device, 'limits', { value });
  await expectSameAsCpu(backend, generate('php', 16), 1, [0, 2]);
});

async function needSoftware(context) {
  if (!(await open(context)).device.isSoftware) context.skip('this machine has a real GPU');
}

test('a software adapter is refused unless it is allowed', async (context) => {
  await needSoftware(context);
  expect(await startTorchmsat(SOLVE, { input: TINY })).toMatchObject({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringMatching(/is software.*--allow-software-gpu/),
  });
});

test('where it is allowed, it is labelled everywhere', async (context) => {
  await needSoftware(context);
  const out = createFolder();
  const solvers = ['torchmsat-authors', 'torchmsat-authors-gpu'].map((solver) => ({ solver, options: { steps: 50 } }));
  const config = createFile('gpu.json', { limits: [50], instances: [{ family: 'gt', indices: [1] }], solvers });
  const { stdout, stderr } = await startTorchmsat(['run', config, '--allow-software-gpu', '--out', out]);
  expect(stderr).toMatch(/^GPU: webgpu: .*software, not a GPU/m);
  expect(stdout).toContain('procedure on a GPU (software)');
  expect(readCsv(out, 'results.csv')[1]).toMatchObject({
    cost: '1',
    device: expect.stringContaining('software, not a GPU'),
  });
  const [{ denseRates }] = JSON.parse(readFileSync(join(out, 'experiment.json'), 'utf8')).invocations;
  expect([denseRates.cpu > 0, denseRates.gpu > 0, denseRates.device.isSoftware]).toEqual([true, true, true]);
});

test('the benchmark runs from start to end on software, and decides nothing there', async (context) => {
  await needSoftware(context);
  const path = join(createFolder(), 'gpu.json');
  const args = ['gpu', '--allow-software-gpu', '--families', 'gt', '--out', path];
  const { stdout } = await execa(process.execPath, [join(root, 'dist/bench/main.js'), ...args]);
  expect(stdout).toContain('lower costs: not tested. The GPU code ran on a software adapter, which decides nothing.');
  const rates = { gpu: expect.any(Number), cpu: expect.any(Number) };
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({
    dense: [rates],
    runs: [{ instance: 'gt-3' }],
    faults: [],
  });
});

test('a buffer too large is refused', async (context) => {
  await open(context);
  const env = standInMachine({ webgpu: passSelfTest('webgpu') + webGpuCard() });
  const input = `p cnf 1 300000\n${'1 0\n'.repeat(300_000)}`;
  const { exitCode, stderr } = await startTorchmsat([...SOLVE, '--batch', '4096'], { input, env });
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: The buffer for the clauses is too large.*Lower --batch/m),
  ]);
});

test('a lost device ends the process with a message and the best model so far', async (context) => {
  await open(context);
  const loseAtFirstCost = `const write = process.stdout.write.bind(process.stdout);
    process.stdout.write = (text, ...rest) => {
      if (String(text).startsWith('o ')) device.destroy();
      return write(text, ...rest);
    };`;
  const env = standInMachine({ webgpu: passSelfTest('webgpu') + webGpuCard(loseAtFirstCost) });
  const { exitCode, stdout, stderr } = await startTorchmsat([...SOLVE, '--allow-software-gpu'], { input: TINY, env });
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^error: The GPU device was lost/m)]);
  expect(linesOf(stdout, 'v')).toEqual([expect.stringMatching(/^[01]{2}$/)]);
});
