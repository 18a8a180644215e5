import { InputError } from './errors.ts';
import type { Formula, Model } from './formula.ts';

export interface Evaluation {
  /** The exact weight of the violated soft clauses. */
  cost: bigint;
  /** The position, from 0, of the first violated hard clause. Absent when the model is feasible. */
  violatedHardClause?: number;
}

/** Scores a model from the clauses alone. No search shares this code, so that it can judge them all. */
export function evaluate(formula: Formula, model: Model): Evaluation {
  const { literals, starts, weights, hard, clauseCount, variableCount } = formula;
  if (model.length !== variableCount) {
    throw new InputError(`Expected a model of ${variableCount} values, got ${model.length}.`);
  }
  const evaluation: Evaluation = { cost: 0n };
  for (let clause = 0; clause < clauseCount; clause++) {
    const end = starts[clause + 1];
    let position = starts[clause];
    while (position < end && !isTrue(literals[position], model)) position++;
    if (position < end) continue;
    if (hard[clause]) evaluation.violatedHardClause ??= clause;
    else evaluation.cost += weights[clause];
  }
  return evaluation;
}

function isTrue(literal: number, model: Model): boolean {
  return literal > 0 ? model[literal - 1] !== 0 : model[-literal - 1] === 0;
}
