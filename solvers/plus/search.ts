import type { Formula, Model } from '../../formula/formula.ts';
import { tuning } from '../options/tuning.ts';
import type { Search } from '../runtime/search/search.ts';
import { findLowerBound } from '../simplify/lower-bound.ts';
import { PlusEngine, type Settings } from './engine.ts';
import { type Contender, SetUp } from './set-up.ts';

/**
 * torchmsat-plus on a normalised formula. Each stage of the set-up counts as one step.
 *
 * Elimination shortens chains of definitions, but it also takes away the variables that let a change be made in small
 * steps. So until there is an answer, descents on both forms take turns, and the one that finds it goes on alone.
 */
export class PlusSearch implements Search {
  steps = 0;
  lowerBound = 0n;
  private readonly setUp: SetUp;
  private contenders: Contender[] = [];

  constructor(formula: Formula, settings: Settings) {
    this.setUp = new SetUp(formula, settings);
  }

  get isUnsatisfiable(): boolean {
    return this.setUp.isUnsatisfiable;
  }

  get bestCost(): bigint | undefined {
    const { early } = this.setUp;
    const found = this.contenders.at(0)?.engine.bestCost;
    const cost = found === undefined ? undefined : this.contenders[0].reduction.fixedCost + found;
    return cost === undefined || (early && early.cost <= cost) ? early?.cost : cost;
  }

  advance(maxSteps: number): void {
    if (this.contenders.length === 0) {
      this.takeStage();
      return;
    }
    const contender = this.contenders[Math.floor(this.steps / tuning.scoutingSteps) % this.contenders.length];
    const { engine } = contender;
    const stepsBefore = engine.steps;
    const leftInTurn = tuning.scoutingSteps - (this.steps % tuning.scoutingSteps);
    engine.advance(this.contenders.length > 1 ? Math.min(maxSteps, leftInTurn) : maxSteps);
    this.steps += engine.steps - stepsBefore;
    if (engine.bestCost !== undefined) this.contenders = [contender];
  }

  bestModel(): Model {
    const { early } = this.setUp;
    if (early && early.cost === this.bestCost) return early.model;
    const [{ engine, reduction }] = this.contenders;
    return reduction.extend(engine.bestModel());
  }

  private takeStage(): void {
    this.steps++;
    this.setUp.takeStage();
    const { reduction, scout } = this.setUp;
    if (!reduction) return;
    this.lowerBound = reduction.fixedCost + findLowerBound(reduction.formula);
    const engine = new PlusEngine(reduction.formula, this.setUp.settingsFor(reduction));
    scout?.engine.hurry();
    this.contenders = [{ reduction, engine }, ...(scout && engine.bestCost === undefined ? [scout] : [])];
    this.setUp.scout = undefined;
  }
}
