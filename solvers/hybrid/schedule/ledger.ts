import { isOutOfMemory } from '../../../formula/errors.ts';
import type { StrategyStatistics } from '../../runtime/search/search.ts';
import type { Findings } from '../shared/findings.ts';
import type { Strategy, Work } from '../shared/work.ts';

type Turn<Result> = Pick<Strategy, 'name'> & { takeTurn(): Work<Result> };

/** Every turn passes through here, which counts what each strategy has done. */
export class Ledger {
  readonly lines = new Map<string, StrategyStatistics>();

  constructor(private readonly findings: Findings) {}

  *takeTurn<Result>(strategy: Turn<Result>): Work<{ result: Result; work: number }> {
    const { name } = strategy;
    const line = this.lines.get(name) ?? { name, turns: 0, work: 0, seconds: 0, improvements: 0, rises: 0 };
    this.lines.set(name, line);
    line.turns++;
    const turn = strategy.takeTurn();
    for (let work = 0; ; ) {
      const { best } = this.findings;
      const piece = this.watch(turn, line);
      // A model is published at a pause, and what comes next may take seconds.
      if (piece.done && this.findings.best !== best) yield 1;
      if (piece.done) return { result: piece.value, work };
      [work, line.work] = [work + piece.value, line.work + piece.value];
      yield piece.value;
    }
  }

  private watch<Result>(turn: Work<Result>, line: StrategyStatistics): IteratorResult<number, Result> {
    const { findings } = this;
    const [{ best, lowerBound, isUnsatisfiable }, start] = [findings, performance.now()];
    try {
      return turn.next();
    } catch (error) {
      line.isOutOfMemory = isOutOfMemory(error);
      throw error;
    } finally {
      line.seconds += (performance.now() - start) / 1000;
      line.improvements += Number(findings.best !== best);
      line.rises += Number(findings.lowerBound > lowerBound || findings.isUnsatisfiable !== isUnsatisfiable);
    }
  }
}
