import { evaluate } from '../../formula/cost.ts';
import type { Formula } from '../../formula/formula.ts';
import { clauseOf } from '../../formula/formula.ts';
import { readTextBytes } from '../../formula/read/bytes.ts';
import { readFormula } from '../../formula/read/read.ts';
import { Judge } from '../run/judge.ts';

/** Judges saved output as the harness would have judged it live. Only a checked model makes it valid. */
export async function verifyOutput(
  formulaPath: string,
  outputPath: string,
  listsViolated = false,
): Promise<{ isValid: boolean; message: string; note?: string; violated?: string[] }> {
  const formula = await readFormula(formulaPath);
  const judge = new Judge(formula);
  for await (const chunk of readTextBytes(outputPath)) judge.write(chunk, 0);
  judge.end(false);
  if (judge.fault) return { isValid: false, message: `invalid: ${judge.fault}` };
  if (!judge.best) {
    const reason =
      judge.claim === 'UNSATISFIABLE' ? 'a claim of UNSATISFIABLE cannot be checked' : 'the output holds no model';
    return { isValid: false, message: `no answer: ${reason}` };
  }
  const isUnchecked = judge.claim === 'OPTIMUM FOUND' && judge.best.cost > 0n;
  return {
    isValid: true,
    message: `valid: cost ${judge.best.cost}${isUnchecked ? ' (that this is the optimum is not checked)' : ''}`,
    note: judge.note,
    violated: listsViolated
      ? evaluate(formula, judge.best.model).violatedSoftClauses.map((clause) => describeClause(formula, clause))
      : [],
  };
}

/** People count from 1, as the message on a violated hard clause does. */
function describeClause(formula: Formula, clause: number): string {
  return `clause ${clause + 1}, weight ${formula.weights[clause]}: ${clauseOf(formula, clause).join(' ')}`;
}
