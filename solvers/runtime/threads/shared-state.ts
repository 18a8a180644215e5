const NO_COST = 2n ** 64n - 1n;

/** A thread's place among several, and memory for a search that shares more than its best cost. */
export interface Team {
  thread: number;
  size: number;
  buffer: SharedArrayBuffer;
}

/** Room for a header, and for a literal and a value per variable. It takes no physical memory until it is written. */
export function createTeamBuffer(variableCount: number): SharedArrayBuffer {
  return new SharedArrayBuffer(64 + 5 * variableCount);
}

/** What the threads of one solve share: the order to stop, and the best cost so far. */
export class SharedState {
  private readonly words: BigUint64Array;

  constructor(readonly buffer = new SharedArrayBuffer(16)) {
    this.words = new BigUint64Array(buffer);
  }

  get isStopped(): boolean {
    return Atomics.load(this.words, 0) === 1n;
  }

  stop(): void {
    Atomics.store(this.words, 0, 1n);
  }

  /** Held as its distance from `NO_COST`, so that fresh memory means none. */
  get bestCost(): bigint | undefined {
    const distance = Atomics.load(this.words, 1);
    return distance === 0n ? undefined : NO_COST - distance;
  }

  /** A cost past 64 bits is not shared, which only costs a needless report. */
  publish(cost: bigint): void {
    if (cost < NO_COST) Atomics.store(this.words, 1, NO_COST - cost);
  }
}
