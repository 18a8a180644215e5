import { writePage } from '../../reports/write.ts';
import { loadReport } from './present.ts';

/** After a refresh that took t, the next comes no sooner than this many times t, on a core that no run has. */
const SPACING_ON_FREE_CORE = 20;
/** If a run takes far longer than expected, no core comes free. Then it is done beside the runs, this rarely. */
const SPACING_BESIDE_RUNS = 200;
const LEAST_SPACING_MS = 2000;

/** Keeps the page and results.csv of a run folder up to date while its experiment runs. */
export class LivePage {
  private isStale = true;
  private lastRefresh = { endTime: -Infinity, durationMs: 0 };
  private timer?: NodeJS.Timeout;

  constructor(private readonly folder: string) {}

  noteChange(): void {
    this.isStale = true;
    const delayMs = Math.max(SPACING_BESIDE_RUNS * this.lastRefresh.durationMs, 2 * LEAST_SPACING_MS);
    this.timer ??= setTimeout(() => this.refresh(), delayMs);
  }

  /** To be called while a core is free. It refreshes now if the next chance would come too late. */
  async refreshIfDue(secondsToNextChance: number): Promise<void> {
    const { endTime, durationMs } = this.lastRefresh;
    const dueTime = endTime + Math.max(SPACING_ON_FREE_CORE * durationMs, LEAST_SPACING_MS);
    if (this.isStale && performance.now() + 1000 * secondsToNextChance >= dueTime) await this.refresh();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async refresh(): Promise<void> {
    const startTime = performance.now();
    this.stop();
    this.isStale = false;
    try {
      await writePage(loadReport(this.folder), this.folder);
    } catch {
      // Days of runs must not end for a page. If the fault lasts, the final report meets it and says so.
    }
    this.lastRefresh = { endTime: performance.now(), durationMs: performance.now() - startTime };
  }
}
