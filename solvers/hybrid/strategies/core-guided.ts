import { tuning } from '../../options/tuning.ts';
import { Cores } from '../cores/cores.ts';
import type { Exclusions } from '../cores/exclusions.ts';
import type { Findings } from '../shared/findings.ts';
import type { Objective } from '../shared/objective.ts';
import { continueForTurn, type Strategy, type Work } from '../shared/work.ts';

/** The search for cores, in turns. It seldom lowers the cost, so its share goes by how fast it closes the gap. */
export class CoreGuided implements Strategy {
  work = 0;
  private cores?: Cores;
  private search?: Work;
  /** Its bound at the last two times that its work had doubled. */
  private marks = [0, 0].map((work) => ({ work, bound: 0n }));

  constructor(
    private readonly getObjective: () => Objective,
    private readonly findings: Findings,
  ) {}

  get name(): Strategy['name'] {
    return this.cores?.boosting.isRunning ? 'boosting' : 'cores';
  }

  /** The part of the gap that it has lately closed, or that one more core would. Boosting pays once the bound is useful. */
  get share(): number {
    const { cores, findings } = this;
    if (!cores) return tuning.usualShare;
    const cost = Number(findings.best?.cost ?? 0n);
    const rise = cores.bound - this.marks[0].bound + (this.getObjective().terms.at(-1)?.weight ?? 0n);
    const closed = Number(rise) / Math.max(cost - Number(cores.bound), 1);
    const readiness = cores.boosting.hasFewTerms ? Number(findings.lowerBound) / (tuning.usefulBound * cost + 1) : 0;
    return tuning.smallShare + tuning.hugeShare * Math.min(1, closed + readiness ** 2);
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
    const { name } = this;
    this.work += yield* continueForTurn(this.search, tuning.turnWork, () => this.name === name);
    if (this.work > 2 * this.marks[1].work) this.marks = [this.marks[1], { work: this.work, bound: this.cores.bound }];
  }
}
