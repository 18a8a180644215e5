import type { Formula, Model } from '../../formula/formula.ts';
import type { Ingredient } from '../options.ts';
import { draftAnswer } from './draft.ts';
import { PlusEngine } from './engine.ts';
import type { Reduction } from './simplify/restrict.ts';
import { isWorthRewriting, simplify } from './simplify/simplify.ts';

const SCOUTING_STEPS = 100_000;

/**
 * What comes before a search on a normalised formula. Simplifying can take seconds, so an answer is sought first: by
 * a draft, and failing that by a short descent.
 */
export class SetUp {
  early?: { cost: bigint; model: Model };
  /** The result, once a stage has made it. */
  reduction?: Reduction;
  isUnsatisfiable = false;
  private hasScouted = false;

  constructor(
    private readonly formula: Formula,
    private readonly seed: number,
    private readonly without: Ingredient[],
  ) {
    this.early = draftAnswer(formula, seed);
  }

  takeStage(): void {
    const rewrites = !this.without.includes('simplification') && isWorthRewriting(this.formula);
    const scouts = rewrites && !this.early && !this.hasScouted;
    const reduction = simplify(this.formula, rewrites && !scouts);
    this.isUnsatisfiable = !reduction;
    if (reduction && scouts) this.scout(reduction);
    else this.reduction = reduction;
  }

  private scout({ formula, fixedCost, extend }: Reduction): void {
    this.hasScouted = true;
    const scout = new PlusEngine(formula, this.seed, this.without);
    if (scout.bestCost === undefined) scout.advance(SCOUTING_STEPS);
    if (scout.bestCost !== undefined)
      this.early = { cost: fixedCost + scout.bestCost, model: extend(scout.bestModel()) };
  }
}
