// The kernels again, built with assertions and bounds checks.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { randomFormula } from '../../../dist/bench/formulas.js';
import { normalize } from '../../../dist/formula/normalize.js';
import { generate, readFormula } from '../../../dist/index.js';
import { HybridSearch } from '../../../dist/solvers/hybrid/search.js';
import { PlusEngine } from '../../../dist/solvers/plus/engine.js';
import { ProbSat } from '../../../dist/solvers/probsat/engine.js';
import { compiled } from '../../../dist/solvers/runtime/wasm/load.js';
import { compileKernel } from '../../../scripts/kernel.js';
import { createFolder, root } from '../../helpers/cli.js';
import { anyClauses, SEEDED, toFormula } from '../../helpers/formulas.js';

const checked = new Map();

beforeAll(async () => {
  for (const folder of ['plus', 'probsat', 'proof', 'sat', 'simplify']) {
    const binary = await compileKernel(`solvers/${folder}/assembly/kernel.ts`, 'checked');
    checked.set(pathToFileURL(`${root}dist/solvers/${folder}/kernel.wasm`).href, new WebAssembly.Module(binary));
  }
});

function withChecks(work) {
  const released = new Map(compiled);
  for (const [address, module] of checked) compiled.set(address, module);
  try {
    return work();
  } finally {
    compiled.clear();
    for (const [address, module] of released) compiled.set(address, module);
  }
}

function follow(formula, steps, without = [], proof = undefined) {
  const search = new HybridSearch(normalize(formula), { seed: 1, without, proof });
  while (search.steps < steps && search.bestCost !== search.lowerBound && !search.isUnsatisfiable)
    search.advance(steps);
  return [search.steps, search.bestCost, search.lowerBound];
}

test.each(['budget', 'cover', 'max-ones', 'random-3sat', 'spin-glass'])(
  '%s passes every check, on the same course',
  async (name) => {
    const formula = await readFormula(`${root}configs/instances/${name}.wcnf`);
    expect(withChecks(() => follow(formula, 1e6))).toEqual(follow(formula, 1e6));
  },
);

test('so does a search that writes a proof, and is long enough to thin out its learnt clauses', () => {
  const search = () => follow(generate('php', 8), 2e6, ['descent', 'dual'], join(createFolder(), 'a.pbp'));
  expect(withChecks(search)).toEqual(search());
});

test('so do tiny and degenerate formulas', () => {
  fc.assert(
    fc.property(anyClauses(6), fc.constantFrom([], ['cores'], ['descent']), (clauses, without) => {
      const search = () => follow(toFormula(clauses, 6), 2e4, without);
      expect(withChecks(search)).toEqual(search());
    }),
    SEEDED,
  );
});

test('so does probSAT', () => {
  const walk = () => new ProbSat(normalize(randomFormula(200, 1, 1)), 1, 3).walk(1e5);
  expect(withChecks(walk)).toEqual(walk());
});

test('an index out of bounds fails a check', () => {
  const engine = withChecks(() => new PlusEngine(generate('php', 2), { seed: 1, without: [] }));
  expect(() => engine.fix(7)).toThrow('A check failed in a kernel');
});

test('a gradient that has drifted fails an assertion', () => {
  const engine = withChecks(() => new PlusEngine(generate('php', 5), { seed: 1, without: [] }));
  const { kernel } = engine;
  kernel.view(Int32Array, kernel.exports.literals, 30).reverse();
  expect(() => {
    while (engine.steps < 1000) engine.advance(1000);
  }).toThrow('A check failed in a kernel');
});
