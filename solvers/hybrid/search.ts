import type { Formula, Model } from '../../formula/formula.ts';
import type { Settings } from '../plus/engine.ts';
import { SetUp } from '../plus/set-up.ts';
import type { Search } from '../runtime/search/search.ts';
import type { Team } from '../runtime/threads/shared-state.ts';
import { harden } from '../simplify/harden.ts';
import { Campaign } from './schedule/campaign.ts';
import { Exchange } from './shared/exchange.ts';
import { Findings } from './shared/findings.ts';
import { WORK_PER_STEP, type Work } from './shared/work.ts';

/** torchmsat-hybrid on a normalised formula. A piece of work is done at its first step, so slicing changes nothing. */
export class HybridSearch implements Search {
  steps = 0;
  private readonly setUp: SetUp;
  private readonly findings = new Findings();
  private readonly work: Work;
  private stepsOwed = 0;

  constructor(formula: Formula, settings: Settings, team?: Team) {
    this.setUp = new SetUp(formula, settings);
    this.work = this.run(team);
  }

  get isUnsatisfiable(): boolean {
    return this.setUp.isUnsatisfiable || this.findings.isUnsatisfiable;
  }

  get lowerBound(): bigint {
    return (this.setUp.reduction?.fixedCost ?? 0n) + this.findings.lowerBound;
  }

  get bestCost(): bigint | undefined {
    const { reduction, early } = this.setUp;
    return reduction && this.findings.best ? reduction.fixedCost + this.findings.best.cost : early?.cost;
  }

  advance(maxSteps: number): void {
    if (this.stepsOwed === 0) {
      this.stepsOwed = Math.ceil((this.work.next().value || 1) / WORK_PER_STEP) - 1;
      this.steps++;
      return;
    }
    const steps = Math.min(maxSteps, this.stepsOwed);
    this.stepsOwed -= steps;
    this.steps += steps;
  }

  bestModel(): Model {
    const { reduction, early } = this.setUp;
    const model = reduction && this.findings.best ? reduction.extend(this.findings.best.model) : early?.model;
    if (!model) throw new Error('There is no model yet.');
    return model;
  }

  private *run(team?: Team): Work {
    const { setUp, findings } = this;
    for (setUp.takeStage(); !setUp.reduction; setUp.takeStage()) yield 1;
    setUp.scout = undefined;
    const { formula, fixedCost, project } = setUp.reduction;
    if (setUp.early) findings.offer(setUp.early.cost - fixedCost, project(setUp.early.model));
    const exchange = team && new Exchange(team.buffer, formula.variableCount, findings);
    const hardened = findings.best ? harden(formula, findings.best.cost) : formula;
    const createSearch = (part: Formula, settings: Settings): HybridSearch => new HybridSearch(part, settings);
    for (const work of new Campaign(hardened, findings, setUp.settingsFor(setUp.reduction), createSearch, team).run()) {
      exchange?.trade();
      yield work;
    }
    exchange?.trade();
  }
}
