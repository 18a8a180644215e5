import { tuning } from '../../options/tuning.ts';
import type { Reduction } from '../../simplify/restrict.ts';
import { HardSearch } from '../shared/hard-search.ts';
import type { Oracle } from '../shared/oracle.ts';
import type { Strategy, Work } from '../shared/work.ts';

/** Many formulas have a model that propagation finds from the solver's own phases, or from all true, as in Kissat's "lucky". */
export function* tryLuckyPhases(oracle: Oracle): Work {
  for (const phases of [undefined, new Uint8Array(oracle.solver.variableCount).fill(1)]) {
    oracle.pose({ phases, startsAfresh: true });
    if ((yield* oracle.resume({ conflicts: phases ? tuning.fewConflicts : 1 })) === 'satisfiable') oracle.offerModel();
    if (oracle.findings.best) break;
  }
}

/** One long SAT search for any model, which keeps all that it learns. */
export function* continueFirstCall(oracle: Oracle): Work {
  if ((yield* oracle.resume({ work: tuning.turnWork })) === 'satisfiable') oracle.offerModel();
}

/**
 * Short SAT searches for any model, each from nothing, with other first values and in another order, since the time that
 * one takes depends wildly on its luck.
 */
export class FreshStarts implements Strategy {
  readonly name = 'fresh-starts';
  readonly share = tuning.hugeShare;
  private search?: HardSearch;
  private starts = 0;

  /** `getReduction` gives the hard clauses, unless reducing them has refuted them. */
  constructor(
    private readonly oracle: Oracle,
    private readonly random: () => number,
    private readonly getReduction: () => Reduction | undefined,
  ) {}

  *takeTurn(): Work {
    if (this.oracle.solver.conflicts < tuning.longCallConflicts) return yield* continueFirstCall(this.oracle);
    const reduction = this.getReduction();
    if (!reduction) return this.oracle.findings.noteNoBetterModel();
    if (!this.search || this.search.solver.ticks > tuning.trialWork * tuning.growth ** (this.starts - 1))
      this.search = this.start(reduction);
    yield* this.search.takeTurn();
  }

  /** By turns, nearly all values are true, which sets most propagation going; half are; and nearly none are. */
  private start(reduction: Reduction): HardSearch {
    this.search?.solver.retire();
    const { variableCount } = reduction.formula;
    const trueShares = [1 - tuning.freshStartBias, 0.5, tuning.freshStartBias];
    const trueShare = trueShares[this.starts % trueShares.length];
    const first = this.starts < 2 * trueShares.length ? 0 : Math.floor(this.random() * variableCount);
    const sequence = new Int32Array(variableCount).map((_, place) => (first + place) % variableCount);
    const search = new HardSearch(this.oracle.objective.formula, reduction, this.oracle.findings);
    search.solver.stayStable();
    search.solver.suggestPhases(new Uint8Array(variableCount).map(() => Number(this.random() < trueShare)));
    search.solver.setSequence(this.starts++ % 2 === 0 ? sequence : sequence.reverse());
    return search;
  }
}
