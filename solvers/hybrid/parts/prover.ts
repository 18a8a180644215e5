import { Cores } from '../cores/cores.ts';
import type { Findings } from '../findings.ts';
import type { Objective } from '../objective.ts';
import { type Part, SLICE, type Work } from './part.ts';

/** Its share is the least, plus `pace` times the part of the gap that it has closed over its last two reviews. */
const SHARE = { first: 2, least: 0.3, most: 4, pace: 6 };
const FIRST_REVIEW_WORK = 1e8;
const GROWTH_PER_REVIEW = 1.4;

/** The search for cores, in turns. It seldom lowers the cost, so its share goes by how fast it closes the gap. */
export class Prover implements Part {
  share = SHARE.first;
  private cores?: Work;
  private work = 0;
  private nextReview = FIRST_REVIEW_WORK;
  private readonly reviewedBounds = [0n, 0n];

  constructor(
    private readonly objective: Objective,
    private readonly findings: Findings,
  ) {}

  *takeTurn(): Work {
    this.cores ??= new Cores(this.objective, this.findings).run();
    for (const end = this.work + SLICE; this.work < end; ) {
      const piece = this.cores.next();
      if (piece.done) return;
      this.work += piece.value;
      yield piece.value;
    }
    if (this.work >= this.nextReview) this.review();
  }

  private review(): void {
    const { lowerBound, best } = this.findings;
    const gap = (best?.cost ?? 0n) - lowerBound;
    // One more core, or one model of the goals that are left, may be all that is missing.
    const isClose = gap <= (this.objective.goals.at(-1)?.weight ?? 0n);
    const closed = Number(lowerBound - (this.reviewedBounds.shift() ?? 0n)) / Number(gap + 1n);
    this.share = Math.min(SHARE.most, (isClose ? SHARE.first : SHARE.least) + SHARE.pace * closed);
    this.reviewedBounds.push(lowerBound);
    this.nextReview = GROWTH_PER_REVIEW * this.work;
  }
}
