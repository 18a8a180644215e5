import type { Formula } from '../../formula/formula.ts';
import { NO_CONFLICT, Propagator } from './propagator.ts';

/** The values that unit propagation on the hard clauses forces, per variable: 1 true, −1 false, 0 free. Undefined at a conflict. */
export function findForcedValues(formula: Formula): Int8Array | undefined {
  const { starts, literals, hard } = formula;
  const units: number[] = [];
  for (let clause = hard.indexOf(1); clause >= 0 && clause < formula.clauseCount; clause++) {
    if (!hard[clause] || starts[clause + 1] - starts[clause] > 1) continue;
    if (starts[clause + 1] === starts[clause]) return undefined;
    units.push(clause);
  }
  if (units.length === 0) return new Int8Array(formula.variableCount + 1);
  const propagator = new Propagator(formula, hard);
  for (const clause of units) if (propagator.assume(literals[starts[clause]], clause) !== NO_CONFLICT) return undefined;
  return propagator.values;
}
