import { FormulaBuilder } from '../../formula/builder.ts';
import { clauseOf, type Formula, type Model } from '../../formula/formula.ts';
import { ClauseSet } from './clause-set.ts';
import type { Reduction } from './restrict.ts';

const LONGEST_RESOLVENT = 16;
/** By turns, an elimination may add so many clauses, if all its resolvents are short. That takes counters apart. */
const GROWTH = { clauses: [0, 8], longestResolvent: 7 };
const MOST_PAIRS = 400;

/**
 * Bounded variable elimination (Eén and Biere, 2005): replaces a variable's hard clauses by their resolvents where
 * those are hardly more. A chain of definitions then takes one flip, not many. Variables of soft clauses stay.
 */
export function eliminateVariables(formula: Formula, workLimit: number): Reduction {
  const set = new ClauseSet(formula.variableCount, formula.clauseCount, formula.literals.length);
  const isKept = new Uint8Array(formula.variableCount + 1);
  const builder = new FormulaBuilder(formula.clauseCount, formula.literals.length);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const literals = clauseOf(formula, clause);
    if (formula.hard[clause]) {
      for (let place = 0; place < literals.length; place++) set.draft[place] = literals[place];
      set.add(literals.length);
    } else {
      builder.addClause(literals, formula.weights[clause]);
      for (const literal of literals) isKept[Math.abs(literal)] = 1;
    }
  }
  set.subsume(workLimit / 4);
  const needs: number[] = [];
  for (const growth of GROWTH.clauses) {
    set.isTouched.fill(1);
    for (let isChanging = true; isChanging && set.work < workLimit; ) {
      isChanging = false;
      for (const variable of listCandidates(set, isKept)) {
        if (set.work >= workLimit || !isWorthEliminating(set, variable, growth)) continue;
        eliminate(set, variable, needs);
        isKept[variable] = 1;
        isChanging = true;
        set.subsume(workLimit);
      }
    }
  }
  for (let clause = 0; clause < set.count; clause++)
    if (!set.isRemoved(clause)) builder.addClause(set.literalsOf(clause), 'hard');
  return {
    formula: builder.finish(formula.variableCount),
    fixedCost: 0n,
    extend: restoreEliminated.bind(null, Int32Array.from(needs)),
    project: keepAsItIs,
  };
}

/** Not a closure, which would hold on to the whole clause set. */
function keepAsItIs(model: Model): Model {
  return model;
}

/** The variables whose clauses have changed, cheapest first. */
function listCandidates(set: ClauseSet, isKept: Uint8Array): number[] {
  const candidates: { variable: number; pairs: number }[] = [];
  for (let variable = 1; variable < isKept.length; variable++) {
    if (isKept[variable] || !set.isTouched[variable]) continue;
    set.isTouched[variable] = 0;
    candidates.push({ variable, pairs: set.countHolders(variable) * set.countHolders(-variable) });
  }
  set.work += isKept.length;
  return candidates.sort((one, other) => one.pairs - other.pairs).map(({ variable }) => variable);
}

function isWorthEliminating(set: ClauseSet, variable: number, growth: number): boolean {
  const positives = set.countHolders(variable);
  const negatives = set.countHolders(-variable);
  if (positives * negatives > MOST_PAIRS) return false;
  for (let one = 0, resolvents = 0, most = positives + negatives + growth; one < positives; one++) {
    for (let other = 0; other < negatives; other++) {
      const size = set.resolve(set.holderAt(variable, one), set.holderAt(-variable, other), variable);
      if (size > GROWTH.longestResolvent) most = positives + negatives;
      if (size > LONGEST_RESOLVENT || (size >= 0 && ++resolvents > most)) return false;
    }
  }
  return true;
}

/**
 * Appends to `needs` what `restoreEliminated` reads backwards: for each clause that held the variable positively, its
 * literals and their number; then the number of those clauses, and the variable.
 */
function eliminate(set: ClauseSet, variable: number, needs: number[]): void {
  const [positive, negative] = [variable, -variable].map((literal) => {
    const holders: number[] = [];
    for (let place = set.countHolders(literal) - 1; place >= 0; place--) holders.push(set.holderAt(literal, place));
    return holders;
  });
  for (const one of positive) {
    for (const other of negative) {
      const size = set.resolve(one, other, variable);
      if (size >= 0) set.add(size);
    }
    const literals = set.literalsOf(one);
    for (let place = 0; place < literals.length; place++) needs.push(literals[place]);
    needs.push(literals.length);
    set.remove(one);
  }
  for (const other of negative) set.remove(other);
  needs.push(positive.length, variable);
}

/** An eliminated variable is false, unless one of the clauses that held it positively needs it. */
function restoreEliminated(needs: Int32Array, reduced: Model): Model {
  const model = reduced.slice();
  for (let at = needs.length; at > 0; ) {
    const variable = needs[--at];
    let isNeeded = 0;
    model[variable - 1] = 0;
    for (let clausesLeft = needs[--at]; clausesLeft > 0; clausesLeft--) {
      let isViolated = 1;
      for (let left = needs[--at]; left > 0; left--)
        isViolated &= model[Math.abs(needs[--at]) - 1] ^ Number(needs[at] > 0);
      isNeeded |= isViolated;
    }
    model[variable - 1] = isNeeded;
  }
  return model;
}
