// Core-boosted search (Berg, Demirović and Stuckey, 2019): asks for any model that the rewritten objective allows. Where
// there is none, it refutes that far sooner than cores do, provided that the terms are few and it is left undisturbed.
import { type CostSum, isTrue } from '../shared/objective.ts';
import type { Oracle } from '../shared/oracle.ts';
import { SLICE, type Work } from '../shared/work.ts';
import type { Relaxation } from './relaxation.ts';

/** It is due each time the work on cores has grown by a factor. */
const DUE = { firstWork: 1e8, growth: 1.5 };
/** It then takes this many times the work on cores so far. */
const EFFORT = { least: 0.15, mostBeyond: 4 };
/** The clauses that are learnt from a bound on the cost grow with the number of terms. */
const TERMS = { few: 250, most: 20_000 };
const WORK_PER_TERM = 300;

export class Boosting {
  /** 1 with few terms, and falling fast towards 0 with more. */
  readonly promise: number;
  /** The oracle's work at which it is due. */
  private dueAt: number;
  private ownWork = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly relaxation: Relaxation,
  ) {
    const { terms } = oracle.objective;
    this.promise = Math.min(1, (TERMS.few / terms.length) ** 6);
    this.dueAt = terms.length > TERMS.most ? Infinity : DUE.firstWork + 3 * oracle.work;
  }

  get workUntilDue(): number {
    return this.dueAt - this.oracle.work;
  }

  *run(): Work {
    const { oracle } = this;
    const coresWork = oracle.work - this.ownWork;
    yield* this.searchUntil(oracle.work + (EFFORT.least + EFFORT.mostBeyond * this.promise) * coresWork);
    oracle.limitCost();
    this.ownWork = oracle.work - coresWork;
    this.dueAt = oracle.work + (DUE.growth - 1) * coresWork;
  }

  private *searchUntil(lastWork: number): Work {
    const { oracle, relaxation } = this;
    const { solver, objective, findings } = oracle;
    let bounded: { sum: CostSum; cost: bigint } | undefined;
    solver.assume([]);
    while (findings.best && !findings.isSettled && oracle.work < lastWork) {
      const { cost, model } = findings.best;
      if (cost !== bounded?.cost) solver.suggestPhases(objective.favourTerms(objective.complete(model)));
      if (cost !== bounded?.cost || relaxation.hasDeferred) {
        relaxation.admitDeferred();
        oracle.shareFixedVariables();
        bounded = { sum: relaxation.asSum(), cost };
        oracle.limitCost(cost - 1n, bounded.sum);
        yield WORK_PER_TERM * bounded.sum.terms.length;
      }
      if ((yield* oracle.resume({ work: SLICE })) !== 'satisfiable') continue;
      const values = solver.model();
      oracle.offerModel();
      for (const { literal } of bounded.sum.terms) if (!isTrue(literal, values)) relaxation.expectMissed(literal);
      // Or the same model would come back for ever.
      if (cost === findings.best.cost && !relaxation.hasDeferred) return;
    }
  }
}
