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

  /** Grows with the part of the gap that its late pace would close, and as the bound nears the cost or suits boosting. */
  get share(): number {
    const { cores, findings } = this;
    if (!cores) return tuning.usualShare;
    const { terms } = this.getObjective();
    const cost = Number(findings.best?.cost ?? 0n);
    const rise = Number(cores.bound - this.marks[0].bound) * Math.max(1, tuning.exactPatience / (this.work + 1));
    const gap = Math.max(cost - Number(cores.bound), 1);
    // One more core may be all that is missing, but so may one better model.
    const lastStep = Math.min(1, Number(terms.at(-1)?.weight ?? 0n) / gap);
    const nearness = rise > 0 ? Number(cores.bound) / (cost + 1) : 0;
    // Boosting is likely to end where the bound is useful, and with very few terms wherever it is.
    const fewness = 1 - terms.length / tuning.fewTerms;
    const readiness =
      fewness < 0 ? 0 : Math.max(fewness, Number(findings.lowerBound) / (tuning.usefulBound * cost + 1));
    const likelihood = Math.min(1, rise / gap + readiness ** 2);
    const { smallShare, usualShare, largeShare, hugeShare } = tuning;
    return smallShare + usualShare * lastStep + largeShare * nearness ** 2 + hugeShare * likelihood;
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
