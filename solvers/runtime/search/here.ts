import { setImmediate } from 'node:timers/promises';
import type { SolverOptions } from '../../options/options.ts';
import { drive, type StopReason } from './drive.ts';
import { watchLimits } from './limits.ts';
import type { Search } from './search.ts';
import { type Outcome, type SearchControl, Tally } from './tally.ts';

/** Runs a search on this thread, whose event loop gets a turn between slices of work. */
export async function searchHere(
  start: () => Promise<Search>,
  options: SolverOptions,
  control: SearchControl,
): Promise<Outcome> {
  let interruption: StopReason | undefined;
  const endWatch = watchLimits(options.timeLimit, control.signal, (reason) => (interruption ??= reason));
  let search: Search | undefined;
  try {
    search = await start();
    const tally = new Tally(control);
    const stoppedBy = await drive(search, options, {
      report: (progress) => tally.add(0, progress),
      interruption: () => setImmediate().then(() => interruption),
    });
    return tally.outcome(stoppedBy);
  } finally {
    endWatch();
    await search?.close?.();
  }
}
