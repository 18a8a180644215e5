import { Cores } from '../cores/cores.ts';
import type { Exclusions } from '../cores/exclusions.ts';
import type { Findings } from '../shared/findings.ts';
import type { Objective } from '../shared/objective.ts';
import { type Part, SLICE, type Work } from '../shared/work.ts';

/** Its share grows by `pace` times the part of its gap that it would close within the horizon, going by its late pace. */
const SHARE = { first: 2, least: 0.3, most: 16, pace: 15, near: 5 };
/** What it gets beyond that where boosting is promising: at first, and once the bound is half of the cost. */
const BOOSTING_SHARE = { first: 4, most: 16 };
/** Or half of its work so far, if that is more. */
const HORIZON_WORK = 5e8;
const TRIAL_WORK = 1e8;

/** The search for cores, in turns. It seldom lowers the cost, so its share goes by how fast it closes the gap. */
export class Prover implements Part {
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
    if (!this.cores?.exclusions) return SHARE.first;
    const { promise } = this.cores.boosting;
    if (this.work < TRIAL_WORK) return SHARE.first + promise * BOOSTING_SHARE.first;
    const [{ bound }, cost] = [this.cores, this.findings.best?.cost ?? 0n];
    // One more core, or one model of the terms that are left, may be all that is missing.
    const isClose = cost - this.findings.lowerBound <= (this.getObjective().terms.at(-1)?.weight ?? 0n);
    const closed =
      (Math.max(1, (2 * HORIZON_WORK) / this.work) * Number(bound - this.history[0].bound)) /
      Math.max(Number(cost - bound), 1);
    // Near the bound, the other parts have little left to gain.
    const nearness = closed > 0 ? (Number(bound) / Number(cost + 1n)) ** 3 : 0;
    const forCores = (isClose ? SHARE.first : SHARE.least) + SHARE.pace * closed + SHARE.near * nearness;
    const wayToHalf = Math.min(1, (2 * Number(this.findings.lowerBound)) / Number(cost + 1n));
    return Math.min(SHARE.most, forCores + promise * BOOSTING_SHARE.most * wayToHalf ** 2);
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
    for (const end = this.work + SLICE; this.work < end; ) {
      const piece = this.search.next();
      if (piece.done) return;
      this.work += piece.value;
      yield piece.value;
    }
    if (this.work > 1.0001 * this.history[this.history.length - 1].work)
      this.history.push({ work: this.work, bound: this.cores.bound });
    while (this.history[1]?.work < this.work / 2) this.history.shift();
  }
}
