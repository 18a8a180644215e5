import type { Formula } from '../../formula/formula.ts';
import { indexOccurrences, type Occurrences, slotOf } from '../../formula/occurrences.ts';

export const NO_CONFLICT = -1;

/** Unit propagation over the clauses that are switched on, with the reason for each value. */
export class Propagator {
  /** Per variable: 1 true, −1 false, 0 unset. */
  readonly values: Int8Array;
  /** Per variable, the clause that set it. */
  readonly reasons: Int32Array;
  /** Clause visits so far, for budgets that do not depend on the machine. */
  work = 0;
  private readonly trail: number[] = [];
  private head = 0;
  private readonly occurrences: Occurrences;
  private readonly falseCounts: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly isOn: Uint8Array,
  ) {
    this.values = new Int8Array(formula.variableCount + 1);
    this.reasons = new Int32Array(formula.variableCount + 1);
    this.occurrences = indexOccurrences(formula);
    this.falseCounts = new Int32Array(formula.clauseCount);
  }

  valueOf(literal: number): number {
    return literal > 0 ? this.values[literal] : -this.values[-literal];
  }

  /** Makes a literal true, and follows what that forces. Returns a violated clause, or `NO_CONFLICT`. */
  assume(literal: number, reason: number): number {
    if (this.valueOf(literal) !== 0) return this.valueOf(literal) > 0 ? NO_CONFLICT : reason;
    this.set(literal, reason);
    let conflict = NO_CONFLICT;
    while (this.head < this.trail.length && conflict === NO_CONFLICT) conflict = this.falsify(-this.trail[this.head++]);
    return conflict;
  }

  undoAll(): void {
    const { starts, clauses } = this.occurrences;
    for (let place = 0; place < this.trail.length; place++) {
      const literal = this.trail[place];
      this.values[Math.abs(literal)] = 0;
      if (place >= this.head) continue;
      for (let at = starts[slotOf(-literal)], end = starts[slotOf(-literal) + 1]; at < end; at++)
        this.falseCounts[clauses[at]]--;
    }
    this.trail.length = 0;
    this.head = 0;
  }

  private set(literal: number, reason: number): void {
    this.values[Math.abs(literal)] = Math.sign(literal);
    this.reasons[Math.abs(literal)] = reason;
    this.trail.push(literal);
  }

  private falsify(literal: number): number {
    const { literals, starts } = this.formula;
    const { clauses } = this.occurrences;
    const end = this.occurrences.starts[slotOf(literal) + 1];
    let conflict = NO_CONFLICT;
    for (let at = this.occurrences.starts[slotOf(literal)]; at < end; at++) {
      const clause = clauses[at];
      this.work++;
      if (++this.falseCounts[clause] < starts[clause + 1] - starts[clause] - 1 || !this.isOn[clause]) continue;
      let position = starts[clause];
      while (position < starts[clause + 1] && this.valueOf(literals[position]) < 0) position++;
      if (position === starts[clause + 1]) conflict = clause;
      else if (this.valueOf(literals[position]) === 0) this.set(literals[position], clause);
    }
    return conflict;
  }
}
