import { FormulaBuilder } from '../../../formula/builder.ts';
import { clauseOf, type Formula, type Model } from '../../../formula/formula.ts';
import { ClauseSet } from './clause-set.ts';
import type { Reduction } from './restrict.ts';

const LONGEST_RESOLVENT = 16;
const MOST_PAIRS = 400;

/** An eliminated variable is false, unless one of the clauses that held it positively needs it. */
interface Elimination {
  variable: number;
  positiveClauses: number[][];
}

/**
 * Bounded variable elimination (Eén and Biere, 2005): replaces a variable's hard clauses by their resolvents where
 * those are no more. A chain of definitions then takes one flip, not many. Variables of soft clauses stay.
 */
export function eliminateVariables(formula: Formula, workLimit: number): Reduction {
  const set = new ClauseSet(formula.variableCount);
  const isKept = new Uint8Array(formula.variableCount + 1);
  const builder = new FormulaBuilder();
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const literals = clauseOf(formula, clause);
    if (formula.hard[clause]) {
      set.add(Array.from(literals));
    } else {
      builder.addClause(literals, formula.weights[clause]);
      for (const literal of literals) isKept[Math.abs(literal)] = 1;
    }
  }
  set.subsume(workLimit / 4);
  const eliminations: Elimination[] = [];
  for (
    let candidates = listCandidates(set, isKept);
    candidates.length > 0 && set.work < workLimit;
    candidates = listCandidates(set, isKept)
  ) {
    for (const variable of candidates) {
      const elimination = set.work < workLimit ? tryToEliminate(set, variable) : undefined;
      if (!elimination) continue;
      eliminations.push(elimination);
      isKept[variable] = 1;
      set.subsume(workLimit);
    }
  }
  for (const { literals, isRemoved } of set.clauses) if (!isRemoved) builder.addClause(literals, 'hard');
  return {
    formula: builder.finish(formula.variableCount),
    fixedCost: 0n,
    extend: restoreEliminated.bind(null, eliminations.reverse()),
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
    candidates.push({ variable, pairs: set.holding(variable).length * set.holding(-variable).length });
  }
  set.work += isKept.length;
  return candidates.sort((one, other) => one.pairs - other.pairs).map(({ variable }) => variable);
}

function tryToEliminate(set: ClauseSet, variable: number): Elimination | undefined {
  const positive = set.holding(variable);
  const negative = set.holding(-variable);
  if (positive.length * negative.length > MOST_PAIRS) return undefined;
  const resolvents: number[][] = [];
  for (const one of positive) {
    for (const other of negative) {
      const resolvent = set.resolve(one, other, variable);
      if (
        resolvent &&
        (resolvent.length > LONGEST_RESOLVENT || resolvents.push(resolvent) > positive.length + negative.length)
      )
        return undefined;
    }
  }
  for (const clause of [...positive, ...negative]) set.remove(clause);
  for (const resolvent of resolvents) set.add(resolvent);
  return { variable, positiveClauses: positive.map(({ literals }) => literals) };
}

function restoreEliminated(lastFirst: Elimination[], reduced: Model): Model {
  const model = reduced.slice();
  const isFalse = (literal: number): boolean => model[Math.abs(literal) - 1] === (literal > 0 ? 0 : 1);
  for (const { variable, positiveClauses } of lastFirst) {
    model[variable - 1] = 0;
    if (positiveClauses.some((literals) => literals.every(isFalse))) model[variable - 1] = 1;
  }
  return model;
}
