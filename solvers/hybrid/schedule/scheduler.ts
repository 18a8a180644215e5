import { tuning } from '../../options/tuning.ts';
import type { Findings } from '../shared/findings.ts';
import type { Strategy, Work } from '../shared/work.ts';
import type { Ledger } from './ledger.ts';

interface Account {
  strategy: Strategy;
  /** Its work, each piece divided by its share at the time. The account with the least has the next turn. */
  debt: number;
  recentWork: number;
  /** The shares by which it lowered the cost. */
  recentGain: number;
}

/** Deals out turns, more of them to the strategies that have lately lowered the cost for the least work. */
export class Scheduler {
  private readonly accounts: Account[];
  private totalWork = tuning.glanceWork;

  constructor(
    strategies: Strategy[],
    private readonly findings: Findings,
    private readonly ledger: Ledger,
  ) {
    const debtOf = ({ setUpWork = 0, share }: Strategy): number => setUpWork / (share || 1);
    this.accounts = strategies.map((strategy) => ({ strategy, debt: debtOf(strategy), recentWork: 1, recentGain: 0 }));
  }

  *giveTurn(): Work {
    const ready = this.accounts.filter(({ strategy }) => strategy.share > 0);
    const account = ready.reduce((poorest, other) => (other.debt < poorest.debt ? other : poorest));
    // A strategy that waits saves up no turns.
    for (const other of this.accounts) other.debt = Math.max(other.debt, account.debt);
    const { share } = account.strategy;
    const costBefore = this.findings.best?.cost ?? 0n;
    const { work } = yield* this.ledger.takeTurn(account.strategy);
    const gain = Number(costBefore - (this.findings.best?.cost ?? 0n)) / Number(costBefore + 1n);
    this.book(account, share, work, Math.max(gain, 0));
  }

  private book(account: Account, share: number, work: number, gain: number): void {
    const fading = 0.5 ** (work / (tuning.halfLife * this.totalWork));
    this.totalWork += work;
    for (const other of this.accounts) {
      other.recentWork *= fading;
      other.recentGain *= fading;
    }
    account.recentWork += work;
    account.recentGain += gain;
    const rateOf = ({ recentGain, recentWork }: Account): number => recentGain / (recentWork + tuning.glanceWork);
    const allRates = this.accounts.reduce((sum, other) => sum + rateOf(other), tuning.negligibleGain / this.totalWork);
    account.debt += work / (share + (tuning.prize * rateOf(account)) / allRates);
  }
}
