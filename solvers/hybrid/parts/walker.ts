import type { Oracle } from '../shared/oracle.ts';
import { SLICE, type Work } from '../shared/work.ts';
import { Position } from './position.ts';

const REPAIR_CONFLICTS = 20;
const WORK_PER_MOVE = 3000;
const WORK_PER_CHANGE = 100;

/**
 * Walks from model to model: insists on a missed term, has the SAT solver repair only what that breaks, and keeps what
 * is no worse. Where repairs stay small, as in circuits, it makes hundreds of moves in the time of one whole call.
 */
export class Walker {
  private readonly position: Position;
  private cost?: bigint;

  constructor(
    private readonly oracle: Oracle,
    private readonly random: () => number,
  ) {
    this.position = new Position(oracle.objective);
    oracle.solver.prepareRepairs(oracle.objective.terms.map(({ literal }) => Math.abs(literal)));
  }

  *walk(): Work {
    const { position, oracle } = this;
    const { solver, findings, objective } = oracle;
    if (!findings.best) return;
    if (findings.best.cost !== this.cost) position.moveTo(findings.best.model);
    oracle.shareFixedVariables();
    oracle.limitCost();
    solver.repairFrom(position.values);
    const costBefore = position.cost;
    let work = objective.variableCount;
    while (work < 2 * SLICE + 100 * objective.variableCount && position.missed.length > 0 && !findings.isSettled)
      work += this.move();
    if (position.cost < costBefore) findings.offer(objective.costOf(position.model()), position.model());
    this.cost = findings.best.cost;
    yield work;
  }

  /** Returns its work. */
  private move(): number {
    const { position, oracle } = this;
    oracle.solver.assume([position.missed[Math.floor(this.random() * position.missed.length)]]);
    const outcome = oracle.search({ conflicts: REPAIR_CONFLICTS, work: SLICE + 60 * oracle.objective.variableCount });
    const costBefore = position.cost;
    const changed = outcome === 'satisfiable' ? position.change(oracle.solver.changes()) : [];
    if (position.cost > costBefore) position.undo(changed);
    else oracle.solver.amendModel(changed);
    return oracle.takeWork() + WORK_PER_MOVE + WORK_PER_CHANGE * changed.length;
  }
}
