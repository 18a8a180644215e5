import { isOutOfMemory } from '../../../formula/errors.ts';
import type { Formula, Model } from '../../../formula/formula.ts';
import { indexOccurrences } from '../../../formula/occurrences.ts';
import type { Ingredient } from '../../options/options.ts';
import type { Settings } from '../../plus/engine.ts';
import { createRandom } from '../../runtime/random.ts';
import type { Team } from '../../runtime/threads/shared-state.ts';
import { findLowerBound } from '../../simplify/lower-bound.ts';
import { eliminateBuckets } from '../buckets/elimination.ts';
import { IndependentSets } from '../cores/independent-sets.ts';
import { Attempt } from '../parts/attempt.ts';
import { Descent } from '../parts/descent.ts';
import { Dual } from '../parts/dual.ts';
import { FreshStarts, Persistence, tryLuckyPhases } from '../parts/first-model.ts';
import { type InnerSearch, Neighbourhoods } from '../parts/neighbourhoods.ts';
import { Polisher } from '../parts/polisher.ts';
import { Prover } from '../parts/prover.ts';
import type { Findings } from '../shared/findings.ts';
import { Objective } from '../shared/objective.ts';
import { Oracle } from '../shared/oracle.ts';
import type { Part, Work } from '../shared/work.ts';
import { Effort } from './effort.ts';
import { drawUpRoster, type Roster } from './roster.ts';

/** The descent runs alone until it has gone this long with no better model, or a third of it with none at all. */
const HEAD_START = { patiencePerLiteral: 400, mostPatience: 1e8, most: 3e8 };
/** The work that the cores get in one go, which proves many a formula that has few of them. */
const FIRST_PROOF = { least: 2e6, perLiteral: 130, most: 4e8, mostCores: { usual: 100, large: 8 } };
/** On a large formula it is far from done when the others join in. */
const DESCENT_SHARE = { usual: 1.4, large: 6 };
const SET_UP_PER_LITERAL = 20;
/** In literals. */
const SMALL = 2000;

/** The whole search on a simplified formula: a few openings that often suffice, and then all parts by turns. */
export class Campaign {
  private readonly random: () => number;
  private readonly roster: Roster;
  private readonly getObjective = once(() => new Objective(this.formula, this.roster.hasTerms));
  private oracle?: Oracle;
  private readonly descent: Descent;
  private readonly prover: Prover;
  private readonly dual: Dual;
  private readonly neighbourhoods: Neighbourhoods;

  constructor(
    private readonly formula: Formula,
    private readonly findings: Findings,
    private readonly settings: Settings,
    createSearch: (formula: Formula, settings: Settings) => InnerSearch,
    private readonly team?: Team,
  ) {
    this.random = createRandom(settings.seed);
    this.roster = drawUpRoster(formula, settings.without, team);
    this.descent = new Descent(formula, findings, settings, DESCENT_SHARE[this.roster.isLarge ? 'large' : 'usual']);
    this.prover = new Prover(this.getObjective, findings);
    const getOccurrences = once(() => indexOccurrences(formula));
    this.dual = new Dual(formula, getOccurrences, findings, this.roster.isWide);
    const without: Ingredient[] = [...settings.without, 'dual', 'neighbourhoods'];
    const searchPart = (part: Formula, initialModel: Model): InnerSearch =>
      createSearch(part, { seed: Math.floor(this.random() * 2 ** 32), without, initialModel });
    this.neighbourhoods = new Neighbourhoods(
      formula,
      getOccurrences,
      findings,
      this.dual,
      this.random,
      searchPart,
      this.roster.isLarge,
    );
  }

  *run(): Work {
    const { findings } = this;
    findings.raiseBound(findLowerBound(this.formula));
    try {
      yield* this.open();
      const effort = new Effort(this.chooseParts(), findings);
      while (!findings.isSettled) yield* effort.giveTurn();
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
    }
    while (!findings.isSettled) yield* this.descent.takeTurn();
  }

  /** Ends with a model, unless there is none. */
  private *open(): Work {
    const { findings, formula } = this;
    const { isLarge, hasTerms, isWide } = this.roster;
    if (formula.literals.length <= SMALL && (findings.best || !this.settings.initialModel)) yield* this.tryProof();
    if (isLarge && hasTerms && !findings.best && !this.settings.initialModel) yield* tryLuckyPhases(this.getOracle());
    if (findings.best && isWide && this.has('dual')) {
      while (this.dual.isRising && !findings.isSettled) yield* this.dual.takeTurn();
      if (this.has('neighbourhoods') && !findings.isSettled) yield* this.neighbourhoods.takeTurn();
    }
    if (!this.team?.thread && this.has('descent')) yield* this.giveHeadStart();
    if (!findings.best && !findings.isSettled) yield* this.raceForModel();
    yield* this.tryProof();
  }

  private *tryProof(): Work {
    const { prover, findings } = this;
    const { least, perLiteral, most, mostCores } = FIRST_PROOF;
    const bySize = Math.min(perLiteral * this.formula.literals.length, most);
    const budget = (): number =>
      least + (prover.coreCount < mostCores[this.roster.isLarge ? 'large' : 'usual'] ? bySize : 0);
    while (this.has('cores') && !findings.isSettled && prover.work < budget()) yield* prover.takeTurn();
  }

  /** Many formulas need nothing else, and it spares them the loading of a SAT solver. */
  private *giveHeadStart(): Work {
    const { findings } = this;
    const patience = Math.min(HEAD_START.patiencePerLiteral * this.formula.literals.length, HEAD_START.mostPatience);
    for (
      let [work, lastGain] = [0, 0];
      !findings.isSettled && work < Math.min(findings.best ? lastGain + patience : patience / 3, HEAD_START.most);
    ) {
      const before = findings.best;
      for (const piece of this.descent.takeTurn()) {
        work += piece;
        yield piece;
      }
      if (findings.best !== before) lastGain = work;
    }
  }

  private *raceForModel(): Work {
    const { findings, settings } = this;
    const oracle = this.getOracle();
    if (settings.initialModel) oracle.solver.suggestPhases(settings.initialModel);
    const racers = [new Persistence(oracle), new FreshStarts(oracle, this.random)];
    const race = new Effort(settings.without.includes('descent') ? racers : [this.descent, ...racers], findings);
    while (!findings.best && !findings.isSettled) yield* race.giveTurn();
  }

  private chooseParts(): Part[] {
    const getPolisher = once(() => new Polisher(this.getOracle(), this.random));
    const setUpWork = SET_UP_PER_LITERAL * this.formula.literals.length;
    const { prover } = this;
    const pack = (): Work => new IndependentSets(this.getOracle(), prover.exclusions).search();
    const all: [Ingredient, Part][] = [
      ['descent', this.descent],
      ['trading', { share: 0.6, setUpWork, takeTurn: () => getPolisher().trade() }],
      ['tightening', { share: 0.4, setUpWork, takeTurn: () => getPolisher().tighten() }],
      ['cores', this.prover],
      ['packing', new Attempt(pack, () => prover.exclusions.size > 0)],
      ['buckets', new Attempt(() => eliminateBuckets(this.formula, this.findings))],
      ['dual', this.dual],
      ['neighbourhoods', this.neighbourhoods],
    ];
    // Where a large formula's first model needed no SAT solver, a second one is seldom worth its memory.
    const spared = this.roster.isLarge && !this.oracle ? 'tightening' : undefined;
    const parts = all.flatMap(([name, part]) => (this.has(name) && name !== spared ? part : []));
    return parts.some((part) => !(part instanceof Attempt)) ? parts : [this.descent, ...parts];
  }

  private getOracle(): Oracle {
    this.oracle ??= new Oracle(this.getObjective(), this.findings);
    return this.oracle;
  }

  private has(part: Ingredient): boolean {
    return this.roster.parts.includes(part);
  }
}

function once<Value>(create: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= create();
    return value;
  };
}
