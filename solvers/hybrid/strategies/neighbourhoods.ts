// Large-neighbourhood search: most variables keep their values in the best model, and the rest is solved as a formula
// of its own. A move takes time for that part alone, so it suits formulas of any size.
import type { Formula, Model } from '../../../formula/formula.ts';
import type { Occurrences } from '../../../formula/occurrences.ts';
import { tuning } from '../../options/tuning.ts';
import { Extractor } from '../../simplify/extract.ts';
import type { Findings } from '../shared/findings.ts';
import { continueForTurn, type Strategy, type Work } from '../shared/work.ts';
import type { Dual } from './dual.ts';
import { chooseConnected, chooseDoubtful } from './regions.ts';

/** What it needs of the search that solves a neighbourhood. */
export interface InnerSearch {
  readonly steps: number;
  readonly bestCost: bigint | undefined;
  readonly lowerBound: bigint;
  advance(maxSteps: number): void;
  bestModel(): Model;
}

export class Neighbourhoods implements Strategy {
  readonly name = 'neighbourhoods';
  readonly setUpWork: number;
  private extractor?: Extractor;
  private region?: Work;
  private regionCount = 0;
  private size = tuning.firstRegionSize;

  constructor(
    private readonly formula: Formula,
    private readonly getOccurrences: () => Occurrences,
    private readonly findings: Findings,
    private readonly dual: Dual,
    private readonly random: () => number,
    private readonly createSearch: (formula: Formula, start: Model) => InnerSearch,
    private readonly isLarge: boolean,
  ) {
    this.setUpWork = tuning.setUpPerLiteral * formula.literals.length;
  }

  get share(): number {
    return this.isLarge || this.dual.guide ? tuning.smallShare : tuning.tinyShare;
  }

  *takeTurn(): Work {
    this.region ??= this.searchRegion();
    if ((yield* continueForTurn(this.region, tuning.trialWork)) === Infinity) this.region = undefined;
  }

  *searchRegion(): Work {
    const { formula, findings, dual } = this;
    const { best } = findings;
    if (!best || findings.isSettled) return;
    if (this.regionCount++ % 2 === 0 && dual.guide) {
      const powers = [0, -1, 1];
      const part = tuning.guidedPart * tuning.guidedSpread ** powers[(this.regionCount >> 1) % powers.length];
      const free = chooseDoubtful(dual.guide, best.model, part);
      yield* this.solve(free, best, tuning.guidedPatience);
      return;
    }
    const free = chooseConnected(formula, this.getOccurrences(), best.model, this.size, this.random);
    const isSolved = yield* this.solve(free, best, tuning.regionPatience);
    const size = isSolved ? this.size * tuning.growth : this.size / tuning.growth;
    this.size = Math.max(2, Math.min(size, formula.variableCount / 2));
  }

  /** Goes on for as long as the cost keeps falling. Returns whether the neighbourhood's optimum was proved. */
  private *solve(free: Int32Array, around: { cost: bigint; model: Model }, patiencePerLiteral: number): Work<boolean> {
    const { findings } = this;
    this.extractor ??= new Extractor(this.formula, this.getOccurrences());
    const { formula, fixedCost, project, extend } = this.extractor.extract(free, around);
    const search = this.createSearch(formula, project(around.model));
    yield tuning.workPerRegion + tuning.workPerCall * formula.literals.length;
    const patience = (tuning.glanceWork + patiencePerLiteral * formula.literals.length) / tuning.workPerStep;
    for (let lastGain = 0; search.steps < lastGain + patience && search.bestCost !== search.lowerBound; ) {
      const stepsBefore = search.steps;
      // The first step does a piece of work, and the rest count it.
      search.advance(1);
      search.advance(2 ** 30);
      if (search.bestCost !== undefined && findings.beats(fixedCost + search.bestCost)) {
        findings.offer(fixedCost + search.bestCost, extend(search.bestModel()));
        lastGain = search.steps;
      }
      yield tuning.workPerStep * (search.steps - stepsBefore);
    }
    return search.bestCost === search.lowerBound;
  }
}
