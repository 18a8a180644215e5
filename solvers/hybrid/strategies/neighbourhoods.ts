// Large-neighbourhood search: most variables keep their values in the best model, and the rest is solved as a formula
// of its own. A move takes time for that part alone, so it suits formulas of any size.

import type { Formula, Model } from '../../../formula/formula.ts';
import type { Occurrences } from '../../../formula/occurrences.ts';
import { tuning } from '../../options/tuning.ts';
import { Extractor } from '../../simplify/extract.ts';
import type { Findings } from '../shared/findings.ts';
import type { Strategy, Work } from '../shared/work.ts';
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
  private turns = 0;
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
    this.setUpWork = tuning.regionsSetUpPerLiteral * formula.literals.length;
  }

  get share(): number {
    return tuning[`neighbourhoodsShare${this.isLarge ? 'IfLarge' : this.dual.guide ? 'IfGuided' : ''}`];
  }

  *takeTurn(): Work {
    const { formula, findings, dual } = this;
    const { best } = findings;
    if (!best || findings.isSettled) return;
    if (this.turns++ % 2 === 0 && dual.guide) {
      const parts = [tuning.middleGuidedPart, tuning.smallGuidedPart, tuning.largeGuidedPart];
      const free = chooseDoubtful(dual.guide, best.model, parts[(this.turns >> 1) % parts.length]);
      yield* this.solve(free, best, tuning.guidedPatience);
      return;
    }
    const free = chooseConnected(formula, this.getOccurrences(), best.model, this.size, this.random);
    const isSolved = yield* this.solve(free, best, tuning.regionPatience);
    const size = isSolved ? this.size * tuning.regionGrowth : this.size / tuning.regionGrowth;
    this.size = Math.max(tuning.leastRegionSize, Math.min(size, tuning.mostRegionPart * formula.variableCount));
  }

  /** Goes on for as long as the cost keeps falling. Returns whether the neighbourhood's optimum was proved. */
  private *solve(free: Int32Array, around: { cost: bigint; model: Model }, patiencePerLiteral: number): Work<boolean> {
    const { findings } = this;
    this.extractor ??= new Extractor(this.formula, this.getOccurrences());
    const { formula, fixedCost, project, extend } = this.extractor.extract(free, around);
    const search = this.createSearch(formula, project(around.model));
    yield tuning.workPerRegion + tuning.workPerRegionLiteral * formula.literals.length;
    const patience = (tuning.leastRegionPatience + patiencePerLiteral * formula.literals.length) / tuning.workPerStep;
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
