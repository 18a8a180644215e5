import type { Findings } from '../shared/findings.ts';
import type { Part, Work } from '../shared/work.ts';

/** The past counts half as much whenever the work so far has grown by this share. */
const HALF_LIFE = 0.25;
/** The shares that go to whatever is paying, beside the parts' own. */
const PRIZE = 4;
/** A fall in cost by this share, over all the work so far, is not worth steering by. */
const NEGLIGIBLE_GAIN = 1e-3;

interface Account {
  part: Part;
  /** Its work, each piece divided by its share at the time. The account with the least has the next turn. */
  debt: number;
  recentWork: number;
  /** The shares by which it lowered the cost. */
  recentGain: number;
}

/** Deals out turns, more of them to the parts that have lately lowered the cost for the least work. */
export class Effort {
  private readonly accounts: Account[];
  private totalWork = 1e7;

  constructor(
    parts: Part[],
    private readonly findings: Findings,
  ) {
    this.accounts = parts.map((part) => ({
      part,
      debt: (part.setUpWork ?? 0) / (part.share || 1),
      recentWork: 1,
      recentGain: 0,
    }));
  }

  *giveTurn(): Work {
    const ready = this.accounts.filter(({ part }) => part.share > 0);
    const account = ready.reduce((poorest, other) => (other.debt < poorest.debt ? other : poorest));
    // A part that waits saves up no turns.
    for (const other of this.accounts) other.debt = Math.max(other.debt, account.debt);
    const { share } = account.part;
    const costBefore = this.findings.best?.cost ?? 0n;
    let work = 0;
    for (const piece of account.part.takeTurn()) {
      work += piece;
      yield piece;
    }
    const gain = Number(costBefore - (this.findings.best?.cost ?? 0n)) / Number(costBefore + 1n);
    this.book(account, share, work, Math.max(gain, 0));
  }

  private book(account: Account, share: number, work: number, gain: number): void {
    const fading = 0.5 ** (work / (HALF_LIFE * this.totalWork));
    this.totalWork += work;
    for (const other of this.accounts) {
      other.recentWork *= fading;
      other.recentGain *= fading;
    }
    account.recentWork += work;
    account.recentGain += gain;
    const rateOf = ({ recentGain, recentWork }: Account): number => recentGain / (recentWork + 0.01 * this.totalWork);
    const allRates = this.accounts.reduce((sum, other) => sum + rateOf(other), NEGLIGIBLE_GAIN / this.totalWork);
    account.debt += work / (share + (PRIZE * rateOf(account)) / allRates);
  }
}
