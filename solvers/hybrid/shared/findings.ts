import type { Model } from '../../../formula/formula.ts';
import type { Argument, Proof } from '../../proof/proof.ts';

/**
 * What the strategies know together, about the simplified formula.
 *
 * Invariant: a strategy may cut away models that are no better than `best`, but never a better one. So what it derives
 * holds for the better models alone: a bound past the best cost, or a contradiction, means that there is none.
 */
export class Findings {
  best?: { cost: bigint; model: Model };
  isUnsatisfiable = false;
  /** If there is one, whoever raises the bound or fixes a variable must have justified that in it. */
  proof?: Proof;
  /** Why the bound holds, unless propagation shows it. It is written out only at the end. */
  argue?: () => Argument;
  /** DIMACS literals that hold in every better model. The list only grows. */
  readonly fixed: number[] = [];
  private readonly isFixed = new Set<number>();
  private bound = 0n;

  get lowerBound(): bigint {
    return this.best && this.best.cost < this.bound ? this.best.cost : this.bound;
  }

  get isSettled(): boolean {
    return this.isUnsatisfiable || (this.best !== undefined && this.best.cost <= this.bound);
  }

  beats(cost: bigint): boolean {
    return !this.best || cost < this.best.cost;
  }

  offer(cost: bigint, model: Model): void {
    if (this.beats(cost)) this.best = { cost, model };
  }

  raiseBound(bound: bigint, argue?: () => Argument): void {
    if (bound > this.bound) [this.bound, this.argue] = [bound, argue];
  }

  noteNoBetterModel(): void {
    if (this.best) this.raiseBound(this.best.cost);
    else this.isUnsatisfiable = true;
  }

  fix(literal: number): void {
    if (!this.isFixed.has(literal)) this.fixed.push(literal);
    this.isFixed.add(literal);
  }
}
