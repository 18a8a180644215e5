// Core-boosted search (Berg, Demirović and Stuckey, 2019): asks for any model that the rewritten objective allows. Where
// there is none, it refutes that far sooner than cores do, provided that the terms are few and it is left undisturbed.
import { tuning } from '../../options/tuning.ts';
import { type CostSum, isTrue } from '../shared/objective.ts';
import type { Oracle } from '../shared/oracle.ts';
import type { Work } from '../shared/work.ts';
import type { Relaxation } from './relaxation.ts';

export class Boosting {
  /** The clauses that are learnt from a bound on the cost grow with the number of terms. */
  private readonly hasFewTerms: boolean;
  isRunning = false;
  /** The oracle's work at which it is due. */
  private dueAt: number;
  private ownWork = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly relaxation: Relaxation,
  ) {
    const { terms } = oracle.objective;
    this.hasFewTerms = terms.length <= tuning.fewTerms;
    this.dueAt = terms.length > tuning.manyTerms ? Infinity : tuning.trialWork + oracle.work;
  }

  get workUntilDue(): number {
    return this.dueAt - this.oracle.work;
  }

  /** It is due again when the work on cores has grown by half. */
  *run(): Work {
    const { oracle } = this;
    const coresWork = oracle.work - this.ownWork;
    const effort = this.hasFewTerms ? tuning.boostingEffortIfFew : tuning.boostingEffort;
    this.isRunning = true;
    yield* this.searchUntil(oracle.work + effort * coresWork);
    this.isRunning = false;
    oracle.limitCost();
    this.ownWork = oracle.work - coresWork;
    this.dueAt = oracle.work + coresWork / 2;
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
        yield tuning.workPerLookUp * bounded.sum.terms.length;
      }
      if ((yield* oracle.resume({ work: tuning.turnWork })) !== 'satisfiable') continue;
      const values = solver.model();
      oracle.offerModel();
      for (const { literal } of bounded.sum.terms) if (!isTrue(literal, values)) relaxation.expectMissed(literal);
      // Or the same model would come back for ever.
      if (cost === findings.best.cost && !relaxation.hasDeferred) return;
    }
  }
}
