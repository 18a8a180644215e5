// Assigning literals, and the reasons for them.
import { regrow } from '../../runtime/wasm/assembly/arrays';
import { Totals, Trail } from './state';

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

/** An assumption that already holds gets a level too, so there may be two for each variable. */
export function growAssignment(room: i32): void {
  Trail.values = regrow<i8>(Trail.values, 2 * Trail.variableCount, 2 * room);
  Trail.levels = regrow<i32>(Trail.levels, Trail.variableCount, room);
  Trail.reasons = regrow<u32>(Trail.reasons, Trail.variableCount, room);
  Trail.literals = regrow<i32>(Trail.literals, Trail.size, room);
  Trail.levelEnds = regrow<i32>(Trail.levelEnds, 0, 2 * room + 1);
}

export function setVariableCount(count: i32): void {
  Trail.variableCount = count;
}

// @inline
export function assign(literal: i32, reason: u32): void {
  assert(Trail.values[literal] === 0);
  Trail.values[literal] = TRUE;
  Trail.values[literal ^ 1] = FALSE;
  Trail.levels[literal >> 1] = Trail.level;
  Trail.reasons[literal >> 1] = reason;
  Trail.literals[Trail.size++] = literal;
}

// @inline
export function openLevel(): void {
  Trail.levelEnds[Trail.level++] = Trail.size;
}

/** The caller has cleared the values above that level. */
export function cutTrail(keptLevel: i32): void {
  Trail.size = Trail.levelEnds[keptLevel];
  Trail.level = keptLevel;
}

// @inline
export function tagged(content: i32, tag: Tag): u32 {
  return (content << 2) | tag;
}

// @inline
export function tick(amount: i32): void {
  Totals.ticks += amount;
}
