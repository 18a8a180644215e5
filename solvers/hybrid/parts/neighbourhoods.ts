// Large-neighbourhood search: most variables keep their values in the best model, and the rest is solved as a formula
// of its own. A move takes time for that part alone, so it suits formulas of any size.
import type { Formula, Model } from '../../../formula/formula.ts';
import type { Occurrences } from '../../../formula/occurrences.ts';
import { Extractor } from '../../simplify/extract.ts';
import type { Findings } from '../shared/findings.ts';
import { type Part, WORK_PER_STEP, type Work } from '../shared/work.ts';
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

/** A connected region grows after one that was solved to the end, and shrinks after any other. */
const CONNECTED = { firstSize: 100, leastSize: 10, growth: 1.25, patiencePerLiteral: 50 };
/** Where the dual gives a guide, every other neighbourhood frees one of these shares of the variables. */
const DOUBTFUL = { shares: [0.1, 0.02, 0.25], patiencePerLiteral: 2000 };
/** On a smaller formula with no guide, trading does the same job better. */
const SHARE = { large: 0.7, guided: 0.2, least: 0.05 };
const LEAST_PATIENCE = 1e7;
const SET_UP = { work: 4e6, perLiteral: 500 };

export class Neighbourhoods implements Part {
  readonly setUpWork: number;
  private extractor?: Extractor;
  private turns = 0;
  private size = CONNECTED.firstSize;

  constructor(
    private readonly formula: Formula,
    private readonly getOccurrences: () => Occurrences,
    private readonly findings: Findings,
    private readonly dual: Dual,
    private readonly random: () => number,
    private readonly createSearch: (formula: Formula, start: Model) => InnerSearch,
    private readonly isLarge: boolean,
  ) {
    this.setUpWork = 10 * formula.literals.length;
  }

  get share(): number {
    return this.isLarge ? SHARE.large : this.dual.guide ? SHARE.guided : SHARE.least;
  }

  *takeTurn(): Work {
    const { formula, findings, dual } = this;
    const { best } = findings;
    if (!best || findings.isSettled) return;
    if (this.turns++ % 2 === 0 && dual.guide) {
      const free = chooseDoubtful(dual.guide, best.model, DOUBTFUL.shares[(this.turns >> 1) % DOUBTFUL.shares.length]);
      yield* this.solve(free, best, DOUBTFUL.patiencePerLiteral);
      return;
    }
    const free = chooseConnected(formula, this.getOccurrences(), best.model, this.size, this.random);
    const isSolved = yield* this.solve(free, best, CONNECTED.patiencePerLiteral);
    const size = isSolved ? this.size * CONNECTED.growth : this.size / CONNECTED.growth;
    this.size = Math.max(CONNECTED.leastSize, Math.min(size, formula.variableCount / 2));
  }

  /** Goes on for as long as the cost keeps falling. Returns whether the neighbourhood's optimum was proved. */
  private *solve(free: Int32Array, around: { cost: bigint; model: Model }, patiencePerLiteral: number): Work<boolean> {
    const { findings } = this;
    this.extractor ??= new Extractor(this.formula, this.getOccurrences());
    const { formula, fixedCost, project, extend } = this.extractor.extract(free, around);
    const search = this.createSearch(formula, project(around.model));
    yield SET_UP.work + SET_UP.perLiteral * formula.literals.length;
    const patience = (LEAST_PATIENCE + patiencePerLiteral * formula.literals.length) / WORK_PER_STEP;
    for (let lastGain = 0; search.steps < lastGain + patience && search.bestCost !== search.lowerBound; ) {
      const stepsBefore = search.steps;
      // The first step does a piece of work, and the rest count it.
      search.advance(1);
      search.advance(2 ** 30);
      if (search.bestCost !== undefined && findings.beats(fixedCost + search.bestCost)) {
        findings.offer(fixedCost + search.bestCost, extend(search.bestModel()));
        lastGain = search.steps;
      }
      yield WORK_PER_STEP * (search.steps - stepsBefore);
    }
    return search.bestCost === search.lowerBound;
  }
}
