import { afterEach, expect, test, vi } from 'vitest';
import { checkHybrid, SETTINGS } from '../../../dist/bench/soundness/claims.js';
import { generate, solve } from '../../../dist/index.js';
import { Domains } from '../../../dist/solvers/hybrid/buckets/domains.js';
import { IndependentSets } from '../../../dist/solvers/hybrid/cores/independent-sets.js';
import { Relaxation } from '../../../dist/solvers/hybrid/cores/relaxation.js';
import { Certificate } from '../../../dist/solvers/hybrid/dual/certificate.js';
import { Exchange } from '../../../dist/solvers/hybrid/shared/exchange.js';
import { Oracle } from '../../../dist/solvers/hybrid/shared/oracle.js';
import { Descent } from '../../../dist/solvers/hybrid/strategies/descent.js';
import { FreshStarts } from '../../../dist/solvers/hybrid/strategies/first-model.js';
import { SOLVERS } from '../../../dist/solvers/registry.js';
import { runSearch } from '../../../dist/solvers/run-search.js';
import { SatSolver } from '../../../dist/solvers/sat/solver.js';
import { Propagator } from '../../../dist/solvers/simplify/propagator.js';
import { drawCases } from '../../helpers/soundness.js';

afterEach(() => vi.restoreAllMocks());

test.for(Object.keys(SETTINGS))(
  'every claim agrees with RC2, and its own strategy proves some: %s',
  async (setting, context) => {
    const claims = [];
    for (const one of await drawCases(context))
      checkHybrid(one, setting, (kind, holds) => claims.push({ kind, holds, seed: one.seed }));
    expect(claims.filter(({ holds }) => !holds)).toEqual([]);
    expect(claims.filter(({ kind }) => kind.endsWith(`by ${SETTINGS[setting].prover}`)).length).toBeGreaterThan(2);
  },
);

test('real threads prove what RC2 does, with the descent off', async (context) => {
  for (const { seed, formula, optimum } of (await drawCases(context)).slice(0, 25)) {
    const { status, cost } = await solve(formula, { threads: 2 + (seed % 2), without: ['descent'] });
    expect([status, cost]).toEqual([optimum === undefined ? 'unsatisfiable' : 'optimal', optimum]);
  }
});

/** Each gets the sound method, bound to its object, then that object, and the method's arguments. */
// biome-ignore format: one row per fault
const FAULTS = [
  ['a reason that propagation forgets', 'propagation', Propagator, 'assume', (assume, { reasons }, literal, unit) => {
    const conflict = assume(literal, unit);
    reasons.fill(unit);
    return conflict;
  }],
  ["the descent's answer called optimal", 'everything', Descent, 'takeTurn', function* (takeTurn, { findings }) {
    yield* takeTurn();
    if (findings.best) findings.noteNoBetterModel();
  }],
  ['hardening at half the gap', 'cores', Relaxation, 'harden', (harden, { bound }, cost) => harden(bound + (cost - bound + 1n) / 2n)],
  ['a core that lacks a literal', 'cores', Relaxation, 'payForCore', (pay, _, core) => pay(core.length > 2 ? core.slice(1) : core)],
  ['an exclusion that does not hold', 'cores', SatSolver, 'implications', (imply, _, literal) => [...(imply(literal) ?? []), ...(Math.abs(literal) > 1 ? [-1, 1] : [])]],
  ['a boosted sum that starts too high', 'boosting', Relaxation, 'asSum', (asSum, { bound }) => ({ ...asSum(), baseCost: bound + 1n })],
  ['a cost limit that is one too low', 'tightening', Oracle, 'limitCost', (limit, _, cost, sum) => limit(cost && cost - 1n, sum)],
  ['a cover by cliques that allows too much', 'packing', IndependentSets, 'cover', (cover, _, candidates, allowance) => cover(candidates, 2 * allowance)],
  ['a value that a bucket rules out', 'buckets', Domains, 'listFalsifying', (list, { formula }, clause, group) => formula.hard[clause] ? [...new Set([0, ...list(clause, group)])] : list(clause, group)],
  ['fixing by half the slack of the dual', 'the dual', Certificate, 'slackBelow', (slack, _, cost) => slack(cost) / 2],
  ['a dual bound that is one too high', 'the dual', Certificate, 'bound', (bound) => bound() + 1n],
  ['a fresh start with clauses of its own', 'fresh starts', FreshStarts, 'start', (start, _, formula) => {
    const solver = start(formula);
    for (let variable = 1; variable <= formula.variableCount; variable++) solver.addClause([-variable]);
    return solver;
  }],
  ['a bound that grows on its way to another thread', 'a team', Exchange, 'writeCost', (write, _, place, cost) => write(place, place > 0 ? cost + 1n : cost)],
];

test.for(FAULTS)('the check catches %s', async ([, setting, Class, method, broken], context) => {
  const cases = await drawCases(context);
  const { value, get } = Object.getOwnPropertyDescriptor(Class.prototype, method);
  vi.spyOn(Class.prototype, method, get && 'get').mockImplementation(function (...args) {
    return broken((value ?? get).bind(this), this, ...args);
  });
  const isCaught = (one) => {
    let isFalse = false;
    checkHybrid(one, setting, (_, holds) => (isFalse ||= !holds));
    return isFalse;
  };
  expect(cases.some(isCaught)).toBe(true);
});

test('an answer that does not hold for the formula is never returned', async () => {
  const formula = generate('php', 2);
  const best = { cost: 1n, model: new Uint8Array(formula.variableCount) };
  vi.spyOn(SOLVERS.rc2, 'search').mockResolvedValue({ stoppedBy: 'optimum', best, lowerBound: 1n });
  await expect(runSearch('rc2', formula, {}, {})).rejects.toThrow('does not hold for the formula');
});
