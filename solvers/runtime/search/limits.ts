import type { StopReason } from './drive.ts';

/** Calls `stop` at the time limit or on abort, and returns a function that ends the watch. */
export function watchLimits(
  seconds: number,
  signal: AbortSignal | undefined,
  stop: (reason: StopReason) => void,
): () => void {
  const onAbort = (): void => stop('aborted');
  // A longer delay overflows the timer, which then fires at once.
  const timer = seconds * 1000 < 2 ** 31 ? setTimeout(stop, Math.max(seconds * 1000, 0), 'time-limit') : undefined;
  if (signal?.aborted) onAbort();
  signal?.addEventListener('abort', onAbort);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  };
}
