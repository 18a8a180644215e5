// Bounded variable elimination (Eén and Biere, 2005) replaces a variable's clauses by their resolvents, if that adds
// few or no clauses. Local search can then change a chain of definitions with one flip, where it needed many.
import { Bytes } from '../../runtime/wasm/assembly/arrays';
import { variableCount } from '../../runtime/wasm/assembly/clauses';
import { createLists, List } from '../../runtime/wasm/assembly/growing-list';
import {
  addDerived,
  addWork,
  counts,
  draft,
  isTouched,
  literalAt,
  mark,
  marks,
  occurrencesOf,
  pool,
  remove,
  sizeOf,
  work,
} from './clause-set';
import { subsumeFrom } from './subsume';

const NONE = -1;
const LONGEST_RESOLVENT = 16;
/** An elimination may add clauses only if no resolvent is longer than this. */
const SHORT_RESOLVENT = 7;
/** The limit on pairs of clauses triples from 2 up to this. */
const MOST_PAIRS = 486;

/**
 * The extension stack, which is read backwards to give the eliminated variables their values. For each variable it has
 * every clause that held the variable positively (its literals, then their number), then the number of those clauses,
 * and then the variable.
 */
export const extensionStack = createLists(1);

/**
 * Each elimination may add `growth` clauses. If it `mustShrink`, it takes a clause away, and a third of the literals.
 * The variables with the fewest pairs of clauses go first.
 */
export function eliminateAll(isKept: Bytes, growth: i32, mustShrink: bool, workLimit: f64): void {
  memory.fill(changetype<usize>(isTouched), 1, variableCount);
  for (let sizeBefore = -1; extensionStack.size > sizeBefore; ) {
    sizeBefore = extensionStack.size;
    for (let mostPairs: i64 = 2; mostPairs <= MOST_PAIRS; mostPairs *= 3) {
      for (let variable = 0; variable < variableCount && work < workLimit; variable++) {
        if (isKept[variable] || !isTouched[variable]) continue;
        const hasManyPairs = <i64>counts[2 * variable] * counts[2 * variable + 1] > mostPairs;
        if (hasManyPairs && mostPairs < MOST_PAIRS) continue;
        isTouched[variable] = 0;
        const firstResolvent = pool.size;
        if (!hasManyPairs && resolveAll(variable, growth, mustShrink, false))
          resolveAll(variable, growth, mustShrink, true);
        else if (!substituteEquivalent(variable)) continue;
        removeClausesOf(variable);
        isKept[variable] = 1;
        subsumeFrom(firstResolvent, workLimit);
      }
      addWork(variableCount >> 2);
    }
  }
}

/** Returns whether the resolvents are few and short enough. */
function resolveAll(variable: i32, growth: i32, mustShrink: bool, adds: bool): bool {
  const positives = occurrencesOf(2 * variable);
  const negatives = occurrencesOf(2 * variable + 1);
  let room = positives.size + negatives.size + growth - <i32>mustShrink;
  let longest = 0;
  let literalCount = 0;
  for (let one = 0; one < positives.size && room >= 0; one++) {
    mark(positives.items[one], 1);
    for (let other = 0; other < negatives.size && room >= 0; other++) {
      if (!resolve(positives.items[one], negatives.items[other], 2 * variable)) continue;
      if (adds) addDerived(positives.items[one], negatives.items[other]);
      longest = max<i32>(longest, draft.size);
      literalCount += draft.size;
      room--;
    }
    mark(positives.items[one], 0);
  }
  if (mustShrink && 3 * literalCount > 2 * (countLiterals(positives) + countLiterals(negatives))) return false;
  return longest <= LONGEST_RESOLVENT && room >= (longest > SHORT_RESOLVENT ? growth : 0);
}

function countLiterals(clauses: List): i32 {
  let count = 0;
  for (let place = 0; place < clauses.size; place++) count += sizeOf(clauses.items[place]);
  return count;
}

/**
 * Equivalent-literal substitution. If two binary clauses make the variable equal to a literal, then the resolvents
 * with those two imply all the others. Returns whether it has added them.
 */
function substituteEquivalent(variable: i32): bool {
  const positives = occurrencesOf(2 * variable);
  const negatives = occurrencesOf(2 * variable + 1);
  markPartners(2 * variable + 1, 1);
  let partner = NONE;
  for (let place = 0; place < positives.size && partner === NONE; place++) {
    const other = partnerIn(positives.items[place], 2 * variable);
    if (other !== NONE && marks[other ^ 1]) partner = other;
  }
  markPartners(2 * variable + 1, 0);
  if (partner === NONE) return false;
  resolveWithPair(2 * variable, partner, positives, negatives);
  resolveWithPair(2 * variable + 1, partner ^ 1, negatives, positives);
  return true;
}

function markPartners(literal: i32, value: u8): void {
  const clauses = occurrencesOf(literal);
  for (let place = 0; place < clauses.size; place++) {
    const partner = partnerIn(clauses.items[place], literal);
    if (partner !== NONE) marks[partner] = value;
  }
}

/** Adds the resolvents of the clause of `pivot` and `partner`, which is among `own`, with each of `others`. */
function resolveWithPair(pivot: i32, partner: i32, own: List, others: List): void {
  let found = 0;
  while (partnerIn(own.items[found], pivot) !== partner) found++;
  const pair = own.items[found];
  mark(pair, 1);
  for (let place = 0; place < others.size; place++)
    if (resolve(pair, others.items[place], pivot)) addDerived(pair, others.items[place]);
  mark(pair, 0);
}

/** The other literal, if the clause is binary. */
// @inline
function partnerIn(clause: i32, literal: i32): i32 {
  return sizeOf(clause) === 2 ? literalAt(clause, 0) ^ literalAt(clause, 1) ^ literal : NONE;
}

function removeClausesOf(variable: i32): void {
  const positives = occurrencesOf(2 * variable);
  const negatives = occurrencesOf(2 * variable + 1);
  for (let place = 0; place < positives.size; place++) {
    const clause = positives.items[place];
    for (let at = 0; at < sizeOf(clause); at++) extensionStack.push(literalAt(clause, at));
    extensionStack.push(sizeOf(clause));
    remove(clause);
  }
  for (let place = 0; place < negatives.size; place++) remove(negatives.items[place]);
  extensionStack.push(positives.size);
  extensionStack.push(variable);
}

/** Drafts the resolvent of the marked clause, which holds `pivot`, and another. Returns false for a tautology. */
// @inline
function resolve(marked: i32, other: i32, pivot: i32): bool {
  addWork(sizeOf(marked) + sizeOf(other));
  draft.size = 0;
  for (let place = 0; place < sizeOf(marked); place++)
    if (literalAt(marked, place) !== pivot) draft.push(literalAt(marked, place));
  for (let place = 0; place < sizeOf(other); place++) {
    const literal = literalAt(other, place);
    if (literal === (pivot ^ 1) || marks[literal]) continue;
    if (marks[literal ^ 1]) return false;
    draft.push(literal);
  }
  return true;
}
