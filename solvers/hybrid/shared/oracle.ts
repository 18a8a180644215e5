import type { Model } from '../../../formula/formula.ts';
import type { SatOutcome, SatSolver } from '../../sat/solver.ts';
import type { Findings } from './findings.ts';
import type { CostSum, Objective } from './objective.ts';
import { SLICE, type Work } from './work.ts';

export const WORK_PER_TICK = 6;
const WORK_PER_CALL = 500;
/** The solver's bound holds sums of up to this many bits. */
const SUM_BITS = 61;

export interface Budget {
  conflicts?: number;
  work?: number;
}

/** A SAT solver on the formula, in touch with the findings. */
export class Oracle {
  readonly solver: SatSolver;
  private countedWork = 0;
  private exportedCount = 0;
  private importedCount = 0;
  private boundedSum?: CostSum;
  /** For the solver's bound, weights are divided by 2 to this power and rounded down, which can only weaken it. */
  private shift = 0n;

  constructor(
    readonly objective: Objective,
    readonly findings: Findings,
  ) {
    this.solver = objective.createSolver();
  }

  get work(): number {
    return WORK_PER_TICK * this.solver.ticks;
  }

  *solve(assumptions: ArrayLike<number>, budget: Budget = {}): Work<SatOutcome> {
    this.solver.assume(assumptions);
    return yield* this.resume(budget);
  }

  /** Goes on with a call that ran out of its budget. */
  *resume({ conflicts = Infinity, work = Infinity }: Budget): Work<SatOutcome> {
    const [lastConflict, lastWork] = [this.solver.conflicts + conflicts, this.work + work];
    for (;;) {
      const outcome = this.search({ conflicts: lastConflict - this.solver.conflicts, work: SLICE });
      yield this.takeWork();
      if (outcome !== 'unknown' || this.solver.conflicts >= lastConflict || this.work >= lastWork) return outcome;
    }
  }

  /** With no pause. */
  search({ conflicts, work = Infinity }: Budget): SatOutcome {
    const outcome = this.solver.search({ conflicts, ticks: work / WORK_PER_TICK });
    if (outcome === 'unsatisfiable' && this.solver.core().length === 0) this.findings.noteNoBetterModel();
    return outcome;
  }

  /** After a satisfiable call. */
  offerModel(): { cost: bigint; model: Model } {
    const { objective } = this;
    const model = this.solver.model(objective.formula.variableCount);
    const cost = objective.costOf(model);
    this.findings.offer(cost, model);
    this.countedWork -= objective.variableCount + 4 * objective.terms.length;
    return { cost, model };
  }

  /** Has the solver look only for models whose sum is at most this cost; or with none, for any. */
  limitCost(cost?: bigint, sum: CostSum = this.objective): void {
    if (cost !== undefined && sum !== this.boundedSum) {
      const total = sum.terms.reduce((soFar, { weight }) => soFar + weight, 0n);
      this.shift = BigInt(Math.max(0, total.toString(2).length - SUM_BITS));
      this.solver.defineSum(
        sum.terms.map(({ literal }) => -literal),
        BigInt64Array.from(sum.terms, ({ weight }) => weight >> this.shift),
      );
      this.boundedSum = sum;
    }
    this.solver.boundSum(cost === undefined ? undefined : (cost - sum.baseCost) >> this.shift);
  }

  shareFixedVariables(): void {
    const { solver, findings } = this;
    for (; this.importedCount < findings.fixed.length; this.importedCount++)
      solver.addClause([findings.fixed[this.importedCount]]);
    for (const literal of solver.fixedSince(this.exportedCount)) {
      if (Math.abs(literal) <= this.objective.formula.variableCount) findings.fix(literal);
      this.exportedCount++;
    }
    this.importedCount = findings.fixed.length;
  }

  /** What has been done since it was last asked. */
  takeWork(): number {
    const fresh = this.work - this.countedWork;
    this.countedWork += fresh;
    return WORK_PER_CALL + fresh;
  }
}
