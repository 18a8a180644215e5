// Core-guided search. A core is a set of terms, or objective literals, that cannot all be met: the SAT solver finds
// one by assuming them. Each raises the lower bound, and the relaxation then allows for one of its terms to be missed.
import { tuning } from '../../options/tuning.ts';
import type { Findings } from '../shared/findings.ts';
import type { Objective } from '../shared/objective.ts';
import { Oracle } from '../shared/oracle.ts';
import type { Work } from '../shared/work.ts';
import { Boosting } from './boosting.ts';
import { type Exclusions, findExclusions, growExclusiveSet } from './exclusions.ts';
import { minimiseCore } from './minimise.ts';
import { Relaxation } from './relaxation.ts';

/** Raises the lower bound, heaviest terms first, until the bounds meet. It has a SAT solver of its own. */
export class Cores {
  /** Of the cores and exclusive sets so far. */
  count = 0;
  /** Empty unless they are among few terms. */
  exclusions: Exclusions = new Map();
  readonly boosting: Boosting;
  private readonly oracle: Oracle;
  private readonly relaxation: Relaxation;
  private wasLastCoreHard = false;

  constructor(
    objective: Objective,
    private readonly findings: Findings,
  ) {
    this.oracle = new Oracle(objective, findings);
    this.relaxation = new Relaxation(objective, this.oracle.solver);
    this.boosting = new Boosting(this.oracle, this.relaxation);
  }

  get bound(): bigint {
    return this.relaxation.bound;
  }

  *run(): Work {
    const { relaxation, findings, oracle } = this;
    yield* this.payForExclusions();
    for (let least = relaxation.nextStratum(); !findings.isSettled; ) {
      oracle.shareFixedVariables();
      if (findings.best) relaxation.harden(findings.best.cost);
      const stratum = relaxation.asSum().terms.filter(({ weight }) => weight >= least);
      yield tuning.workPerLookUp * relaxation.terms.size;
      const assumptions = Int32Array.from(stratum, ({ literal }) => literal);
      yield* this.extractCores(assumptions, least);
      if (relaxation.hasDeferred) yield* this.exhaust(relaxation.admitDeferred());
      else least = relaxation.nextStratum(least);
    }
  }

  /** Until the terms that are left can all be met. */
  private *extractCores(given: Int32Array, least: bigint): Work {
    const { oracle, relaxation, findings } = this;
    for (let assumptions = given; !findings.isSettled; ) {
      const before = { work: oracle.work, conflicts: oracle.solver.conflicts };
      const outcome = yield* oracle.solve(assumptions, { work: Math.max(this.boosting.workUntilDue, tuning.turnWork) });
      if (outcome === 'satisfiable') return void oracle.offerModel();
      if (outcome === 'unsatisfiable') {
        const found = oracle.solver.core();
        this.wasLastCoreHard = oracle.solver.conflicts - before.conflicts >= tuning.fewConflicts;
        const workToFind = oracle.work - before.work;
        const isWorthIt =
          this.wasLastCoreHard || (found.length >= tuning.largeCoreSize && workToFind <= tuning.turnWork);
        const work = isWorthIt ? Math.max(tuning.leastMinimisingWork, tuning.minimisingEffort * workToFind) : 0;
        const core = yield* minimiseCore(oracle, found, relaxation.terms, work);
        if (core.length === 0) return;
        this.payFor(core);
        const spent = core.filter((literal) => (relaxation.terms.get(literal) ?? 0n) < least);
        assumptions = goOnFrom(found[0], assumptions, spent);
        yield tuning.workPerVisit * assumptions.length;
      }
      if (this.boosting.workUntilDue <= 0) yield* this.boosting.run();
    }
  }

  private payFor(core: number[]): void {
    this.count++;
    this.relaxation.payForCore(core);
    this.findings.raiseBound(this.relaxation.bound, this.relaxation.argue);
  }

  /** Core exhaustion: a new allowance often fails by itself, which is a core of one term. */
  private *exhaust(allowances: number[]): Work {
    const { oracle, relaxation, findings } = this;
    while (this.wasLastCoreHard && allowances.length > 0) {
      const core = allowances.splice(-1);
      const outcome = yield* oracle.solve(core, { conflicts: tuning.longCallConflicts });
      if (findings.isSettled) return;
      if (outcome !== 'unsatisfiable') continue;
      this.payFor(core);
      allowances.push(...relaxation.admitDeferred());
    }
  }

  private *payForExclusions(): Work {
    const { relaxation, findings } = this;
    const exclusions = yield* findExclusions(this.oracle, relaxation.terms);
    const isOpen = (literal: number): boolean => relaxation.terms.has(literal);
    for (const first of exclusions.keys()) {
      while (isOpen(first)) {
        const members = growExclusiveSet(first, exclusions, isOpen);
        yield tuning.workPerLookUp * (exclusions.get(first)?.size ?? 0) + tuning.workPerTerm * members.length ** 2;
        if (members.length < 2) break;
        relaxation.payForExclusiveSet(members);
        this.count++;
      }
    }
    findings.raiseBound(relaxation.bound, relaxation.argue);
    if (exclusions.size <= tuning.fewTerms) this.exclusions = exclusions;
  }
}

/** What came before the failed assumption held together, so a long list is turned to begin there. */
function goOnFrom(failed: number, assumptions: Int32Array, spent: number[]): Int32Array {
  const start = assumptions.length > tuning.manyTerms ? assumptions.indexOf(failed) : 0;
  const isSpent = new Set(spent);
  // Most literals are told from the spent ones by their low bits, which is far quicker than the set.
  const mayBeSpent = new Uint8Array(4096);
  for (const literal of spent) mayBeSpent[literal & 4095] = 1;
  const kept = new Int32Array(assumptions.length);
  let count = 0;
  for (const stretch of [assumptions.subarray(start), assumptions.subarray(0, start)]) {
    for (let place = 0; place < stretch.length; place++)
      if (!(mayBeSpent[stretch[place] & 4095] && isSpent.has(stretch[place]))) kept[count++] = stretch[place];
  }
  return kept.subarray(0, count);
}
