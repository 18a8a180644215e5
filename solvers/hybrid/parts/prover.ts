import { Cores } from '../cores/cores.ts';
import type { Exclusions } from '../cores/exclusions.ts';
import type { Findings } from '../shared/findings.ts';
import type { Objective } from '../shared/objective.ts';
import { type Part, SLICE, type Work } from '../shared/work.ts';

/** Its share grows by `pace` times the part of the gap that it has closed over its last two reviews. */
const SHARE = { first: 2, least: 0.3, most: 5, pace: 6 };
const FIRST_REVIEW_WORK = 1e8;
const GROWTH_PER_REVIEW = 1.4;

/** The search for cores, in turns. It seldom lowers the cost, so its share goes by how fast it closes the gap. */
export class Prover implements Part {
  share = SHARE.first;
  work = 0;
  private cores?: Cores;
  private search?: Work;
  private nextReview = FIRST_REVIEW_WORK;
  private readonly reviewedBounds = [0n, 0n];

  constructor(
    private readonly getObjective: () => Objective,
    private readonly findings: Findings,
  ) {}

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
    if (this.work >= this.nextReview) this.review();
  }

  private review(): void {
    const [bound, { best, lowerBound }] = [this.cores?.bound ?? 0n, this.findings];
    const gap = (best?.cost ?? 0n) - lowerBound;
    // One more core, or one model of the terms that are left, may be all that is missing.
    const isClose = gap <= (this.getObjective().terms.at(-1)?.weight ?? 0n);
    const closed = Number(bound - (this.reviewedBounds.shift() ?? 0n)) / Number(gap + 1n);
    // Near the bound, the other parts have little left to gain.
    const nearness = closed > 0 ? (Number(bound) / Number(lowerBound + gap + 1n)) ** 3 : 0;
    const share = (isClose ? SHARE.first : SHARE.least) + SHARE.pace * closed + SHARE.most * nearness;
    this.share = Math.min(SHARE.most, share);
    this.reviewedBounds.push(bound);
    this.nextReview = GROWTH_PER_REVIEW * this.work;
  }
}
