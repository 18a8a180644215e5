/** Work that can be paused: each yield tells how much was done since the last, in units of a few nanoseconds. */
export type Work<Result = void> = Generator<number, Result, void>;

/** The most between two pauses, where the work can be cut at all. */
export const SLICE = 1e6;

/** One way of making progress. A turn is a short piece of it, after which another part may go on. */
export interface Part {
  /** The share of the effort that it gets while nothing is paying, against the other parts'. */
  readonly share: number;
  takeTurn(): Work;
}
