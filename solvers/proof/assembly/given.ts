// The formula as the checker reads it. A true selector enforces its soft clause, and a false one costs the clause's
// weight. A soft unit has no selector and is no constraint: its literal stands in the objective.
import { allocate, Bytes, Integers, Longs, unset } from '../../runtime/wasm/assembly/arrays';
import { createLists, List } from '../../runtime/wasm/assembly/growing-list';
import { enter, hashOf, hashOfAll, makeRoom } from './clause-index';
import { Numbering, putLiteral } from './numbering';
import { putNumber, putWord } from './text';

enum ClauseState {
  Satisfied = 0,
  Violated = 1,
  Open = 2,
}

let numbering = unset<Numbering>();
let clauseCount = 0;
let literals = unset<Integers>();
let starts = unset<Integers>();
let hard = unset<Bytes>();
let weights = unset<Longs>();
/** Per clause, its number as a constraint. */
let ids = unset<Integers>();
let isIndexed = false;
const violated = createLists(1);
const shortened = createLists(1);

/** Returns the number of constraints. */
export function admit(
  first: Numbering,
  variableCount: i32,
  clauses: i32,
  givenLiterals: Integers,
  givenStarts: Integers,
  givenHard: Bytes,
  givenWeights: Longs,
): i32 {
  numbering = first;
  numbering.variableCount = variableCount;
  clauseCount = clauses;
  literals = givenLiterals;
  starts = givenStarts;
  hard = givenHard;
  weights = givenWeights;
  ids = allocate<i32>(clauseCount);
  let count = 0;
  for (let clause = 0; clause < clauseCount; clause++) if (hard[clause] || lengthOf(clause) > 1) ids[clause] = ++count;
  return count;
}

/** Many proofs never look a clause up, so this waits for the first that does. */
export function indexGiven(): void {
  if (isIndexed) return;
  isIndexed = true;
  makeRoom(clauseCount);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (ids[clause] === 0) continue;
    const hash = hashOfAll(numbering, literals, starts[clause], starts[clause + 1]);
    enter(hard[clause] ? hash : hash + hashOf(numbering, -objectiveLiteralOf(clause)), ids[clause]);
  }
}

/**
 * Pairs each soft clause of the simplified formula with the one that it comes from, in `origins`. One that is as long
 * as ever gets its number in `softIds`. `low` and `high` are the extensions of all-false and of all-true.
 */
export function matchSoftClauses(
  low: Bytes,
  high: Bytes,
  newStarts: Integers,
  newHard: Bytes,
  origins: Integers,
  softIds: Integers,
): void {
  const lastSeenIn = allocate<i32>(numbering.variableCount + 1);
  for (let clause = 0, place = 0; clause < clauseCount; clause++) {
    const state =
      weights[clause] === 0 || lengthOf(clause) === 0 ? ClauseState.Satisfied : stateOf(clause, low, high, lastSeenIn);
    if (state === ClauseState.Violated) violated.push(clause);
    if (state !== ClauseState.Open) continue;
    while (newHard[place]) place++;
    const length = newStarts[place + 1] - newStarts[place];
    if (length === lengthOf(clause)) softIds[place] = ids[clause];
    else if (length === 1) shortened.push(place);
    origins[place++] = clause;
  }
}

/** The soft clauses that simplification has found violated in every model. */
export function listViolated(): List {
  return violated;
}

/** The soft clauses of the simplified formula that have become units. */
export function listShortened(): List {
  return shortened;
}

/** Without its constant, the weight of the empty clauses. */
export function putObjective(): void {
  for (let clause = 0; clause < clauseCount; clause++) {
    if (weights[clause] === 0 || lengthOf(clause) === 0) continue;
    putWord(' ');
    putNumber(weights[clause]);
    putLiteral(numbering, -objectiveLiteralOf(clause));
  }
}

/** The variables that are in some clause, and the selectors. */
export function putModel(model: Bytes): void {
  const isListed = allocate<u8>(numbering.variableCount + 1);
  for (let clause = 0; clause < clauseCount; clause++) {
    let isSatisfied = false;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      const variable = abs<i32>(literals[at]);
      if (!isListed[variable]) putLiteral(numbering, model[variable - 1] ? variable : -variable);
      isListed[variable] = 1;
      if (isTrue(literals[at], model)) isSatisfied = true;
    }
    if (!hard[clause] && lengthOf(clause) > 1)
      putLiteral(numbering, (isSatisfied ? 1 : -1) * objectiveLiteralOf(clause));
  }
  // The checker takes an empty list for no model.
  if (starts[clauseCount] === 0) putWord(' x1');
}

/** Simplification never eliminates a variable of a soft clause, so one with the same value in both models was fixed. */
function stateOf(clause: i32, low: Bytes, high: Bytes, lastSeenIn: Integers): ClauseState {
  let state = ClauseState.Violated;
  for (let at = starts[clause]; at < starts[clause + 1]; at++) {
    const variable = abs<i32>(literals[at]);
    const stamp = literals[at] < 0 ? -clause - 1 : clause + 1;
    if (lastSeenIn[variable] === -stamp || (isTrue(literals[at], low) && isTrue(literals[at], high)))
      return ClauseState.Satisfied;
    if (low[variable - 1] !== high[variable - 1]) state = ClauseState.Open;
    lastSeenIn[variable] = stamp;
  }
  return state;
}

/** The literal that must be true, or a soft clause costs its weight. */
// @inline
function objectiveLiteralOf(clause: i32): i32 {
  return lengthOf(clause) > 1 ? numbering.variableCount + 1 + clause : literals[starts[clause]];
}

// @inline
function lengthOf(clause: i32): i32 {
  return starts[clause + 1] - starts[clause];
}

// @inline
function isTrue(literal: i32, model: Bytes): bool {
  return (model[abs<i32>(literal) - 1] !== 0) === literal > 0;
}
