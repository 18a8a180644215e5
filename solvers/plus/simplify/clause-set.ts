import { slotOf } from '../../../formula/occurrences.ts';

export interface Clause {
  literals: number[];
  /** A bit per variable, modulo 32: a quick test that one clause cannot lie within another. */
  signature: number;
  isRemoved: boolean;
}

/** Hard clauses that can be added and removed, and that are kept free of subsumed ones. */
export class ClauseSet {
  readonly clauses: Clause[] = [];
  /** Literal visits so far. */
  work = 0;
  /** Per variable, 1 if one of its clauses came or went since the flag was cleared. */
  readonly isTouched: Uint8Array;
  private readonly occurrences: Clause[][];
  private readonly marks: Uint8Array;
  private readonly unchecked: Clause[] = [];

  constructor(variableCount: number) {
    this.occurrences = Array.from({ length: 2 * variableCount + 2 }, () => []);
    this.marks = new Uint8Array(2 * variableCount + 2);
    this.isTouched = new Uint8Array(variableCount + 1);
  }

  add(literals: number[]): void {
    const clause = { literals, signature: 0, isRemoved: false };
    for (const literal of literals) {
      clause.signature |= 1 << (Math.abs(literal) & 31);
      this.occurrences[slotOf(literal)].push(clause);
      this.isTouched[Math.abs(literal)] = 1;
    }
    this.clauses.push(clause);
    this.unchecked.push(clause);
  }

  remove(clause: Clause): void {
    clause.isRemoved = true;
    for (const literal of clause.literals) this.isTouched[Math.abs(literal)] = 1;
  }

  holding(literal: number): Clause[] {
    const list = this.occurrences[slotOf(literal)];
    let kept = 0;
    for (const clause of list) if (!clause.isRemoved) list[kept++] = clause;
    this.work += list.length;
    if (kept < list.length) list.length = kept;
    return list;
  }

  /** The resolvent on `variable`, or undefined if it is a tautology. */
  resolve(one: Clause, other: Clause, variable: number): number[] | undefined {
    this.mark(one, 1);
    const isTautology = other.literals.some(
      (literal) => Math.abs(literal) !== variable && this.marks[slotOf(-literal)],
    );
    const added = isTautology ? undefined : other.literals.filter((literal) => !this.marks[slotOf(literal)]);
    this.mark(one, 0);
    this.work += other.literals.length;
    return added && [...one.literals, ...added].filter((literal) => Math.abs(literal) !== variable);
  }

  /** Lets each new clause remove the clauses that contain it, and shorten those that do but for one sign. */
  subsume(workLimit: number): void {
    for (let clause = this.unchecked.pop(); clause && this.work < workLimit; clause = this.unchecked.pop()) {
      if (clause.isRemoved || clause.literals.length === 0) continue;
      const frequency = (literal: number): number =>
        this.occurrences[slotOf(literal)].length + this.occurrences[slotOf(-literal)].length;
      const rarest = clause.literals.reduce((best, literal) => (frequency(literal) < frequency(best) ? literal : best));
      this.mark(clause, 1);
      for (const literal of [rarest, -rarest]) {
        for (const other of this.holding(literal)) {
          if (other !== clause && !other.isRemoved && (clause.signature & ~other.signature) === 0)
            this.strengthen(other, clause.literals.length);
        }
      }
      this.mark(clause, 0);
    }
  }

  /** Compares a clause with the marked one, which has `markedCount` literals. */
  private strengthen(clause: Clause, markedCount: number): void {
    let shared = 0;
    let opposed = 0;
    for (const literal of clause.literals) {
      if (this.marks[slotOf(literal)]) shared++;
      else if (this.marks[slotOf(-literal)]) opposed = literal;
    }
    this.work += clause.literals.length;
    if (shared + (opposed === 0 ? 0 : 1) < markedCount) return;
    this.remove(clause);
    if (shared < markedCount) this.add(clause.literals.filter((literal) => literal !== opposed));
  }

  private mark(clause: Clause, value: number): void {
    for (const literal of clause.literals) this.marks[slotOf(literal)] = value;
    this.work += clause.literals.length;
  }
}
