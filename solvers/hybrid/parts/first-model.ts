import type { Model } from '../../../formula/formula.ts';
import type { Oracle } from './oracle.ts';
import { type Part, SLICE, type Work } from './part.ts';

const FIRST_ROUND_CONFLICTS = 1500;
const GROWTH_PER_ROUND = 1.15;

/**
 * The SAT solver on the hard clauses. How long it takes depends wildly on the values that it tries first, so those
 * change from round to round, while all that it has learnt stays.
 */
export class FirstModel implements Part {
  readonly share = 5;
  private round = 0;
  private roundEnd = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly random: () => number,
  ) {}

  *takeTurn(): Work {
    const { oracle } = this;
    if (oracle.solver.conflicts >= this.roundEnd) {
      oracle.solver.suggestPhases(this.choosePhases());
      oracle.solver.assume([]);
      this.roundEnd = oracle.solver.conflicts + FIRST_ROUND_CONFLICTS * GROWTH_PER_ROUND ** this.round++;
    }
    if ((yield* oracle.resume({ work: SLICE })) === 'satisfiable') oracle.offerModel();
  }

  /** By turns: the goals and otherwise false; true, which sets most propagation going; random; and true again. */
  private choosePhases(): Model {
    const phases = new Uint8Array(this.oracle.objective.variableCount);
    if (this.round % 2 === 1) return phases.fill(1);
    return this.round % 4 === 0
      ? this.oracle.objective.favourGoals(phases)
      : phases.map(() => Number(this.random() < 0.5));
  }
}
