import { tuning } from '../../options/tuning.ts';
import { continueForTurn, type Strategy, type Work } from '../shared/work.ts';

/** An exact method that suits few formulas, in turns. It finds out for itself, and ends early on the others. */
export class ExactMethod implements Strategy {
  private search?: Work;
  private work = 0;

  constructor(
    readonly name: Strategy['name'],
    private readonly firstShare: number,
    private readonly start: () => Work,
    private readonly isReady: () => boolean = () => true,
  ) {}

  get share(): number {
    return this.isReady() ? this.firstShare / (1 + this.work / tuning.exactPatience) : 0;
  }

  *takeTurn(): Work {
    this.search ??= this.start();
    this.work += yield* continueForTurn(this.search);
  }
}
