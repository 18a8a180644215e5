// The trail. Literal 2v is variable v, from 0, and 2v + 1 its negation.
//
// Invariant: the trail holds the true literals in the order of their levels, and each stands after its reason's others.
import { Integers, regrow, unset } from '../../runtime/wasm/assembly/arrays';

export const NONE = -1;
export const TRUE: i8 = 1;
export const FALSE: i8 = -1;

/** A reason is the address of a clause, or has one of these tags in its two lowest bits. A decision's is 0. */
export enum Tag {
  Clause = 0,
  /** Above the tag, the clause's other literal. */
  Binary = 1,
  /** Above the tag, how many of the bound's terms were true then. */
  Bound = 2,
}

export let variableCount = 0;
/** Per literal. */
export let values = unset<StaticArray<i8>>();
export let levels = unset<Integers>();
export let reasons = unset<StaticArray<u32>>();
export let trail = unset<Integers>();
export let trailSize = 0;
export let level = 0;
/** Where on the trail each level ends that is below the current one. */
export let levelEnds = unset<Integers>();
/** A clock that does not depend on the machine. A tick is about one memory access. */
export let ticks: i64 = 0;

/** An assumption that already holds gets a level too, so there may be two for each variable. */
export function growAssignment(room: i32): void {
  values = regrow<i8>(values, 2 * variableCount, 2 * room);
  levels = regrow<i32>(levels, variableCount, room);
  reasons = regrow<u32>(reasons, variableCount, room);
  trail = regrow<i32>(trail, trailSize, room);
  levelEnds = regrow<i32>(levelEnds, 0, 2 * room + 1);
}

export function setVariableCount(count: i32): void {
  variableCount = count;
}

// @inline
export function assign(literal: i32, reason: u32): void {
  values[literal] = TRUE;
  values[literal ^ 1] = FALSE;
  levels[literal >> 1] = level;
  reasons[literal >> 1] = reason;
  trail[trailSize++] = literal;
}

// @inline
export function openLevel(): void {
  levelEnds[level++] = trailSize;
}

/** The caller has cleared the values above that level. */
export function cutTrail(keptLevel: i32): void {
  trailSize = levelEnds[keptLevel];
  level = keptLevel;
}

// @inline
export function tagged(content: i32, tag: Tag): u32 {
  return (content << 2) | tag;
}

// @inline
export function tick(amount: i32): void {
  ticks += amount;
}
