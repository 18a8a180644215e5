import type { Formula, Model } from '../../formula/formula.ts';
import type { Ingredient } from '../options.ts';
import type { Search } from '../runtime/search/search.ts';
import { PlusEngine } from './engine.ts';
import { SetUp } from './set-up.ts';
import { findLowerBound } from './simplify/lower-bound.ts';

/** torchmsat-plus on a normalised formula. Each stage of the set-up counts as one step. */
export class PlusSearch implements Search {
  lowerBound = 0n;
  private readonly setUp: SetUp;
  private engine?: PlusEngine;
  private setUpSteps = 0;

  constructor(
    formula: Formula,
    private readonly seed: number,
    private readonly without: Ingredient[],
  ) {
    this.setUp = new SetUp(formula, seed, without);
  }

  get steps(): number {
    return this.setUpSteps + (this.engine?.steps ?? 0);
  }

  get isUnsatisfiable(): boolean {
    return this.setUp.isUnsatisfiable;
  }

  get bestCost(): bigint | undefined {
    const { early, reduction } = this.setUp;
    const found = this.engine?.bestCost;
    if (!reduction || found === undefined) return early?.cost;
    return early && early.cost <= reduction.fixedCost + found ? early.cost : reduction.fixedCost + found;
  }

  advance(maxSteps: number): void {
    if (this.engine) {
      this.engine.advance(maxSteps);
      return;
    }
    this.setUpSteps++;
    this.setUp.takeStage();
    const { reduction } = this.setUp;
    if (!reduction) return;
    this.lowerBound = reduction.fixedCost + findLowerBound(reduction.formula);
    this.engine = new PlusEngine(reduction.formula, this.seed, this.without);
  }

  bestModel(): Model {
    const { early, reduction } = this.setUp;
    const model =
      early && early.cost === this.bestCost ? early.model : this.engine && reduction?.extend(this.engine.bestModel());
    if (!model) throw new Error('There is no model yet.');
    return model;
  }
}
