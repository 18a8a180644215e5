// The learnt clauses of three or more literals, end to end in the order of their age, and how they are thinned out.
import { Integers } from '../../runtime/wasm/assembly/arrays';
import { TRUE, tick, values, variableCount } from './assignment';
import { bytesFor, Clause, literalsOf, writeClause } from './clause';
import { unwatchBetween, watchClause } from './watches';

/** Up to this rank a clause stays for good; up to the next, for as long as it is used every other reduction. */
const CORE_RANK = 2;
const MIDDLE_RANK = 6;
const WORST_RANK = 255;
/** Long clauses are dear even with few levels, so this many literals count as a level. */
const LITERALS_PER_RANK = 32;
const DROPPED_SHARE: f64 = 0.75;

const countByRank = new StaticArray<i32>(WORST_RANK + 1);
let begin: usize = 0;
let end: usize = 0;
let limit: usize = 0;
let learntSinceReduction = 0;
let reductions = 0;

/** It is due before the room runs out, since only at level 0, where no reason is needed, may clauses move. */
export function isReductionDue(longestClause: i32): bool {
  return learntSinceReduction > 2000 + 500 * <i32>sqrt<f64>(reductions) || limit - end < bytesFor(longestClause);
}

export function learn(literals: Integers, size: i32, glue: i32): Clause {
  const clause = writeClause(end, literals, size, glue);
  end += bytesFor(size);
  learntSinceReduction++;
  noteUse(clause);
  watchClause(clause);
  return clause;
}

// @inline
export function noteUse(clause: Clause): void {
  clause.credit = rankOf(clause) <= MIDDLE_RANK ? 2 : 1;
}

/** At level 0, with everything propagated. */
export function reduce(longestClause: i32): void {
  const keptBytes = doomWorst();
  unwatchAll();
  const oldBegin = begin;
  const oldEnd = end;
  const wanted = keptBytes + (keptBytes >> 2) + 2 * bytesFor(longestClause) + (1 << 20);
  if (wanted > limit - begin) {
    begin = heap.alloc(2 * wanted);
    limit = begin + 2 * wanted;
  }
  end = begin;
  for (let at = oldBegin; at < oldEnd; ) {
    const bytes = bytesFor(changetype<Clause>(at).size);
    if (!changetype<Clause>(at).isDoomed) {
      memory.copy(end, at, bytes);
      watchClause(changetype<Clause>(end));
      end += bytes;
    }
    at += bytes;
  }
  tick(<i32>((oldEnd - oldBegin) >> 3));
  learntSinceReduction = 0;
  reductions++;
}

/** Dooms what is satisfied, and of the unused clauses those of highest rank, the older first. Returns the bytes kept. */
function doomWorst(): usize {
  memory.fill(changetype<usize>(countByRank), 0, 4 * (WORST_RANK + 1));
  let toDrop: f64 = 0;
  for (let at = begin; at < end; at += bytesFor(changetype<Clause>(at).size)) {
    const clause = changetype<Clause>(at);
    clause.isDoomed = isSatisfied(clause);
    if (!isCandidate(clause)) continue;
    countByRank[rankOf(clause)] += 1;
    toDrop += DROPPED_SHARE;
  }
  // From here on, the counts are those to drop.
  for (let rank = WORST_RANK; rank >= 0; rank--) {
    countByRank[rank] = min<i32>(countByRank[rank], <i32>toDrop);
    toDrop -= countByRank[rank];
  }
  let keptBytes: usize = 0;
  for (let at = begin; at < end; at += bytesFor(changetype<Clause>(at).size)) {
    const clause = changetype<Clause>(at);
    if (isCandidate(clause) && countByRank[rankOf(clause)] > 0) {
      countByRank[rankOf(clause)] -= 1;
      clause.isDoomed = true;
    }
    if (clause.credit > 0) clause.credit--;
    if (!clause.isDoomed) keptBytes += bytesFor(clause.size);
  }
  return keptBytes;
}

function unwatchAll(): void {
  for (let literal = 0; literal < 2 * variableCount; literal++) unwatchBetween(literal, begin, end);
  tick(4 * variableCount);
}

// @inline
function isCandidate(clause: Clause): bool {
  return !clause.isDoomed && clause.credit === 0 && rankOf(clause) > CORE_RANK;
}

// @inline
function rankOf(clause: Clause): i32 {
  return min<i32>(clause.glue + clause.size / LITERALS_PER_RANK, WORST_RANK);
}

function isSatisfied(clause: Clause): bool {
  for (let place = 0; place < clause.size; place++) if (values[literalsOf(clause)[place]] === TRUE) return true;
  return false;
}
