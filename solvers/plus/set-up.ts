import type { Formula, Model } from '../../formula/formula.ts';
import { tuning } from '../options/tuning.ts';
import type { Proof } from '../proof/proof.ts';
import type { Reduction } from '../simplify/restrict.ts';
import { isWorthRewriting, propagateUnits, simplify } from '../simplify/simplify.ts';
import { draftAnswer, takeAsAnswer } from './draft.ts';
import { PlusEngine, type Settings } from './engine.ts';

/** A descent on one form of the formula. */
export interface Contender {
  reduction: Reduction;
  engine: PlusEngine;
}

/**
 * What comes before a search on a normalised formula. Simplifying can take seconds, so an answer is sought first: by
 * a draft, and failing that by a short descent.
 */
export class SetUp {
  early?: { cost: bigint; model: Model };
  /** The result, once a stage has made it. */
  reduction?: Reduction;
  /** The short descent, if it found no answer. */
  scout?: Contender;
  isUnsatisfiable = false;
  /** Between the short descent and the next stage. */
  private propagated?: Reduction;

  constructor(
    private readonly formula: Formula,
    private readonly settings: Settings,
    private readonly proof?: Proof,
  ) {
    const { seed, initialModel } = settings;
    this.early = initialModel ? takeAsAnswer(formula, initialModel) : draftAnswer(formula, seed);
  }

  takeStage(): void {
    const rewrites = !this.settings.without.includes('simplification') && isWorthRewriting(this.formula);
    const scouts = rewrites && !this.early && !this.propagated;
    const propagated = this.propagated ?? propagateUnits(this.formula);
    this.propagated = scouts ? propagated : undefined;
    if (propagated && scouts) this.sendScout(propagated);
    else this.reduction = propagated && rewrites ? simplify(propagated, this.proof) : propagated;
    this.isUnsatisfiable = !this.reduction && !this.propagated;
  }

  /** With the start in that formula's variables. */
  settingsFor({ project }: Reduction): Settings {
    const { initialModel } = this.settings;
    return { ...this.settings, initialModel: initialModel && project(initialModel) };
  }

  private sendScout(reduction: Reduction): void {
    const engine = new PlusEngine(reduction.formula, this.settingsFor(reduction));
    if (engine.bestCost === undefined) engine.advance(tuning.scoutingSteps);
    if (engine.bestCost === undefined) this.scout = { reduction, engine };
    else this.early = { cost: reduction.fixedCost + engine.bestCost, model: reduction.extend(engine.bestModel()) };
  }
}
