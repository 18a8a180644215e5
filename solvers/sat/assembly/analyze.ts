// From a conflict to a learnt clause, and from a failed assumption to a core.
import { allocate, Bytes, Integers, unset } from '../../runtime/wasm/assembly/arrays';
import { level, levelEnds, levels, NONE, reasons, Tag, tick, trail, trailSize } from './assignment';
import { explainBound } from './bound';
import { Clause, literalsOf } from './clause';
import { noteUse } from './learnts';
import { bump } from './order';
import { lastFalsified } from './propagate';

const DEEPEST_MINIMISATION = 200;

enum Mark {
  None = 0,
  /** In the clause, resolved away, or implied by the clause's literals. */
  Seen = 1,
  /** Not implied by them. */
  Needed = 2,
}

/** The learnt clause: the literal that it asserts, then one of the level to jump to. Or the core. */
export let found = unset<Integers>();
export let foundSize = 0;
export let glue = 0;
let marks = unset<Bytes>();
let marked = unset<Integers>();
let markedCount = 0;
/** Per level, the last count of levels that met it. */
let levelStamps = unset<Integers>();
let stamp = 0;
/** The literals of the reason that was last opened. All are false, but for the one that it implies. */
let opened = unset<Integers>();
let openedSize = 0;
let scratch = unset<Integers>();

export function growAnalysis(room: i32): void {
  found = allocate<i32>(room + 1);
  marks = allocate<u8>(room);
  marked = allocate<i32>(room);
  scratch = allocate<i32>(room + 2);
  levelStamps = allocate<i32>(2 * room + 1);
}

/** Resolves back to the first unique implication point. The first `assumedLevels` count as one towards the glue. */
export function analyze(conflict: u32, assumedLevels: i32): void {
  foundSize = 1;
  let pending = 0;
  let place = trailSize;
  let implied = NONE;
  for (let reason = conflict; ; reason = reasons[implied >> 1]) {
    open(reason, implied);
    if ((reason & 3) === Tag.Clause) refreshGlue(changetype<Clause>(reason), assumedLevels);
    for (let index = 0; index < openedSize; index++) {
      const variable = opened[index] >> 1;
      if (marks[variable] || levels[variable] === 0) continue;
      mark(variable, Mark.Seen);
      bump(variable);
      if (levels[variable] === level) pending++;
      else found[foundSize++] = opened[index];
    }
    do implied = trail[--place];
    while (!marks[implied >> 1]);
    if (--pending === 0) break;
  }
  found[0] = implied ^ 1;
  minimise();
  glue = countLevels(found, foundSize, assumedLevels);
  bringJumpLevelForward();
  clearMarks();
}

/** The assumptions that together make `failed`, another of them, false. It is in the core too. */
export function findCore(failed: i32): void {
  found[0] = failed;
  foundSize = 1;
  if (levels[failed >> 1] === 0) return;
  mark(failed >> 1, Mark.Seen);
  for (let place = trailSize - 1; place >= levelEnds[0]; place--) {
    const literal = trail[place];
    if (!marks[literal >> 1]) continue;
    if (reasons[literal >> 1] === 0) {
      found[foundSize++] = literal;
      continue;
    }
    open(reasons[literal >> 1], literal);
    for (let index = 0; index < openedSize; index++) {
      const variable = opened[index] >> 1;
      if (!marks[variable] && levels[variable] > 0) mark(variable, Mark.Seen);
    }
  }
  tick((trailSize - levelEnds[0]) >> 2);
  clearMarks();
}

export function clearCore(): void {
  foundSize = 0;
}

// @inline
function open(reason: u32, implied: i32): void {
  if ((reason & 3) === Tag.Clause) {
    opened = literalsOf(changetype<Clause>(reason));
    openedSize = changetype<Clause>(reason).size;
  } else if ((reason & 3) === Tag.Binary) {
    opened = scratch;
    openedSize = 2;
    scratch[0] = reason >> 2;
    scratch[1] = implied === NONE ? lastFalsified : implied;
  } else {
    opened = scratch;
    openedSize = explainBound(reason >> 2, implied, scratch);
  }
  tick(4 + openedSize);
}

// @inline
function refreshGlue(clause: Clause, assumedLevels: i32): void {
  if (clause.glue === 0) return;
  if (clause.glue > 2 && clause.credit === 0)
    clause.glue = <u16>min<i32>(clause.glue, countLevels(literalsOf(clause), clause.size, assumedLevels));
  noteUse(clause);
}

/** Drops each literal that the others imply. */
function minimise(): void {
  countLevels(found, foundSize, 0);
  let kept = 1;
  for (let index = 1; index < foundSize; index++)
    if (!followsFromClause(found[index] >> 1, 0)) found[kept++] = found[index];
  foundSize = kept;
}

function followsFromClause(variable: i32, depth: i32): bool {
  const reason = reasons[variable];
  if (reason === 0 || (reason & 3) === Tag.Bound || depth > DEEPEST_MINIMISATION) return false;
  if ((reason & 3) === Tag.Binary) return isCovered(reason >> 3, depth);
  const literals = literalsOf(changetype<Clause>(reason));
  tick(4);
  for (let index = 0, size = changetype<Clause>(reason).size; index < size; index++)
    if (literals[index] >> 1 !== variable && !isCovered(literals[index] >> 1, depth)) return false;
  return true;
}

function isCovered(variable: i32, depth: i32): bool {
  if (levels[variable] === 0 || marks[variable]) return marks[variable] !== Mark.Needed;
  // On a level with no literal of the clause, the search would end at that level's decision.
  if (levelStamps[levels[variable]] !== stamp) return false;
  const follows = followsFromClause(variable, depth + 1);
  mark(variable, follows ? Mark.Seen : Mark.Needed);
  return follows;
}

function countLevels(literals: Integers, size: i32, assumedLevels: i32): i32 {
  let count = 0;
  stamp++;
  for (let index = 0; index < size; index++) {
    const own = max<i32>(levels[literals[index] >> 1], assumedLevels);
    count += <i32>(levelStamps[own] !== stamp);
    levelStamps[own] = stamp;
  }
  return count;
}

function bringJumpLevelForward(): void {
  for (let index = 2; index < foundSize; index++) {
    const literal = found[index];
    if (levels[literal >> 1] <= levels[found[1] >> 1]) continue;
    found[index] = found[1];
    found[1] = literal;
  }
}

// @inline
function mark(variable: i32, kind: Mark): void {
  marks[variable] = <u8>kind;
  marked[markedCount++] = variable;
}

function clearMarks(): void {
  tick(3 * markedCount);
  while (markedCount > 0) marks[marked[--markedCount]] = 0;
}
