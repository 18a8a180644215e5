import { FormulaBuilder } from '../builder.ts';
import type { Formula } from '../formula.ts';
import type { Parser } from './parser.ts';

/** Makes the formula of a parsed file, and warns of whatever disagrees with its header. */
export function finishFormula(parser: Parser, warn: (message: string) => void): Formula {
  const { header, builder, openLineEnds } = parser;
  if (parser.closeLastClause()) warn('the last clause lacks its closing 0; it is read as if it had one');
  let formula = builder.finish(header?.variableCount);
  if (!header) {
    if (formula.clauseCount === 0) warn('the file is empty: it has no header and no clause, so the optimum is 0');
    else if (!parser.weighted) warn('there is no "p cnf" header; every clause is read as soft with weight 1');
    return formula;
  }
  if (openLineEnds.length > 0 && formula.clauseCount + openLineEnds.length === header.clauseCount) {
    warn(
      `${openLineEnds.length} of ${header.clauseCount} clause lines lack their closing 0; ` +
        "each line is read as a clause, which gives the header's count",
    );
    formula = splitClauses(formula, openLineEnds);
  }
  if (formula.clauseCount !== header.clauseCount) {
    warn(`the header says ${header.clauseCount} clauses, but there are ${formula.clauseCount}`);
  }
  if (formula.variableCount !== header.variableCount) {
    warn(`the header says ${header.variableCount} variables, but there are ${formula.variableCount}`);
  }
  if (header.top !== undefined && formula.clauseCount > 0 && !formula.hard.includes(0)) {
    warn(`no clause is soft: every weight reaches the header's top of ${header.top}, so all clauses are hard`);
  }
  return formula;
}

function splitClauses(formula: Formula, extraEnds: number[]): Formula {
  const ends = Uint32Array.from([...formula.starts.subarray(1), ...extraEnds]).sort();
  const builder = new FormulaBuilder(ends.length, formula.literals.length);
  for (const end of ends) builder.addClause(formula.literals.subarray(builder.literalCount, end));
  return builder.finish(formula.variableCount);
}
