// At-most-one constraints written as all pairs. With k false literals, k(k − 1)/2 clauses are violated, and
// variable i feels Σ (a[i] + a[j]) over j ≠ i, which is (k − 2) a[i] + Σ a[j]: work in k, not k².
import { allocate, Bytes, Integers, unset } from '../../../runtime/wasm/assembly/arrays';
import { variableCount } from '../../../runtime/wasm/assembly/clauses';
import { Lists } from '../../../runtime/wasm/assembly/lists';
import { magnitude, pressure, wake } from './adam';
import { cliqueCount, cliqueLiterals, cliqueStarts, findCliques } from './find-cliques';

export let violatedInCliquesCount = 0;
let cliquesOf = unset<Lists>();
/** The variables of a clique's false literals: from `cliqueStarts[clique]`, `falseCount[clique]` of them. */
let falseMembers = unset<Integers>();
let falseCount = unset<Integers>();
/** Holds every clique with two or more false literals. */
let listed = unset<Integers>();
let listedCount = 0;
let isListed = unset<Bytes>();

export function indexCliques(): void {
  findCliques();
  const memberCount = cliqueStarts[cliqueCount];
  cliquesOf = new Lists(2 * variableCount);
  for (let member = 0; member < memberCount; member++) cliquesOf.count(cliqueLiterals[member]);
  cliquesOf.open();
  for (let clique = 0; clique < cliqueCount; clique++) {
    for (let member = cliqueStarts[clique]; member < cliqueStarts[clique + 1]; member++)
      cliquesOf.add(cliqueLiterals[member], clique);
  }
  falseMembers = allocate<i32>(memberCount);
  falseCount = allocate<i32>(cliqueCount);
  listed = allocate<i32>(cliqueCount);
  isListed = allocate<u8>(cliqueCount);
}

// @inline
export function satisfyInCliques(literal: i32): void {
  for (let position = cliquesOf.starts[literal], end = cliquesOf.starts[literal + 1]; position < end; position++) {
    const clique = cliquesOf.items[position];
    falseCount[clique] -= 1;
    const last = cliqueStarts[clique] + falseCount[clique];
    // Variables that flip often stand near the end.
    let member = last;
    while (falseMembers[member] !== literal >> 1) member--;
    falseMembers[member] = falseMembers[last];
  }
}

// @inline
export function falsifyInCliques(literal: i32): void {
  for (let position = cliquesOf.starts[literal], end = cliquesOf.starts[literal + 1]; position < end; position++) {
    const clique = cliquesOf.items[position];
    falseMembers[cliqueStarts[clique] + falseCount[clique]] = literal >> 1;
    falseCount[clique] += 1;
    if (falseCount[clique] !== 2) continue;
    // The new member has just flipped, so it is awake.
    wake(falseMembers[cliqueStarts[clique]]);
    if (!isListed[clique]) listed[listedCount++] = clique;
    isListed[clique] = 1;
  }
}

export function pressCliques(): void {
  const members = falseMembers;
  const magnitudes = magnitude;
  const pressures = pressure;
  let kept = 0;
  violatedInCliquesCount = 0;
  for (let index = 0; index < listedCount; index++) {
    const clique = listed[index];
    const count = falseCount[clique];
    if (count < 2) {
      isListed[clique] = 0;
      continue;
    }
    listed[kept++] = clique;
    violatedInCliquesCount += (count * (count - 1)) >> 1;
    const start = cliqueStarts[clique];
    const ownShare = <f32>(count - 2);
    // Two members at a time: additions and stores then overlap.
    const pairedEnd = start + (count & ~1);
    let sum: f32 = count & 1 ? magnitudes[members[pairedEnd]] : 0;
    for (let member = start; member < pairedEnd; member += 2)
      sum += magnitudes[members[member]] + magnitudes[members[member + 1]];
    for (let member = start; member < pairedEnd; member += 2) {
      const one = members[member];
      const other = members[member + 1];
      const onePressure = pressures[one] + (ownShare * magnitudes[one] + sum);
      const otherPressure = pressures[other] + (ownShare * magnitudes[other] + sum);
      pressures[one] = onePressure;
      pressures[other] = otherPressure;
    }
    if (count & 1) pressures[members[pairedEnd]] += ownShare * magnitudes[members[pairedEnd]] + sum;
  }
  listedCount = kept;
}
