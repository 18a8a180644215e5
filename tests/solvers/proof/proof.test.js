// The hybrid's proofs, before the real VeriPB.
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { randomFormula, scramble } from '../../../dist/bench/formulas.js';
import { checkHybrid, SETTINGS } from '../../../dist/bench/soundness/claims.js';
import { normalize } from '../../../dist/formula/normalize.js';
import { createFormula, generate, solve } from '../../../dist/index.js';
import { HybridSearch } from '../../../dist/solvers/hybrid/search.js';
import { retune } from '../../../dist/solvers/options/tuning.js';
import { createFolder, linesOf, main, root, startTorchmsat, until } from '../../helpers/cli.js';
import { FAULTS, introduce } from '../../helpers/faults.js';
import { anyClauses, bruteForce, SEEDED, toClauses, toFormula } from '../../helpers/formulas.js';
import { needLinux, needVeripb } from '../../helpers/needs.js';
import { drawCases } from '../../helpers/soundness.js';

let file;
let proof;

beforeEach((context) => {
  needVeripb(context);
  const folder = createFolder();
  file = join(folder, 'a.wcnf');
  proof = join(folder, 'a.pbp');
});

function save(formula, path = file) {
  const lines = toClauses(formula).map(({ literals, weight }) =>
    [weight === 'hard' ? 'h' : weight, ...literals, '0\n'].join(' '),
  );
  writeFileSync(path, lines.join(''));
}

/** The bounds that plain `veripb` confirms with no warning, or else all that it says. */
function check() {
  const { stdout, stderr } = spawnSync('veripb', [file, proof], { encoding: 'utf8' });
  return readBounds(stdout + stderr);
}

/** The same for NAME.wcnf and NAME.pbp. One shell starts all the checks, which is far cheaper than starting each from this large process. */
async function checkAll(cwd, names) {
  const script = 'for name; do veripb $name.wcnf $name.pbp 2>&1; echo ==; done';
  const { stdout } = await execa('sh', ['-c', script, 'sh', ...names.map(String)], { cwd });
  return stdout
    .split(/^==\n?/m)
    .slice(0, -1)
    .map(readBounds);
}

function readBounds(output) {
  return /^Running.*\ns VERIFIED BOUNDS (.*)\n$/.exec(output)?.[1] ?? output;
}

function prove(formula, steps, without = []) {
  const search = new HybridSearch(normalize(formula), { seed: 1, without, proof, givenFormula: formula });
  while (search.steps < steps && search.bestCost !== search.lowerBound && !search.isUnsatisfiable)
    search.advance(steps);
  search.endProof();
  save(formula);
  return search;
}

test.each([2 ** 24, 20_000])('a long search has hints, with room for %i waiting numbers', (mostWaitingInProof) => {
  retune({ mostWaitingInProof });
  onTestFinished(() => retune());
  prove(generate('php', 7), 1e7, ['descent', 'dual', 'counting', 'buckets', 'hardening']);
  expect(check()).toBe('1 <= obj <= 1');
  const steps = readFileSync(proof, 'utf8').match(/^rup .*/gm);
  expect(steps.length).toBeGreaterThan(2000);
  expect(steps.filter((step) => !step.includes(' : ')).length).toBeLessThan(0.1 * steps.length);
});

const ON_ONE_THREAD = Object.keys(SETTINGS).filter((setting) => !SETTINGS[setting].threads);

// Each setting gets a fifth of the formulas, in runs of six so that it sees every kind.
test.for(ON_ONE_THREAD)('VeriPB accepts the proofs of the soundness formulas: %s', async (setting, context) => {
  const cases = (await drawCases(context)).filter(
    ({ seed }) => (ON_ONE_THREAD.indexOf(setting) + Math.floor(seed / 6)) % 5 === 0,
  );
  const cwd = createFolder();
  const expected = cases.map((one) => {
    save(one.formula, join(cwd, `${one.seed}.wcnf`));
    return checkHybrid(one, setting, () => {}, join(cwd, `${one.seed}.pbp`));
  });
  expect(
    await checkAll(
      cwd,
      cases.map(({ seed }) => seed),
    ),
  ).toEqual(expected);
});

// The others lie in strategies that give no bound where there is a proof.
const LOGGED_FAULTS = FAULTS.filter(([, setting]) => !['packing', 'buckets', 'a team'].includes(setting));

test.for(LOGGED_FAULTS)('VeriPB rejects the proof of a false claim from %s', async (fault, context) => {
  const cases = await drawCases(context);
  const [, setting] = fault;
  introduce(fault);
  const misled = cases.find((one) => {
    let isFalse = false;
    checkHybrid(one, setting, (kind, holds) => (isFalse ||= !holds && kind.includes('a proof by')), proof);
    return isFalse;
  });
  save(misled.formula);
  expect(check()).toContain('Verification error');
});

test('whatever the file repeats or weighs, and wherever the search stops, the proof has its bounds', async () => {
  const seen = { optimal: 0, gap: 0, unsatisfiable: 0 };
  const cwd = createFolder();
  const cases = fc.tuple(anyClauses(8), fc.constantFrom(0, 1, 2, 3, 1e7, 1e7), fc.constantFrom([], ['cores']));
  const expected = fc.sample(cases, { ...SEEDED, numRuns: 150 }).map(([clauses, steps, without], place) => {
    file = join(cwd, `${place}.wcnf`);
    proof = join(cwd, `${place}.pbp`);
    const { bestCost, lowerBound, isUnsatisfiable } = prove(toFormula(clauses, 8), steps, without);
    if (isUnsatisfiable || bestCost === lowerBound) expect(bestCost).toBe(bruteForce(clauses, 8));
    seen[isUnsatisfiable ? 'unsatisfiable' : bestCost === lowerBound ? 'optimal' : 'gap']++;
    return `${isUnsatisfiable ? 'INF' : lowerBound} <= obj <= ${bestCost ?? 'INF'}`;
  });
  expect(await checkAll(cwd, [...expected.keys()])).toEqual(expected);
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

test('a bound that is not met counts the weights of empty clauses, and weights of any number of digits', () => {
  const weights = [1n, 9999n, 10n ** 4n, 10n ** 8n - 1n, 10n ** 8n, 10n ** 8n + 7n, 10n ** 16n + 10n ** 7n];
  const pairs = weights.flatMap((weight, place) =>
    [1, -1].map((sign) => ({ literals: [sign * (100 + place)], weight })),
  );
  const formula = toFormula([...toClauses(generate('php', 7)), ...pairs, { literals: [], weight: 500n }]);
  const { lowerBound, bestCost } = prove(formula, 3);
  expect(lowerBound).toBe(weights.reduce((sum, weight) => sum + weight, 500n));
  expect(bestCost).toBeGreaterThan(lowerBound);
  expect(check()).toBe(`${lowerBound} <= obj <= ${bestCost}`);
});

test('a search that thins out and vivifies its learnt clauses is followed', () => {
  const hard = toClauses(generate('php', 7)).map(({ literals }) => ({ literals, weight: 'hard' }));
  prove(toFormula(hard), Infinity, ['descent', 'counting', 'simplification']);
  expect(readFileSync(proof, 'latin1')).toMatch(/^del id( \d+){500}/m);
  expect(check()).toBe('INF <= obj <= INF');
});

test.each([
  ['php', 'dual', 1],
  ['cb', 'dual', 2],
  ['par', 'counting', 1],
  ['gt', 'hardening', 1],
])('row 25 of %s, in disguise, is certified by way of %s', (family, strategy, optimum) => {
  const { strategies } = prove(scramble(generate(family, 25), 1), 1e7);
  expect(strategies.find(({ name }) => name === strategy).rises).toBeGreaterThan(0);
  expect(check()).toBe(`${optimum} <= obj <= ${optimum}`);
});

test('hard pigeons are refuted by counting', () => {
  const { strategies } = prove(
    toFormula(toClauses(generate('php', 20)).map(({ literals }) => ({ literals, weight: 'hard' }))),
    1e7,
  );
  expect([strategies.at(-1).name, check()]).toEqual(['counting', 'INF <= obj <= INF']);
});

test('a search on a thread that is stopped proves its gap', async () => {
  save(randomFormula(40_000, 0.1, 1));
  const solver = startTorchmsat(['solve', file, '--proof', proof, '--stream-models']);
  let output = '';
  solver.stdout.on('data', (chunk) => (output += chunk));
  await until(() => linesOf(output, 'v').length > 2, 'the search is under way');
  solver.kill('SIGTERM');
  const { exitCode, stdout } = await solver;
  expect([exitCode, check()]).toEqual([
    10,
    `${/.*c LB (\d+)/s.exec(stdout)[1]} <= obj <= ${linesOf(stdout, 'o').at(-1)}`,
  ]);
});

test('the library writes it too, in the numbers that the variables were given', async () => {
  const formula = createFormula({ hard: [[7, 50_000_000]], soft: [[-7], [-50_000_000, -50_000_000]] });
  expect(await solve(formula, { proof })).toMatchObject({ status: 'optimal', cost: 1n });
  save(formula);
  expect(check()).toBe('1 <= obj <= 1');
});

test('a full disk loses the proof, and not the answer', async (context) => {
  needLinux(context);
  save(generate('php', 20));
  const args = [process.execPath, main, 'solve', file, '--proof', proof];
  const { exitCode, stdout, stderr } = await execa('sh', ['-c', 'ulimit -f 50; exec "$@"', 'sh', ...args], {
    reject: false,
  });
  expect([exitCode, linesOf(stdout, 'v').length, statSync(proof).size]).toEqual([30, 1, 0]);
  expect(stderr).toContain('is lost: there is no room on the disk');
});

test.each([
  ['would be overwritten', () => ['--proof', file]],
  ['cannot be written', () => ['--proof', join(root, 'no', 'such', 'folder')]],
  ['only on one thread', () => ['--proof', proof, '--threads', '2']],
  ['does not take --proof', () => ['--proof', proof, '--solver', 'walksat']],
])('solve refuses before any search: %s', async (message, flags) => {
  writeFileSync(file, '1 1 0\n');
  const { stdout, stderr } = await startTorchmsat(['solve', file, ...flags()]);
  expect([stdout, stderr, readFileSync(file, 'utf8')]).toEqual(['', expect.stringContaining(message), '1 1 0\n']);
});
