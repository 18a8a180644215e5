import type { Model } from '../../../formula/formula.ts';
import { isTrue, type Objective } from '../shared/objective.ts';

/** A model with its new variables, whose cost and missed terms follow each change in time for that change alone. */
export class Position {
  values: Model;
  /** In doubles, so good for steering only. */
  cost = 0;
  /** The literals of the missed terms, in no order. */
  readonly missed: number[] = [];
  /** Per variable from 1: its term's literal or 0, that term's weight, and its place in `missed`. */
  private readonly termOf: Int32Array;
  private readonly weightOf: Float64Array;
  private readonly placeOf: Int32Array;
  /** Per variable from 1, the new variables whose soft clauses hold it. */
  private readonly dependants: number[][];

  constructor(private readonly objective: Objective) {
    const { variableCount, terms, longClauses, formula } = objective;
    this.values = new Uint8Array(variableCount);
    this.termOf = new Int32Array(variableCount + 1);
    this.weightOf = new Float64Array(variableCount + 1);
    this.placeOf = new Int32Array(variableCount + 1);
    for (const { literal, weight } of terms) {
      this.termOf[Math.abs(literal)] = literal;
      this.weightOf[Math.abs(literal)] = Number(weight);
    }
    this.dependants = new Array(formula.variableCount + 1);
    for (const [place, clause] of longClauses.entries()) {
      for (let at = formula.starts[clause]; at < formula.starts[clause + 1]; at++) {
        const variable = Math.abs(formula.literals[at]);
        this.dependants[variable] ??= [];
        this.dependants[variable].push(formula.variableCount + place + 1);
      }
    }
  }

  /** The model of the formula itself. */
  model(): Model {
    return this.values.slice(0, this.objective.formula.variableCount);
  }

  moveTo(model: Model): void {
    this.values = this.objective.complete(model);
    this.missed.length = 0;
    this.cost = Number(this.objective.baseCost);
    for (const { literal } of this.objective.terms) if (!isTrue(literal, this.values)) this.miss(literal);
  }

  /** Makes literals true that are false. Returns all that changed, as the new variables follow their clauses. */
  change(literals: number[]): number[] {
    const { formula, longClauses } = this.objective;
    const changed = literals.filter((literal) => Math.abs(literal) <= formula.variableCount);
    for (const literal of changed) this.flip(literal);
    for (let place = changed.length - 1; place >= 0; place--) {
      for (const variable of this.dependants[Math.abs(changed[place])] ?? []) {
        const value = this.objective.satisfies(this.values, longClauses[variable - formula.variableCount - 1]);
        if (value === this.values[variable - 1]) continue;
        changed.push(value ? variable : -variable);
        this.flip(value ? variable : -variable);
      }
    }
    return changed;
  }

  undo(changed: number[]): void {
    for (const literal of changed) this.flip(-literal);
  }

  private flip(literal: number): void {
    const variable = Math.abs(literal);
    this.values[variable - 1] ^= 1;
    if (this.termOf[variable] === -literal) this.miss(-literal);
    if (this.termOf[variable] !== literal) return;
    const last = this.missed.pop() as number;
    if (last !== literal) this.missed[this.placeOf[variable]] = last;
    this.placeOf[Math.abs(last)] = this.placeOf[variable];
    this.cost -= this.weightOf[variable];
  }

  private miss(term: number): void {
    this.placeOf[Math.abs(term)] = this.missed.push(term) - 1;
    this.cost += this.weightOf[Math.abs(term)];
  }
}
