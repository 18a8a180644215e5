import { InputError } from '../formula/errors.ts';
import type { Formula } from '../formula/formula.ts';
import { generateChessboard } from './cb.ts';
import { generateOrdering } from './gt.ts';
import { generateParity } from './par.ts';
import { generatePigeonhole } from './php.ts';

export const FAMILY_NAMES = ['cb', 'gt', 'par', 'php'] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];

/** The paper has rows 1 to 50 of each family. */
export const PAPER_ROWS = 50;
/** Larger rows serve scaling tests. PAR 200 has 32 million clauses. */
export const MAX_INDEX = 200;

// An index is a row of the paper's tables, where row k of CB and GT has size k + 1.
const FAMILIES: Record<FamilyName, { generate: (index: number) => Formula; optimum: bigint }> = {
  cb: { generate: (index) => generateChessboard(index + 1), optimum: 2n },
  gt: { generate: (index) => generateOrdering(index + 1), optimum: 1n },
  par: { generate: generateParity, optimum: 1n },
  php: { generate: generatePigeonhole, optimum: 1n },
};

/** The instance in row `index` of one of the paper's four families. */
export function generate(family: FamilyName, index: number): Formula {
  if (!FAMILY_NAMES.includes(family)) {
    throw new InputError(`Expected a family out of ${FAMILY_NAMES.join(', ')}, got "${family}".`);
  }
  if (!Number.isInteger(index) || index < 1 || index > MAX_INDEX) {
    throw new InputError(`Expected an index from 1 to ${MAX_INDEX} (the paper has 1 to ${PAPER_ROWS}), got ${index}.`);
  }
  return FAMILIES[family].generate(index);
}

export function provenOptimum(family: FamilyName): bigint {
  return FAMILIES[family].optimum;
}

export function instanceName(family: string, index: number): string {
  return `${family}-${index}`;
}
