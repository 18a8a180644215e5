import type { Formula, Model } from '../../formula/formula.ts';
import type { Ingredient } from '../options.ts';
import type { Search } from '../search/search.ts';
import { draftAnswer } from './draft.ts';
import { PlusEngine } from './engine.ts';
import { simplify } from './simplify/simplify.ts';

/** torchmsat-plus on a normalised formula. It begins with a draft; its first step simplifies and starts the engine. */
export class PlusSearch implements Search {
  isUnsatisfiable = false;
  private readonly draft: ReturnType<typeof draftAnswer>;
  private engine?: PlusEngine;

  constructor(
    private readonly formula: Formula,
    private readonly seed: number,
    private readonly without: Ingredient[],
  ) {
    this.draft = draftAnswer(formula, seed);
  }

  get steps(): number {
    return this.engine ? 1 + this.engine.steps : Number(this.isUnsatisfiable);
  }

  get lowerBound(): bigint {
    return this.engine?.lowerBound ?? 0n;
  }

  get bestCost(): bigint | undefined {
    const found = this.engine?.bestCost;
    return found === undefined || (this.draft && this.draft.cost <= found) ? this.draft?.cost : found;
  }

  advance(maxSteps: number): void {
    if (this.engine) {
      this.engine.advance(maxSteps);
      return;
    }
    const reduction = simplify(this.formula, !this.without.includes('simplification'));
    this.engine = reduction && new PlusEngine(reduction, this.seed, this.without);
    this.isUnsatisfiable = !reduction;
  }

  bestModel(): Model {
    const model = this.draft && this.draft.cost === this.bestCost ? this.draft.model : this.engine?.bestModel();
    if (!model) throw new Error('There is no model yet.');
    return model;
  }
}
