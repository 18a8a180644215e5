import { tuning } from '../../options/tuning.ts';
import { Cores } from '../cores/cores.ts';
import type { Exclusions } from '../cores/exclusions.ts';
import type { Findings } from '../shared/findings.ts';
import type { Objective } from '../shared/objective.ts';
import type { Strategy, Work } from '../shared/work.ts';

/** The search for cores, in turns. It seldom lowers the cost, so its share goes by how fast it closes the gap. */
export class CoreGuided implements Strategy {
  readonly name = 'cores';
  work = 0;
  private cores?: Cores;
  private search?: Work;
  /** Its bound now and then, from half of its work on. */
  private readonly history: { work: number; bound: bigint }[] = [{ work: 0, bound: 0n }];

  constructor(
    private readonly getObjective: () => Objective,
    private readonly findings: Findings,
  ) {}

  get share(): number {
    if (!this.cores?.isPastExclusions) return tuning.firstCoresShare;
    const { suitability } = this.cores.boosting;
    if (this.work < tuning.coresTrialWork) return tuning.firstCoresShare + suitability * tuning.firstBoostingShare;
    const [{ bound }, cost] = [this.cores, this.findings.best?.cost ?? 0n];
    // One more core, or one model of the terms that are left, may be all that is missing.
    const isClose = cost - this.findings.lowerBound <= (this.getObjective().terms.at(-1)?.weight ?? 0n);
    const closed =
      (Math.max(1, (2 * tuning.horizonWork) / this.work) * Number(bound - this.history[0].bound)) /
      Math.max(Number(cost - bound), 1);
    // Near the bound, the other parts have little left to gain.
    const nearness = closed > 0 ? (Number(bound) / Number(cost + 1n)) ** tuning.nearnessPower : 0;
    const forCores =
      (isClose ? tuning.firstCoresShare : tuning.leastCoresShare) +
      tuning.paceShare * closed +
      tuning.nearnessShare * nearness;
    const wayToHalf = Math.min(1, (2 * Number(this.findings.lowerBound)) / Number(cost + 1n));
    return Math.min(
      tuning.mostCoresShare,
      forCores + suitability * tuning.mostBoostingShare * wayToHalf ** tuning.boostingSharePower,
    );
  }

  get coreCount(): number {
    return this.cores?.count ?? 0;
  }

  get exclusions(): Exclusions {
    return this.cores?.exclusions ?? new Map();
  }

  *takeTurn(): Work {
    this.cores ??= new Cores(this.getObjective(), this.findings);
    this.search ??= this.cores.run();
    for (const end = this.work + tuning.turnWork; this.work < end; ) {
      const piece = this.search.next();
      if (piece.done) return;
      this.work += piece.value;
      yield piece.value;
    }
    if (this.work > tuning.historySpacing * this.history[this.history.length - 1].work)
      this.history.push({ work: this.work, bound: this.cores.bound });
    while (this.history[1]?.work < this.work / 2) this.history.shift();
  }
}
