import { FormulaBuilder } from '../../../formula/builder.ts';
import { clauseOf, type Formula } from '../../../formula/formula.ts';
import { tuning } from '../../options/tuning.ts';
import { SatSolver } from '../../sat/solver.ts';
import type { Reduction } from '../../simplify/restrict.ts';
import { isWorthRewriting, propagateUnits, simplify } from '../../simplify/simplify.ts';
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
export class FirstSatCall implements Strategy {
  readonly name = 'first-model';
  readonly share = tuning.largeShare;

  constructor(private readonly oracle: Oracle) {}

  *takeTurn(): Work {
    if ((yield* this.oracle.resume({ work: tuning.turnWork })) === 'satisfiable') this.oracle.offerModel();
  }
}

/**
 * Short SAT searches for any model, each from nothing, with other first values and in another order, since the time that
 * one takes depends wildly on its luck. With no soft clause to keep them, more variables can be eliminated first, which
 * helps some formulas as much as it harms others.
 */
export class FreshStarts implements Strategy {
  readonly name = 'fresh-starts';
  readonly share = tuning.hugeShare;
  private reduction?: Reduction;
  private solver?: SatSolver;
  private starts = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly random: () => number,
    private readonly eliminates = true,
  ) {}

  *takeTurn(): Work {
    const { objective, findings } = this.oracle;
    if (this.oracle.solver.conflicts < tuning.longCallConflicts) return yield* new FirstSatCall(this.oracle).takeTurn();
    this.reduction ??= this.reduce(hardPartOf(objective.formula));
    if (!this.reduction) return findings.noteNoBetterModel();
    if (!this.solver || this.solver.ticks > tuning.trialWork * tuning.growth ** (this.starts - 1))
      this.solver = this.start(this.reduction.formula);
    const ticksBefore = this.solver.ticks;
    const outcome = this.solver.search({ ticks: tuning.turnWork / tuning.workPerTick });
    if (outcome === 'unsatisfiable') findings.noteNoBetterModel();
    if (outcome === 'satisfiable') {
      const model = this.reduction.extend(this.solver.model());
      findings.offer(objective.costOf(model), model);
    }
    yield 1 + tuning.workPerTick * (this.solver.ticks - ticksBefore);
  }

  private reduce(hardPart: Formula): Reduction | undefined {
    const propagated = propagateUnits(hardPart);
    return propagated && this.eliminates && isWorthRewriting(hardPart) ? simplify(propagated) : propagated;
  }

  /** By turns, nearly all values are true, which sets most propagation going; half are; and nearly none are. */
  private start(formula: Formula): SatSolver {
    const { variableCount } = formula;
    const trueShares = [1 - tuning.freshStartBias, 0.5, tuning.freshStartBias];
    const trueShare = trueShares[this.starts % trueShares.length];
    const first = this.starts < 2 * trueShares.length ? 0 : Math.floor(this.random() * variableCount);
    const sequence = new Int32Array(variableCount).map((_, place) => (first + place) % variableCount);
    const solver = new SatSolver(variableCount);
    solver.stayStable();
    solver.addHardClauses(formula);
    solver.suggestPhases(new Uint8Array(variableCount).map(() => Number(this.random() < trueShare)));
    solver.setSequence(this.starts++ % 2 === 0 ? sequence : sequence.reverse());
    return solver;
  }
}

export function hardPartOf(formula: Formula): Formula {
  const builder = new FormulaBuilder(formula.clauseCount, formula.literals.length);
  for (let clause = 0; clause < formula.clauseCount; clause++)
    if (formula.hard[clause]) builder.addClause(clauseOf(formula, clause), 'hard');
  return builder.finish(formula.variableCount);
}
