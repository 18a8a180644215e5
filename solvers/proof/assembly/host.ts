// What the kernel and its host agree on. ../file.ts is the other side.

/** Appends text to the proof's file. */
export declare function save(address: usize, length: i32): void;

/** A variable's number in the parent of a numbering. The first numbering has the user's file as its parent. */
export declare function originalOf(numbering: usize, variable: i32): i32;

/** A step is its kind, its numbers of literals and of hints, its DIMACS literals, and its hints. */
export const STEP_HEADER = 3;

export enum StepKind {
  /** A clause that is looked up. If the proof lacks it, it must follow by unit propagation. */
  Known = 0,
  /** A clause that stays to the end of the proof. */
  Lasting = 1,
  /** A clause that may be deleted, and so is never looked up. */
  Passing = 2,
}
