import type { SatSolver } from '../../sat/solver.ts';

/** Counts true literals in unary (Bailleux and Boufkhad, 2003), only as far as it is asked, and only upwards. */
export class Totalizer {
  readonly size: number;
  /** `outputs[k]` is true if more than k of the literals are. */
  private readonly outputs: number[];
  private readonly halves: Totalizer[];

  constructor(literals: number[]) {
    const middle = literals.length >> 1;
    this.size = literals.length;
    this.outputs = middle === 0 ? literals : [];
    this.halves = middle === 0 ? [] : [new Totalizer(literals.slice(0, middle)), new Totalizer(literals.slice(middle))];
  }

  /** A literal that is true if at least `count` are, for a count from 1 to `size`. */
  atLeast(count: number, solver: SatSolver): number {
    const [left, right] = this.halves;
    while (this.outputs.length < count) {
      const total = this.outputs.length + 1;
      const output = solver.addVariable();
      for (let fromLeft = Math.max(0, total - right.size); fromLeft <= Math.min(total, left.size); fromLeft++) {
        const clause = [output];
        if (fromLeft > 0) clause.push(-left.atLeast(fromLeft, solver));
        if (fromLeft < total) clause.push(-right.atLeast(total - fromLeft, solver));
        solver.addClause(clause);
      }
      this.outputs.push(output);
    }
    return this.outputs[count - 1];
  }
}
