// Conflict-driven clause learning under assumptions. Assumption k is decided on level k + 1.
import { allocate, Integers, unset } from '../../runtime/wasm/assembly/arrays';
import { analyze, clearCore, findCore, found, foundSize, glue } from './analyze';
import {
  assign,
  FALSE,
  level,
  levelEnds,
  levels,
  NONE,
  openLevel,
  Tag,
  TRUE,
  tagged,
  ticks,
  trail,
  values,
  variableCount,
} from './assignment';
import { backtrack } from './backtrack';
import { isReductionDue, learn, reduce } from './learnts';
import { activity, decayActivities, nextVariable } from './order';
import { chooseLiteral, dropTarget, updateTarget } from './phases';
import { NO_CONFLICT, propagate } from './propagate';
import { isRepairing, nextRepair } from './repair';
import { conflicts, isRestartDue, isStable, noteConflict, noteRestart } from './restarts';
import { watchBinary } from './watches';

const FOCUSED_DECAY: f64 = 0.92;
const STABLE_DECAY: f64 = 0.95;

export enum Outcome {
  /** A budget ran out. Another `search` goes on from there. */
  Unknown = 0,
  Satisfiable = 1,
  Unsatisfiable = 2,
}

/** The clauses have no model, whatever is assumed. */
let isRefuted = false;
let assumptions = unset<Integers>();
let assumptionCount = 0;

export function growSearch(room: i32): void {
  assumptions = allocate<i32>(room + 1);
  assumptionCount = 0;
}

export function refute(): void {
  isRefuted = true;
}

/** No literal may come twice. The levels of a start that they share with the last assumptions are kept. */
export function assume(literals: Integers, count: i32): void {
  let shared = 0;
  while (shared < min<i32>(count, assumptionCount) && assumptions[shared] === literals[shared]) shared++;
  backtrack(shared);
  for (let place = shared; place < count; place++) assumptions[place] = literals[place];
  assumptionCount = count;
  dropTarget();
}

/** Goes on until the totals of conflicts or of ticks reach these limits. With `decides` off, it stops at the first free choice. */
export function search(conflictLimit: f64, tickLimit: f64, decides: bool): Outcome {
  while (!isRefuted) {
    const conflict = propagate();
    if (conflict !== NO_CONFLICT) {
      if (level === 0) refute();
      else learnFrom(conflict);
    } else if (conflicts >= conflictLimit || <f64>ticks >= tickLimit) {
      return Outcome.Unknown;
    } else if (level < assumptionCount) {
      if (!decideAssumption()) return Outcome.Unsatisfiable;
    } else if (!decides) {
      return Outcome.Unknown;
    } else if (isRestartDue() && !isRepairing) {
      restart();
    } else if (!decide()) {
      return Outcome.Satisfiable;
    }
  }
  clearCore();
  return Outcome.Unsatisfiable;
}

function learnFrom(conflict: u32): void {
  if (isReductionDue(variableCount)) {
    // The conflict is let go. It will come again if it matters.
    backtrack(0);
    reduce(variableCount);
    return;
  }
  if (isStable) updateTarget(levelEnds[level - 1]);
  analyze(conflict, min<i32>(assumptionCount, level - 1));
  noteConflict(glue);
  decayActivities(isStable ? STABLE_DECAY : FOCUSED_DECAY);
  backtrack(foundSize === 1 ? 0 : levels[found[1] >> 1]);
  if (foundSize === 2) watchBinary(found[0], found[1]);
  if (foundSize > 2) assign(found[0], changetype<u32>(learn(found, foundSize, glue)));
  else assign(found[0], foundSize === 2 ? tagged(found[1], Tag.Binary) : 0);
}

function decideAssumption(): bool {
  const literal = assumptions[level];
  if (values[literal] === FALSE) {
    findCore(literal);
    return false;
  }
  openLevel();
  if (values[literal] !== TRUE) assign(literal, 0);
  return true;
}

/** Returns false if there is a model. */
function decide(): bool {
  const literal = isRepairing ? nextRepair() : nextDecision();
  if (literal === NONE) return false;
  openLevel();
  assign(literal, 0);
  return true;
}

// @inline
function nextDecision(): i32 {
  const variable = nextVariable();
  return variable === NONE ? NONE : chooseLiteral(variable, isStable);
}

/** Keeps the levels whose decisions would be made again. */
function restart(): void {
  noteRestart();
  const next = nextVariable();
  if (next === NONE) return;
  let kept = assumptionCount;
  while (kept < level && activity[trail[levelEnds[kept]] >> 1] >= activity[next]) kept++;
  backtrack(kept);
}
