// For a proof: the new clauses that are left, and those that they rest on, as the steps that the proof's kernel takes.
import { StepKind } from '../../proof/assembly/host';
import { allocate, Bytes, Integers } from '../../runtime/wasm/assembly/arrays';
import { toDimacs } from '../../runtime/wasm/assembly/clauses';
import { createLists, List } from '../../runtime/wasm/assembly/growing-list';
import { derivations, literalAt, NO_PARENT, pool, signatureOf, sizeOf } from './clause-set';

const steps = createLists(1);

export function listSteps(): List {
  const isNeeded = markNeeded();
  const places = allocate<i32>(pool.size);
  for (let at = 0; at < derivations.size; at += 3) {
    const clause = derivations.items[at];
    if (!isNeeded[clause]) continue;
    if (derivations.items[at + 1] === NO_PARENT) {
      addStep(StepKind.Lasting, clause, 0, places);
      continue;
    }
    const one = findStep(derivations.items[at + 1], places);
    const other = findStep(derivations.items[at + 2], places);
    addStep(signatureOf(clause) === 0 ? StepKind.Passing : StepKind.Lasting, clause, 2, places);
    steps.push(one);
    steps.push(other);
  }
  return steps;
}

function markNeeded(): Bytes {
  const isNeeded = allocate<u8>(pool.size);
  for (let at = derivations.size - 3; at >= 0; at -= 3) {
    const clause = derivations.items[at];
    // A failed literal has no hints, and may rest on any earlier one.
    if (derivations.items[at + 1] === NO_PARENT) isNeeded[clause] = 1;
    else if (signatureOf(clause) !== 0 || isNeeded[clause])
      for (let place = 0; place < 3; place++) isNeeded[derivations.items[at + place]] = 1;
  }
  return isNeeded;
}

/** A clause with no step yet is one of the formula's. */
function findStep(clause: i32, places: Integers): i32 {
  if (places[clause] === 0) addStep(StepKind.Known, clause, 0, places);
  return places[clause] - 1;
}

/** Its hints must follow. `places` has, per clause, 1 + the place of its step. */
function addStep(kind: StepKind, clause: i32, hintCount: i32, places: Integers): void {
  places[clause] = steps.size + 1;
  steps.push(kind);
  steps.push(sizeOf(clause));
  steps.push(hintCount);
  for (let place = 0; place < sizeOf(clause); place++) steps.push(toDimacs(literalAt(clause, place)));
}
