import type { Formula, Model } from '../../formula/formula.ts';
import type { Ingredient } from '../options.ts';
import type { Search } from '../runtime/search/search.ts';
import { draftAnswer } from './draft.ts';
import { PlusEngine } from './engine.ts';
import { isWorthRewriting, simplify } from './simplify/simplify.ts';

const SCOUTING_STEPS = 100_000;

/**
 * torchmsat-plus on a normalised formula. Setting up can take seconds, so an answer is sought first: by a draft, and
 * failing that by a short search before simplifying. Each stage of the set-up counts as one step.
 */
export class PlusSearch implements Search {
  isUnsatisfiable = false;
  private early: ReturnType<typeof draftAnswer>;
  private engine?: PlusEngine;
  private setUpSteps = 0;

  constructor(
    private readonly formula: Formula,
    private readonly seed: number,
    private readonly without: Ingredient[],
  ) {
    this.early = draftAnswer(formula, seed);
  }

  get steps(): number {
    return this.setUpSteps + (this.engine?.steps ?? 0);
  }

  get lowerBound(): bigint {
    return this.engine?.lowerBound ?? 0n;
  }

  get bestCost(): bigint | undefined {
    const found = this.engine?.bestCost;
    return found === undefined || (this.early && this.early.cost <= found) ? this.early?.cost : found;
  }

  advance(maxSteps: number): void {
    if (this.engine) {
      this.engine.advance(maxSteps);
      return;
    }
    const rewrites = !this.without.includes('simplification') && isWorthRewriting(this.formula);
    if (this.setUpSteps++ === 0 && rewrites && !this.early) this.scout();
    else this.engine = this.startEngine(rewrites);
  }

  bestModel(): Model {
    const model = this.early && this.early.cost === this.bestCost ? this.early.model : this.engine?.bestModel();
    if (!model) throw new Error('There is no model yet.');
    return model;
  }

  private scout(): void {
    const scout = this.startEngine(false);
    if (scout && scout.bestCost === undefined) scout.advance(SCOUTING_STEPS);
    if (scout?.bestCost !== undefined) this.early = { cost: scout.bestCost, model: scout.bestModel() };
  }

  private startEngine(rewrites: boolean): PlusEngine | undefined {
    const reduction = simplify(this.formula, rewrites);
    this.isUnsatisfiable = !reduction;
    return reduction && new PlusEngine(reduction, this.seed, this.without);
  }
}
