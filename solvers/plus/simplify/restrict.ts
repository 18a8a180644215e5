import { FormulaBuilder } from '../../../formula/builder.ts';
import { type Formula, type Model, weightAt, weightWords } from '../../../formula/formula.ts';

/** A smaller formula that stands for a larger one. */
export interface Reduction {
  formula: Formula;
  /** What every model of the larger formula costs on top. */
  fixedCost: bigint;
  /** Turns a model of the smaller formula into one of the larger, whose cost is higher by exactly `fixedCost`. */
  extend(model: Model): Model;
}

/**
 * Puts in the forced values, which must leave no hard clause empty. The result has its hard clauses first, no
 * empty clause, and no unused variable.
 */
export function restrict(formula: Formula, values: Int8Array): Reduction {
  const { literals, starts, hard } = formula;
  const words = weightWords(formula.weights);
  const builder = new FormulaBuilder(formula.clauseCount, literals.length);
  const hasValues = values.some((value) => value !== 0);
  let fixedCost = 0n;

  const isSatisfied = (clause: number): boolean => {
    for (let position = starts[clause]; position < starts[clause + 1]; position++) {
      if (values[Math.abs(literals[position])] * literals[position] > 0) return true;
    }
    return false;
  };
  const copyClause = (clause: number): void => {
    const countBefore = builder.literalCount;
    for (let position = starts[clause]; position < starts[clause + 1]; position++) {
      const variable = Math.abs(literals[position]);
      if (hasValues && values[variable] !== 0) continue;
      builder.addLiteral(literals[position]);
    }
    if (builder.literalCount === countBefore) fixedCost += formula.weights[clause];
    else builder.endClause(hard[clause] ? 'hard' : weightAt(words, clause));
  };
  for (const isHard of [1, 0]) {
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      if (hard[clause] === isHard && !(hasValues && isSatisfied(clause))) copyClause(clause);
    }
  }
  const restricted = builder.finish();
  const originals = renumber(restricted);
  return {
    formula: { ...restricted, variableCount: originals.length },
    fixedCost,
    extend: createExtension(values, originals),
  };
}

/** Closes the gaps between the variables in use, in place, and returns their former numbers. Their order stays. */
function renumber({ literals, variableCount }: Formula): number[] {
  const renamed = new Int32Array(variableCount + 1);
  const originals: number[] = [];
  for (let position = 0; position < literals.length; position++) renamed[Math.abs(literals[position])] = 1;
  for (let variable = 1; variable <= variableCount; variable++)
    if (renamed[variable]) renamed[variable] = originals.push(variable);
  if (originals.length === variableCount) return originals;
  for (let position = 0; position < literals.length; position++) {
    literals[position] = Math.sign(literals[position]) * renamed[Math.abs(literals[position])];
  }
  return originals;
}

/** A function of its own, so that the closure holds on to neither formula. */
function createExtension(values: Int8Array, originals: number[]): Reduction['extend'] {
  const forced = new Uint8Array(values.length - 1);
  for (let variable = 1; variable < values.length; variable++) if (values[variable] > 0) forced[variable - 1] = 1;
  return (model) => {
    const extended = forced.slice();
    for (let index = 0; index < originals.length; index++) extended[originals[index] - 1] = model[index];
    return extended;
  };
}
