// Core-guided search. A core is a set of terms, or objective literals, that cannot all be met: the SAT solver finds
// one by assuming them. Each raises the lower bound, and the relaxation then allows for one of its terms to be missed.
import type { Findings } from '../shared/findings.ts';
import type { Objective } from '../shared/objective.ts';
import { Oracle } from '../shared/oracle.ts';
import { SLICE, type Work } from '../shared/work.ts';
import { Boosting } from './boosting.ts';
import { type Exclusions, findExclusions, growExclusiveSet } from './exclusions.ts';
import { minimiseCore } from './minimise.ts';
import { Relaxation } from './relaxation.ts';

/** A core is hard to find from this many conflicts on. */
const HARD_CONFLICTS = 30;
/** Minimising a core may take `effort` times the work of finding it. An easy one must be large and cheaply found. */
const MINIMISING = { effort: 3, leastWork: 3e5, easy: { leastSize: 5, mostWork: 1e6 } };
const EXHAUSTION_CONFLICTS = 1000;
const MOST_KEPT_EXCLUSIONS = 300;
const MANY_ASSUMPTIONS = 10_000;
const WORK_PER_TERM = 100;

/** Raises the lower bound, heaviest terms first, until the bounds meet. It has a SAT solver of its own. */
export class Cores {
  /** Of the cores and exclusive sets so far. */
  count = 0;
  /** Once they are found. Empty unless they are among few terms. */
  exclusions?: Exclusions;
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
      yield WORK_PER_TERM * relaxation.terms.size;
      yield* this.extractCores(
        Int32Array.from(stratum, ({ literal }) => literal),
        least,
      );
      if (relaxation.hasDeferred) yield* this.exhaust(relaxation.admitDeferred());
      else least = relaxation.nextStratum(least);
    }
  }

  /** Until the terms that are left can all be met. */
  private *extractCores(given: Int32Array, least: bigint): Work {
    const { oracle, relaxation, findings } = this;
    for (let assumptions = given; !findings.isSettled; ) {
      const before = { work: oracle.work, conflicts: oracle.solver.conflicts };
      const outcome = yield* oracle.solve(assumptions, { work: Math.max(this.boosting.workUntilDue, SLICE) });
      if (outcome === 'satisfiable') return void oracle.offerModel();
      if (outcome === 'unsatisfiable') {
        const found = oracle.solver.core();
        this.wasLastCoreHard = oracle.solver.conflicts - before.conflicts >= HARD_CONFLICTS;
        const core = yield* minimiseCore(
          oracle,
          found,
          relaxation.terms,
          this.workForMinimising(found, oracle.work - before.work),
        );
        if (core.length === 0) return;
        this.payFor(core);
        const spent = core.filter((literal) => (relaxation.terms.get(literal) ?? 0n) < least);
        assumptions = goOnFrom(found[0], assumptions, spent);
        yield 5 * assumptions.length;
      }
      if (this.boosting.workUntilDue <= 0) yield* this.boosting.run();
    }
  }

  private workForMinimising(core: number[], workToFind: number): number {
    const { effort, leastWork, easy } = MINIMISING;
    const isWorthIt = this.wasLastCoreHard || (core.length >= easy.leastSize && workToFind <= easy.mostWork);
    return isWorthIt ? Math.max(leastWork, effort * workToFind) : 0;
  }

  private payFor(core: number[]): void {
    this.count++;
    this.relaxation.payForCore(core);
    this.findings.raiseBound(this.relaxation.bound);
  }

  /** Core exhaustion: a new allowance often fails by itself, which is a core of one term. */
  private *exhaust(allowances: number[]): Work {
    const { oracle, relaxation, findings } = this;
    while (this.wasLastCoreHard && allowances.length > 0) {
      const core = allowances.splice(-1);
      const outcome = yield* oracle.solve(core, { conflicts: EXHAUSTION_CONFLICTS });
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
        yield 200 * (exclusions.get(first)?.size ?? 0) + 30 * members.length ** 2;
        if (members.length < 2) break;
        relaxation.payForExclusiveSet(members);
        this.count++;
      }
    }
    findings.raiseBound(relaxation.bound);
    this.exclusions = exclusions.size <= MOST_KEPT_EXCLUSIONS ? exclusions : new Map();
  }
}

/** What came before the failed assumption held together, so a long list is turned to begin there. */
function goOnFrom(failed: number, assumptions: Int32Array, spent: number[]): Int32Array {
  const start = assumptions.length > MANY_ASSUMPTIONS ? assumptions.indexOf(failed) : 0;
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
