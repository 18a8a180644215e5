import { afterEach, expect, test, vi } from 'vitest';
import { drawCase, withOracle } from '../../dist/bench/soundness/cases.js';
import { checkHybrid, SETTINGS } from '../../dist/bench/soundness/claims.js';
import { checkSoundness } from '../../dist/bench/soundness/soundness.js';
import { generate, solve } from '../../dist/index.js';
import { Boosting } from '../../dist/solvers/hybrid/cores/boosting.js';
import { Relaxation } from '../../dist/solvers/hybrid/cores/relaxation.js';
import { Certificate } from '../../dist/solvers/hybrid/dual/certificate.js';
import { Descent } from '../../dist/solvers/hybrid/parts/descent.js';
import { Exchange } from '../../dist/solvers/hybrid/shared/exchange.js';
import { Oracle } from '../../dist/solvers/hybrid/shared/oracle.js';
import { SOLVERS } from '../../dist/solvers/registry.js';
import { runSearch } from '../../dist/solvers/run-search.js';
import { needPysat } from '../helpers/needs.js';

const COUNT = 100;

afterEach(() => vi.restoreAllMocks());

test('models, cores, bounds and optima agree with CaDiCaL and RC2, from every source of bounds', async (context) => {
  await needPysat(context);
  const { counts, faults } = await checkSoundness(COUNT);
  expect(faults).toEqual([]);
  for (const kind of ['a model', 'a core', 'a lower bound', 'unsatisfiable'])
    expect(counts.get(kind)).toBeGreaterThan(10);
  for (const setting of Object.keys(SETTINGS)) expect(counts.get(`an optimum, with ${setting}`)).toBeGreaterThan(50);
});

test('real threads prove what RC2 does, with the descent off', async (context) => {
  await needPysat(context);
  await withOracle(async (ask) => {
    for (let seed = 0; seed < 25; seed++) {
      const { formula, optimum } = await drawCase(seed, ask);
      const { status, cost } = await solve(formula, { threads: 2 + (seed % 2), without: ['descent'] });
      expect([status, cost]).toEqual([optimum === undefined ? 'unsatisfiable' : 'optimal', optimum]);
    }
  });
});

/** Each gets the method that it breaks, and that method's arguments. */
const FAULTS = [
  [
    "the descent's answer called optimal",
    Descent,
    'takeTurn',
    function* (takeTurn) {
      yield* takeTurn.call(this);
      if (this.findings.best) this.findings.noteNoBetterModel();
    },
  ],
  [
    'hardening at half the gap',
    Relaxation,
    'harden',
    function (harden, bestCost) {
      harden.call(this, this.bound + (bestCost - this.bound + 1n) / 2n);
    },
  ],
  [
    'a core that lacks a literal',
    Relaxation,
    'payForCore',
    function (pay, core) {
      return pay.call(this, core.length > 2 ? core.slice(1) : core);
    },
  ],
  [
    'a cost limit that is one too low',
    Oracle,
    'limitCost',
    function (limit, cost, sum) {
      limit.call(this, cost && cost - 1n, sum);
    },
  ],
  [
    'fixing by half the slack of the dual',
    Certificate,
    'slackBelow',
    function (slack, cost) {
      return slack.call(this, cost) / 2;
    },
  ],
  [
    'a bound that grows on its way to another thread',
    Exchange,
    'writeCost',
    function (write, place, cost) {
      write.call(this, place, place > 0 ? cost + 1n : cost);
    },
  ],
];

test.for(FAULTS)('the check catches %s', async ([, Class, method, broken], context) => {
  await needPysat(context);
  const sound = Class.prototype[method];
  vi.spyOn(Class.prototype, method).mockImplementation(function (...args) {
    return broken.call(this, sound, ...args);
  });
  expect((await checkSoundness(COUNT, true)).faults).not.toEqual([]);
});

/** Cores alone would end these searches before boosting was due. */
test('boosting after every core agrees with RC2, and the check catches a sum that starts too high', async (context) => {
  await needPysat(context);
  vi.spyOn(Boosting.prototype, 'workUntilDue', 'get').mockReturnValue(0);
  const cases = [];
  await withOracle(async (ask) => {
    for (let seed = 0; seed < COUNT; seed++) cases.push(await drawCase(seed, ask));
  });
  const listFaults = () => {
    const faults = [];
    for (const one of cases) checkHybrid(one, 'cores', (kind, holds) => holds || faults.push([one.seed, kind]));
    return faults;
  };
  expect(listFaults()).toEqual([]);
  const { asSum } = Relaxation.prototype;
  vi.spyOn(Relaxation.prototype, 'asSum').mockImplementation(function () {
    return { ...asSum.call(this), baseCost: this.bound + 1n };
  });
  expect(listFaults()).not.toEqual([]);
});

test('an answer that does not hold for the formula is never returned', async () => {
  const formula = generate('php', 2);
  const best = { cost: 1n, model: new Uint8Array(formula.variableCount) };
  vi.spyOn(SOLVERS.rc2, 'search').mockResolvedValue({ stoppedBy: 'optimum', best, lowerBound: 1n });
  await expect(runSearch('rc2', formula, {}, {})).rejects.toThrow('does not hold for the formula');
});
