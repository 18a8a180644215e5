import { FormulaBuilder } from './builder.ts';
import { type Formula, weightAt, weightWords } from './formula.ts';

/**
 * Merges repeated literals, and drops tautologies and clauses of weight 0. Every model keeps its cost.
 * Returns the formula itself when there is nothing to do.
 */
export function normalize(formula: Formula): Formula {
  if (isNormal(formula)) return formula;
  const { literals, starts, hard } = formula;
  const words = weightWords(formula.weights);
  const builder = new FormulaBuilder(formula.clauseCount, literals.length);
  // Per variable: the last clause it was seen in, counted from 1 and signed like the literal.
  const seenIn = new Int32Array(formula.variableCount + 1);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const weight = hard[clause] ? 'hard' : weightAt(words, clause);
    let isVoid = weight === 0;
    for (let position = starts[clause]; position < starts[clause + 1] && !isVoid; position++) {
      const literal = literals[position];
      const mark = literal > 0 ? clause + 1 : -clause - 1;
      const variable = Math.abs(literal);
      isVoid = seenIn[variable] === -mark;
      if (seenIn[variable] !== mark) builder.addLiteral(literal);
      seenIn[variable] = mark;
    }
    if (isVoid) builder.dropOpenClause();
    else builder.endClause(weight);
  }
  return builder.finish(formula.variableCount);
}

function isNormal({ literals, starts, hard, weights, clauseCount, variableCount }: Formula): boolean {
  const words = weightWords(weights);
  const seenIn = new Int32Array(variableCount + 1);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (!hard[clause] && weightAt(words, clause) === 0) return false;
    for (let position = starts[clause]; position < starts[clause + 1]; position++) {
      const variable = Math.abs(literals[position]);
      if (seenIn[variable] === clause + 1) return false;
      seenIn[variable] = clause + 1;
    }
  }
  return true;
}
