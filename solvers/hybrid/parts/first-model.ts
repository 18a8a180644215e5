import { FormulaBuilder } from '../../../formula/builder.ts';
import { clauseOf, type Formula } from '../../../formula/formula.ts';
import { SatSolver } from '../../sat/solver.ts';
import type { Reduction } from '../../simplify/restrict.ts';
import { isWorthRewriting, propagateUnits, simplify } from '../../simplify/simplify.ts';
import type { Objective } from '../shared/objective.ts';
import { type Oracle, WORK_PER_TICK } from '../shared/oracle.ts';
import { type Part, SLICE, type Work } from '../shared/work.ts';

/** Fresh starts wait until the one long search has had this many conflicts. */
const EASY_CONFLICTS = 1500;
/** With fewer terms to a variable, the first simplification has left little to eliminate. */
const FEW_TERMS = 0.2;
const LUCKY_CONFLICTS = 10;
const FIRST_START_TICKS = 1e8;
const GROWTH_PER_START = 1.1;

/** Many formulas have a model that propagation finds from the solver's own phases, or from all true, as in Kissat's "lucky". */
export function* tryLuckyPhases(oracle: Oracle): Work {
  for (const phases of [undefined, new Uint8Array(oracle.solver.variableCount).fill(1)]) {
    oracle.solver.dictatePhases(phases);
    oracle.solver.clearActivities();
    if ((yield* oracle.solve([], { conflicts: phases ? LUCKY_CONFLICTS : 1 })) === 'satisfiable') oracle.offerModel();
    if (oracle.findings.best) break;
  }
  // The model is published at a pause, and what comes next may take seconds.
  yield 1;
  oracle.solver.dictatePhases();
}

/** One long SAT search for any model, which keeps all that it learns. */
export class Persistence implements Part {
  readonly share = 3;

  constructor(private readonly oracle: Oracle) {}

  *takeTurn(): Work {
    if ((yield* this.oracle.resume({ work: SLICE })) === 'satisfiable') this.oracle.offerModel();
  }
}

/**
 * Short SAT searches for any model, each from nothing, with other first values and in another order, since the time that
 * one takes depends wildly on its luck. With no soft clause to keep them, more variables can be eliminated first.
 */
export class FreshStarts implements Part {
  readonly share = 20;
  private reduction?: Reduction;
  private solver?: SatSolver;
  private starts = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly random: () => number,
  ) {}

  *takeTurn(): Work {
    const { objective, findings } = this.oracle;
    if (this.oracle.solver.conflicts < EASY_CONFLICTS) return yield* new Persistence(this.oracle).takeTurn();
    this.reduction ??= simplifyHardClauses(objective);
    if (!this.reduction) return findings.noteNoBetterModel();
    if (!this.solver || this.solver.ticks > FIRST_START_TICKS * GROWTH_PER_START ** (this.starts - 1))
      this.solver = this.start(this.reduction.formula);
    const ticksBefore = this.solver.ticks;
    const outcome = this.solver.search({ ticks: SLICE / WORK_PER_TICK });
    if (outcome === 'unsatisfiable') findings.noteNoBetterModel();
    if (outcome === 'satisfiable') {
      const model = this.reduction.extend(this.solver.model());
      findings.offer(objective.costOf(model), model);
    }
    yield 1 + WORK_PER_TICK * (this.solver.ticks - ticksBefore);
  }

  /** By turns, nearly all values are true, which sets most propagation going; half are; and nearly none are. */
  private start(formula: Formula): SatSolver {
    const { variableCount } = formula;
    const trueShare = [0.99, 0.5, 0.01][this.starts % 3];
    const first = this.starts < 6 ? 0 : Math.floor(this.random() * variableCount);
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

function simplifyHardClauses({ formula, terms }: Objective): Reduction | undefined {
  const hardPart = hardPartOf(formula);
  const propagated = propagateUnits(hardPart);
  const isWorthIt = terms.length > FEW_TERMS * formula.variableCount && isWorthRewriting(hardPart);
  return propagated && isWorthIt ? simplify(propagated) : propagated;
}
