import { join } from 'node:path';
import { build } from 'esbuild';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createFormula, evaluate, generate, InputError, solve } from '../../dist/index.js';
import { createFolder, linesOf, root, startTorchmsat } from '../helpers/cli.js';
import { torchmsat } from '../helpers/command.js';
import { WEIGHTED } from '../helpers/experiments.js';
import { allModels, anyClauses, costOf, SEEDED, toClauses, toFormula } from '../helpers/formulas.js';

const soft = [
  { literals: [-1], weight: 3 },
  { literals: [-2], weight: 5 },
];
const formula = createFormula({ hard: [[1, 2]], soft, name: 'two', names: ['a', 'b'] });

test.each([[[1, 0]], [[true, false]], [[1, -2]], [[-2, 1, 0]], [Int32Array.of(1, -2)], [Uint8Array.of(7, 0)]])(
  '%o is a model of cost 3',
  (model) => {
    expect(evaluate(formula, model)).toEqual({ cost: 3n, violatedSoftClauses: [1] });
  },
);

test.each([[[1, -1]], [[1]], [[-2]], [[1, -2, 3]], [[1, 0.5]], [['1', '0']], ['10'], [[true, undefined]], [null]])(
  '%o is refused as a model',
  (model) => {
    expect(() => evaluate(formula, model)).toThrow(InputError);
  },
);

test.each([
  [{ hards: [[1, 2]], soft }],
  [{ soft: [[-1]], weights: [3] }],
  [{ soft: [[-1]], wght: [3] }],
  [[[1], [-1]]],
  [{ soft: [1, 2] }],
  [{ soft: [null] }],
  [undefined],
])('%o is refused as clauses', (clauses) => expect(() => createFormula(clauses)).toThrow(InputError));

test('the violated soft clauses are those with no true literal', () => {
  const property = fc.property(anyClauses(6), fc.constantFrom(...allModels(6)), (clauses, model) => {
    const expected = clauses.flatMap(({ literals, weight }, place) =>
      weight !== 'hard' && costOf([{ literals }], model) > 0n ? place : [],
    );
    expect(evaluate(toFormula(clauses, 6), model).violatedSoftClauses).toEqual(expected);
  });
  fc.assert(property, SEEDED);
});

test.each(['torchmsat-hybrid', 'torchmsat-plus', 'torchmsat'])(
  '%s is never worse than its start, even if it has no time',
  async (solver) => {
    const pigeons = generate('php', 20);
    const { model: initialModel } = await solve(pigeons, { target: 1 });
    for (const budget of [{ steps: 0 }, { steps: 50 }, { signal: AbortSignal.abort() }])
      expect((await solve(pigeons, { solver, initialModel, ...budget })).cost).toBe(1n);
  },
);

test.each(['torchmsat-hybrid', 'torchmsat-plus'])(
  'an infeasible start guides %s to a model near it',
  async (solver) => {
    // Twenty pigeons in twenty holes have 20! models.
    const hard = toClauses(generate('php', 20))
      .map(({ literals }) => literals)
      .slice(1);
    const { model } = await solve(createFormula({ hard }), { seed: 9 });
    const changed = createFormula({ hard: [...hard, [-model.lastIndexOf(1) - 1]] });
    const distanceFrom = async (initialModel) =>
      (await solve(changed, { solver, initialModel })).model.filter((value, place) => value !== model[place]).length;
    expect(await distanceFrom(model)).toBeLessThan(15);
    expect(await distanceFrom(undefined)).toBeGreaterThan(25);
  },
);

test('solve starts from a file, and verify lists what a model violates', async () => {
  const cwd = createFolder({
    'a.wcnf': WEIGHTED,
    'start.txt': '0.00/0.01\to 1\r\n0.00/0.01\tv -1 2 0\r\n',
    'none.txt': 's UNKNOWN\n',
  });
  const { stdout } = await startTorchmsat(['solve', 'a.wcnf', '--initial-model', 'start.txt'], { cwd });
  expect(linesOf(stdout, 'o')).toEqual(['5', '3']);
  expect((await torchmsat(['verify', 'a.wcnf', '-', '--violated'], { cwd, input: stdout })).stdout).toMatch(
    /\nclause 2, weight 3: -1$/,
  );
  expect((await startTorchmsat(['solve', 'a.wcnf', '--initial-model', 'none.txt'], { cwd })).stderr).toContain(
    'none.txt: expected a model',
  );
});

test('solves in a row and at once get their own answers, and the process then exits by itself', async () => {
  const program = `import { createFormula, solve } from 'torchmsat-harness';
    const costOf = async (weight) => Number((await solve(createFormula({ hard: [[1]], soft: [{ literals: [-1], weight }] }))).cost);
    let sum = 0;
    for (let round = 0; round < 60; round++) sum += (await Promise.all([round, 1, 2].map(costOf))).reduce((a, b) => a + b);
    process.on('beforeExit', () => console.log(String(sum), process.getActiveResourcesInfo().includes('Timeout') ? 'held' : 'free'));`;
  expect((await execa(process.execPath, ['--input-type=module', '-e', program], { cwd: root })).stdout).toBe(
    '1950 free',
  );
});

test('a program that has bundled the package is told how to leave it out of the bundle', async () => {
  const outfile = join(createFolder(), 'program.mjs');
  const contents = "import { generate, solve } from './dist/index.js'; await solve(generate('php', 1))";
  const settings = { bundle: true, platform: 'node', format: 'esm', external: ['@tensorflow/*', 'webgpu'] };
  await build({ ...settings, stdin: { contents, resolveDir: root }, outfile });
  const { stderr } = await execa(process.execPath, [outfile], { reject: false });
  expect(stderr).toContain('--external:torchmsat-harness');
});
