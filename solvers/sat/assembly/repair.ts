// Decisions for a search that starts from a model, the guide, and changes as little as it must. A variable with no
// value counts as having the guide's, so a call takes time for what it changes, and not for the size of the formula.
//
// Invariant: read like that, a clause can be violated only if it holds the negation of a changed literal that stands
// on the trail from `checked` on. Binary clauses never are, since propagation has seen to them.
import { allocate, Bytes, unset } from '../../runtime/wasm/assembly/arrays';
import { Lists } from '../../runtime/wasm/assembly/lists';
import { randomBelow } from '../../runtime/wasm/assembly/random';
import { NONE, TRUE, tick, trail, trailSize, values, variableCount } from './assignment';
import { Clause, literalsOf } from './clause';
import { guide } from './phases';
import { BINARY, WATCH_BYTES, watchesOf } from './watches';

export let isRepairing = false;
/** Per variable, 1 if it should be the last to change. The host writes it. */
export let isPrecious = unset<Bytes>();
/** Per literal, the addresses of the given clauses that hold it. */
let occurrences = unset<Lists>();
let checked = 0;
let nextOccurrence = 0;

/** After the last variable, and the last clause of three or more literals, have been added. */
export function prepareRepairs(): void {
  isPrecious = allocate<u8>(variableCount);
  occurrences = new Lists(2 * variableCount);
  listOccurrences(false);
  occurrences.open();
  listOccurrences(true);
}

export function setRepairing(on: bool): void {
  isRepairing = on;
  rewindRepair();
}

// @inline
export function rewindRepair(): void {
  checked = nextOccurrence = 0;
}

/** The next decision, or `NONE` if the trail and the guide together are a model. */
export function nextRepair(): i32 {
  for (; checked < trailSize; checked++, nextOccurrence = 0) {
    const falsified = trail[checked] ^ 1;
    if (!isInGuide(falsified)) continue;
    const from = occurrences.starts[falsified];
    for (; from + nextOccurrence < occurrences.starts[falsified + 1]; nextOccurrence++) {
      const decision = mend(changetype<Clause>(occurrences.items[from + nextOccurrence]));
      if (decision !== NONE) return decision;
    }
  }
  tick(trailSize >> 2);
  return NONE;
}

/** Keeps one more variable of a violated clause as it is, until propagation changes the last. `NONE` if it is satisfied. */
function mend(clause: Clause): i32 {
  const literals = literalsOf(clause);
  let chosen = NONE;
  let choices = 0;
  let precious = NONE;
  tick(2 + (clause.size >> 2));
  for (let place = 0; place < clause.size; place++) {
    const literal = literals[place];
    if (values[literal] === TRUE || (values[literal] === 0 && isInGuide(literal))) return NONE;
    if (values[literal] !== 0) continue;
    if (isPrecious[literal >> 1]) precious = literal;
    else if (randomBelow(++choices) === 0) chosen = literal;
  }
  return (precious === NONE ? chosen : precious) ^ 1;
}

// @inline
function isInGuide(literal: i32): bool {
  return guide[literal >> 1] !== (literal & 1);
}

/** Each given clause is met once, in the watches of its first literal. */
function listOccurrences(adds: bool): void {
  for (let watched = 0; watched < 2 * variableCount; watched++) {
    for (let at = watchesOf(watched).begin; at < watchesOf(watched).end; at += WATCH_BYTES) {
      const clause = changetype<Clause>(load<usize>(at, 4));
      if (changetype<usize>(clause) === BINARY || clause.glue > 0 || literalsOf(clause)[0] !== watched) continue;
      for (let place = 0; place < clause.size; place++) {
        if (adds) occurrences.add(literalsOf(clause)[place], changetype<i32>(clause));
        else occurrences.count(literalsOf(clause)[place]);
      }
    }
  }
}
