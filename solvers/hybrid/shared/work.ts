import type { StrategyName } from '../../options/options.ts';
import { tuning } from '../../options/tuning.ts';

/** Work that can be paused: each yield tells how much was done since the last, in units of a few nanoseconds. */
export type Work<Result = void> = Generator<number, Result, void>;

/** One way of making progress. A turn is a short piece of it, after which another strategy may go on. */
export interface Strategy {
  readonly name: StrategyName | 'set-up' | 'first-model' | 'fresh-starts' | 'boosting';
  /** Its share of the work while no strategy is lowering the cost, against the others'. With 0 it waits. */
  readonly share: number;
  /** About what its first turn costs beyond the others. It waits until the rest have had as much. */
  readonly setUpWork?: number;
  takeTurn(): Work;
}

/** Goes on with a long piece of work for one turn. Returns the work done, or Infinity once it has ended. */
export function* continueForTurn(search: Work, most = tuning.turnWork, goesOn = (): boolean => true): Work<number> {
  let work = 0;
  while (work < most && goesOn()) {
    const piece = search.next();
    if (piece.done) return Infinity;
    work += piece.value;
    yield piece.value;
  }
  return work;
}
