import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalize } from '../../../dist/formula/normalize.js';
import { evaluate, generate, readFormula, solve } from '../../../dist/index.js';
import { Cores } from '../../../dist/solvers/hybrid/cores/cores.js';
import { HybridSearch } from '../../../dist/solvers/hybrid/search.js';
import { Exchange } from '../../../dist/solvers/hybrid/shared/exchange.js';
import { Findings } from '../../../dist/solvers/hybrid/shared/findings.js';
import { hardPartOf } from '../../../dist/solvers/hybrid/shared/hard-search.js';
import { Objective } from '../../../dist/solvers/hybrid/shared/objective.js';
import { Oracle } from '../../../dist/solvers/hybrid/shared/oracle.js';
import { FreshStarts } from '../../../dist/solvers/hybrid/strategies/first-model.js';
import { LinearSearch } from '../../../dist/solvers/hybrid/strategies/linear-search.js';
import { createRandom } from '../../../dist/solvers/runtime/random.js';
import { createTeamBuffer } from '../../../dist/solvers/runtime/threads/shared-state.js';
import { propagateUnits } from '../../../dist/solvers/simplify/simplify.js';
import { linesOf, root, startTorchmsat, until } from '../../helpers/cli.js';
import { anyClauses, bruteForce, costOf, SEEDED, toClauses, toFormula } from '../../helpers/formulas.js';

const finish = (work) => [...work];

test('it proves the brute-force optimum, empty clauses and huge weights included', () => {
  fc.assert(
    fc.property(anyClauses(9), fc.nat(), (clauses, seed) => {
      const optimum = bruteForce(clauses, 9);
      const search = new HybridSearch(normalize(toFormula(clauses, 9)), { seed, without: [] });
      while (!search.isUnsatisfiable && search.bestCost !== search.lowerBound) search.advance(1e6);
      expect(search.bestCost).toBe(optimum);
      if (optimum !== undefined) expect(costOf(clauses, search.bestModel())).toBe(optimum);
    }),
    SEEDED,
  );
});

/** The descent would find these optima before the SAT parts had a turn, so each is tried alone, from the first model. */
test.each([
  ['cores', (oracle) => finish(new Cores(oracle.objective, oracle.findings).run()), () => true],
  [
    'tightening',
    (oracle, random, search = new LinearSearch(oracle, random)) => {
      for (let call = 0; call < 200 && !oracle.findings.isSettled; call++) finish(search.tighten());
    },
    // Larger sums are rounded, which weakens the bound.
    ({ terms }) => terms.reduce((sum, { weight }) => sum + weight, 0n) < 2n ** 61n,
  ],
  [
    'trading',
    (oracle, random, search = new LinearSearch(oracle, random)) => {
      for (let call = 0; call < 60; call++) finish(search.trade());
    },
  ],
  [
    'core-boosted search',
    (oracle, _, cores = new Cores(oracle.objective, oracle.findings)) => {
      Object.defineProperty(cores.boosting, 'workUntilDue', { value: 0 });
      finish(cores.run());
    },
    () => true,
  ],
])('%s alone lowers the cost with exact models, and claims nothing false', (_, improve, proves = () => false) => {
  let improved = 0;
  fc.assert(
    fc.property(anyClauses(10), (given) => {
      const formula = propagateUnits(normalize(toFormula(given, 10)))?.formula;
      const optimum = formula && bruteForce(toClauses(formula), formula.variableCount);
      if (optimum === undefined) return;
      const findings = new Findings();
      const oracle = new Oracle(new Objective(formula), findings);
      oracle.solver.suggestPhases(
        oracle.objective.favourTerms(new Uint8Array(oracle.objective.variableCount)).map((value) => 1 - value),
      );
      finish(oracle.solve([]));
      const first = oracle.offerModel().cost;
      improve(oracle, createRandom(1));
      expect(costOf(toClauses(formula), findings.best.model)).toBe(findings.best.cost);
      expect(findings.lowerBound <= optimum).toBe(true);
      if (proves(oracle.objective)) expect([findings.lowerBound, findings.best.cost]).toEqual([optimum, optimum]);
      if (findings.best.cost < first) improved++;
    }),
    { ...SEEDED, numRuns: 150 },
  );
  expect(improved).toBeGreaterThan(30);
});

test('fresh starts find a model, or refute the hard clauses', () => {
  const pigeons = toClauses(generate('php', 8)).map(({ literals }) => ({ literals, weight: 'hard' }));
  const outcomes = [pigeons, [{ ...pigeons[0], weight: 4n }, ...pigeons.slice(1)]].map((clauses) => {
    const findings = new Findings();
    // As if the long search had been at it for a while.
    const objective = new Objective(toFormula(clauses));
    const reduction = propagateUnits(hardPartOf(objective.formula));
    const part = new FreshStarts({ objective, findings, solver: { conflicts: 1e6 } }, createRandom(1), () => reduction);
    while (!findings.best && !findings.isSettled) finish(part.takeTurn());
    return findings.isUnsatisfiable || [findings.best.cost, costOf(clauses, findings.best.model)];
  });
  expect(outcomes).toEqual([true, [4n, 4n]]);
});

test('seed and steps decide the search, however it is sliced', async () => {
  const formula = normalize(await readFormula(`${root}configs/instances/budget.wcnf`));
  const courseIn = (slice) => {
    const search = new HybridSearch(formula, { seed: 5, without: [] });
    const course = new Map();
    while (search.steps < 1_500_000) {
      search.advance(Math.min(slice, 1_500_000 - search.steps));
      const state = `${search.bestCost} ${search.lowerBound}`;
      if (!course.has(state)) course.set(state, search.steps);
    }
    return [[...course], search.bestModel()];
  };
  expect(courseIn(1e9)[0].length).toBeGreaterThan(3);
  expect(courseIn(777)).toEqual(courseIn(1e9));
});

test('threads pass on models, bounds and fixed variables, and prove an optimum together', async () => {
  const buffer = createTeamBuffer(3);
  const one = new Findings();
  const other = new Findings();
  const exchanges = [one, other].map((findings) => new Exchange(buffer, 3, findings));
  one.offer(2n ** 70n, Uint8Array.of(1, 0, 1));
  one.fix(-2);
  other.raiseBound(2n ** 65n);
  other.fix(3);
  for (const place of [0, 1, 0]) exchanges[place].sync();
  for (const findings of [one, other])
    expect([findings.best, findings.lowerBound, findings.fixed.toSorted()]).toEqual([one.best, 2n ** 65n, [-2, 3]]);

  const formula = generate('php', 5);
  for (const threads of [2, 3]) {
    const { status, cost, lowerBound, model } = await solve(formula, { threads });
    expect([status, cost, lowerBound, evaluate(formula, model).cost]).toEqual(['optimal', 1n, 1n, 1n]);
  }
});

test('Ctrl-C leaves the best model, and how far from the optimum it can be', async () => {
  const solver = startTorchmsat(['solve', `${root}configs/instances/cover.wcnf`, '--time-limit', 'Infinity']);
  let output = '';
  solver.stdout.on('data', (chunk) => (output += chunk));
  await until(() => /^c LB [1-9]/m.test(output), 'there is a bound');
  solver.kill('SIGINT');
  const { exitCode, stdout } = await solver;
  const cost = linesOf(stdout, 'o').at(-1);
  const bound = [...stdout.matchAll(/^c LB (\d+)/gm)].at(-1)[1];
  expect([exitCode, linesOf(stdout, 'v').length]).toEqual([10, 1]);
  expect(stdout).toContain(`c the cost ${cost} is at most ${cost - bound} above the optimum`);
});
