import type { Formula } from '../../formula/formula.ts';
import type { Judge } from './judge.ts';

/** Up to this size, a model is checked in well under a millisecond. */
const SMALL_FORMULA = 20_000;
const MOST_BYTES = 32 * 2 ** 20;

/**
 * Holds a solver's output, with its times, until the run is over, so that checking takes no core from any solver. It
 * is judged sooner only where that is cheap, where it may end the run, or where it would take too much memory.
 */
export class Backlog {
  private chunks: [Uint8Array, number][] = [];
  private bytes = 0;
  private isLive: boolean;
  private readonly finalCostLines: string[];

  /** A claim of one of `finalCosts` is worth checking at once. */
  constructor(
    private readonly judge: Judge,
    { literals, variableCount }: Formula,
    finalCosts: string[],
  ) {
    this.isLive = literals.length + variableCount <= SMALL_FORMULA;
    this.finalCostLines = finalCosts.flatMap((cost) => ['\n', '\r', ' ', '.'].map((end) => `o ${cost}${end}`));
  }

  add(chunk: Uint8Array, seconds: number): void {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    this.isLive ||= bytes.includes('o ') && this.finalCostLines.some((line) => bytes.includes(line));
    this.chunks.push([chunk, seconds]);
    this.bytes += chunk.length;
    if (this.isLive || this.bytes > MOST_BYTES) this.flush();
  }

  flush(): void {
    for (const [chunk, seconds] of this.chunks) this.judge.write(chunk, seconds);
    this.chunks = [];
    this.bytes = 0;
  }
}
