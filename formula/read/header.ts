import { InputError } from '../errors.ts';
import { describeExcess, MAX_CLAUSES, MAX_VARIABLES } from '../limits.ts';
import { parseWholeNumber } from '../whole-number.ts';

export interface Header {
  weighted: boolean;
  variableCount: number;
  clauseCount: number;
  /** A clause of this weight or more is hard. */
  top?: number | bigint;
}

/** Reads the tokens that follow `p`. */
export function parseHeader(tokens: string[]): Header {
  const match = /^(w?cnf) (\d+) (\d+)(?: (\d\S*))?$/i.exec(tokens.join(' '));
  const weighted = match?.[1].length === 4;
  const top = weighted && match[4] !== undefined ? parseWholeNumber(match[4]) : undefined;
  if (!match || (match[4] !== undefined && top === undefined)) {
    throw new InputError(
      `expected "p cnf VARIABLES CLAUSES" or "p wcnf VARIABLES CLAUSES [TOP]", got ${quote(['p', ...tokens].join(' '))}`,
    );
  }
  const [, , variables, clauses] = match;
  if (Number(variables) > MAX_VARIABLES)
    throw new InputError(describeExcess('variable count', variables, MAX_VARIABLES));
  if (Number(clauses) > MAX_CLAUSES) throw new InputError(describeExcess('clause count', clauses, MAX_CLAUSES));
  const header: Header = { weighted, variableCount: Number(variables), clauseCount: Number(clauses) };
  if (top !== undefined) header.top = Number.isSafeInteger(Number(top)) ? Number(top) : top;
  return header;
}

/** Shows bytes from a file as one short, harmless line. */
export function quote(latin1: string): string {
  const text = Buffer.from(latin1, 'latin1').toString();
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
