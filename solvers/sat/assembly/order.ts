// Which variable to decide next: the most active in recent conflicts, and failing those the first of a fixed sequence.
// A variable that has been in no conflict never enters the heap, which keeps an easy call linear.
//
// Invariant: a variable with no value is in the heap if it is active, and never stands before `cursor` in the sequence.
import { Doubles, Integers, regrow, unset } from '../../runtime/wasm/assembly/arrays';
import { NONE, tick, values, variableCount } from './assignment';

const HIGHEST_ACTIVITY: f64 = 1e100;

/** The host may write another permutation of the variables here, and then calls `indexSequence`. */
export let sequence = unset<Integers>();
let placeInSequence = unset<Integers>();
let cursor = 0;
export let activity = unset<Doubles>();
let increment: f64 = 1;
/** From 1, so that place 0 means absent. */
let queue = unset<Integers>();
let queueSize = 0;
let placeInQueue = unset<Integers>();

export function growOrder(room: i32): void {
  sequence = regrow<i32>(sequence, variableCount, room);
  placeInSequence = regrow<i32>(placeInSequence, variableCount, room);
  activity = regrow<f64>(activity, variableCount, room);
  queue = regrow<i32>(queue, queueSize > 0 ? queueSize + 1 : 0, room + 1);
  placeInQueue = regrow<i32>(placeInQueue, variableCount, room);
}

export function appendToSequence(variable: i32): void {
  sequence[variable] = placeInSequence[variable] = variable;
}

export function indexSequence(): void {
  for (let place = 0; place < variableCount; place++) placeInSequence[sequence[place]] = place;
  cursor = 0;
  tick(variableCount >> 1);
}

/** At level 0, where every active variable without a value is in the heap. */
export function clearActivities(): void {
  for (; queueSize > 0; queueSize--) {
    activity[queue[queueSize]] = 0;
    placeInQueue[queue[queueSize]] = 0;
  }
  increment = 1;
}

/** The variable has a value, so `release` will put it into the heap if it is not there. */
// @inline
export function bump(variable: i32): void {
  activity[variable] += increment;
  if (placeInQueue[variable] > 0) rise(variable, placeInQueue[variable]);
}

export function decayActivities(factor: f64): void {
  increment /= factor;
  if (increment < HIGHEST_ACTIVITY) return;
  // Nothing active may sink to 0, or it would count as never having been in the heap.
  for (let variable = 0; variable < variableCount; variable++)
    if (activity[variable] > 0) activity[variable] = max<f64>(activity[variable] / HIGHEST_ACTIVITY, 1e-200);
  increment /= HIGHEST_ACTIVITY;
}

/** The variable has lost its value. */
// @inline
export function release(variable: i32): void {
  cursor = min<i32>(cursor, placeInSequence[variable]);
  if (activity[variable] > 0 && placeInQueue[variable] === 0) rise(variable, ++queueSize);
}

/** `NONE` if every variable has a value. */
export function nextVariable(): i32 {
  for (; queueSize > 0; pop()) if (values[2 * queue[1]] === 0) return queue[1];
  const from = cursor;
  while (cursor < variableCount && values[2 * sequence[cursor]] !== 0) cursor++;
  tick((cursor - from) >> 2);
  return cursor < variableCount ? sequence[cursor] : NONE;
}

function rise(variable: i32, from: i32): void {
  let place = from;
  for (; place > 1 && activity[queue[place >> 1]] < activity[variable]; place >>= 1) put(queue[place >> 1], place);
  put(variable, place);
}

function pop(): void {
  placeInQueue[queue[1]] = 0;
  const last = queue[queueSize--];
  if (queueSize === 0) return;
  let place = 1;
  for (let child = 2; child <= queueSize; child = 2 * place) {
    child += <i32>(child < queueSize) & <i32>(activity[queue[child + 1]] > activity[queue[child]]);
    if (activity[queue[child]] <= activity[last]) break;
    put(queue[child], place);
    place = child;
  }
  put(last, place);
  tick(44 - clz<i32>(place));
}

// @inline
function put(variable: i32, place: i32): void {
  queue[place] = variable;
  placeInQueue[variable] = place;
}
