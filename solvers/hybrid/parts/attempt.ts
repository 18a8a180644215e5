import { type Part, SLICE, type Work } from '../shared/work.ts';

const FIRST_SHARE = 6;
/** The share halves after this much work, since most attempts end soon or never. */
const PATIENCE = 1e9;

/** An exact method that suits few formulas, in turns. It finds out for itself, and ends early on the others. */
export class Attempt implements Part {
  private search?: Work;
  private work = 0;

  constructor(
    private readonly start: () => Work,
    private readonly isReady: () => boolean = () => true,
  ) {}

  get share(): number {
    return this.isReady() ? FIRST_SHARE / (1 + this.work / PATIENCE) : 0;
  }

  *takeTurn(): Work {
    this.search ??= this.start();
    for (const end = this.work + SLICE; this.work < end; ) {
      const piece = this.search.next();
      this.work += piece.done ? Infinity : piece.value;
      yield piece.value ?? 1;
    }
  }
}
