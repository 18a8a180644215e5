// Writes what makes up most of a proof: its clauses with their hints, the objective and the model. A short search would
// be over before JavaScript had been optimised for that.
import { allocate, Bytes, Integers } from '../../runtime/wasm/assembly/arrays';
import { createLists } from '../../runtime/wasm/assembly/growing-list';
import { enter, hashOfAll, lookUp } from './clause-index';
import { indexGiven } from './given';
import { STEP_HEADER, StepKind } from './host';
import { Numbering, putLiteral } from './numbering';
import { putNumber, putWord } from './text';

export { admit, listShortened, listViolated, matchSoftClauses, putModel, putObjective } from './given';
export { createNumbering, defineVariable, putLiteral } from './numbering';
export { flushText, reserveText } from './text';

const input = createLists(1);
const passing = createLists(1);
/** The checker numbers constraints from 1, those of the formula first. */
let lastId = 0;

/** Memory that lasts, for an array of the host's. */
export function reserveBytes(length: i32): Bytes {
  return allocate<u8>(length);
}

/** Returns the address at which the host is to put so many numbers for its next call. */
export function reserveInput(length: i32): usize {
  if (length > input.room) input.reserve(2 * length);
  return changetype<usize>(input.items);
}

/** Counts constraints that the host has written, and returns the number of the last. */
export function takeIds(count: i32): i32 {
  lastId += count;
  return lastId;
}

/** Returns the number of the clause in the step at this place of the input. Its hints are numbers of constraints. */
export function addStep(numbering: Numbering, place: i32): i32 {
  const kind = input.items[place];
  const from = place + STEP_HEADER;
  const to = from + input.items[place + 1];
  const end = to + input.items[place + 2];
  if (kind === StepKind.Passing) return putClause(numbering, from, to, end);
  if (kind === StepKind.Known && from < to) indexGiven();
  const hash = hashOfAll(numbering, input.items, from, to);
  const known = kind === StepKind.Known ? lookUp(hash) : 0;
  if (known !== 0) return known;
  enter(hash, putClause(numbering, from, to, end));
  return lastId;
}

/** Adds all steps of the input, and then deletes the passing ones. Here a hint is the place of an earlier step. */
export function addSteps(numbering: Numbering, length: i32): void {
  const steps = input.items;
  passing.size = 0;
  for (let place = 0, end = 0; place < length; place = end) {
    const firstHint = place + STEP_HEADER + steps[place + 1];
    end = firstHint + steps[place + 2];
    for (let at = firstHint; at < end; at++) steps[at] = steps[steps[at]];
    const id = addStep(numbering, place);
    if (steps[place] === StepKind.Passing) passing.push(id);
    // Later hints find the number in place of the kind.
    steps[place] = id;
  }
  if (passing.size === 0) return;
  putWord('del id');
  putIds(passing.items, 0, passing.size);
  putWord(';\n');
}

/** The sum of the literals between two places of the input. */
export function putSum(numbering: Numbering, from: i32, to: i32): void {
  for (let at = from; at < to; at++) {
    putWord(' 1');
    putLiteral(numbering, input.items[at]);
  }
}

function putClause(numbering: Numbering, from: i32, to: i32, end: i32): i32 {
  putWord('rup');
  putSum(numbering, from, to);
  putWord(' >= 1');
  if (to < end) putWord(' : ~');
  putIds(input.items, to, end);
  putWord(';\n');
  return ++lastId;
}

function putIds(ids: Integers, from: i32, to: i32): void {
  for (let at = from; at < to; at++) {
    putWord(' ');
    putNumber(ids[at]);
  }
}
