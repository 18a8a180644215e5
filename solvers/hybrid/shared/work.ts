/** Work that can be paused: each yield tells how much was done since the last, in units of a few nanoseconds. */
export type Work<Result = void> = Generator<number, Result, void>;

/** About what a step of the descent takes, so that a budget of steps means much the same for both of our solvers. */
export const WORK_PER_STEP = 128;

/** The most between two pauses, where the work can be cut at all. */
export const SLICE = 1e6;

/** One way of making progress. A turn is a short piece of it, after which another part may go on. */
export interface Part {
  /** The share of the effort that it gets while nothing is paying, against the other parts'. With 0 it waits. */
  readonly share: number;
  /** About what its first turn costs beyond the others. It waits until the rest have had as much. */
  readonly setUpWork?: number;
  takeTurn(): Work;
}
