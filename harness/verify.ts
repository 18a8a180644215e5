import { readTextBytes } from '../formula/read/bytes.ts';
import { readFormula } from '../formula/read/read.ts';
import { Judge } from './run/judge.ts';

/** Judges saved output as the harness would have judged it live. Only a checked model makes it valid. */
export async function verifyOutput(
  formulaPath: string,
  outputPath: string,
): Promise<{ isValid: boolean; message: string; note?: string }> {
  const judge = new Judge(await readFormula(formulaPath));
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
  };
}
