import type { Formula } from '../../../formula/formula.ts';
import type { Ingredient } from '../../options/options.ts';
import type { Team } from '../../runtime/threads/shared-state.ts';

/** Past these, one SAT call takes longer than the descent needs for thousands of improvements, and much memory. */
const MOST_SOFT_CLAUSES = { usual: 1_000_000, wide: 200_000 };
const MOST_LITERALS_FOR_CORES = 10_000_000;
/** Past this, a move that assigns every variable takes seconds. Trading then happens only within neighbourhoods. */
const LARGE_LITERALS = 4_000_000;
const MOST_ROWS_FOR_DUAL = 300_000;
const WIDE_VARIABLES_PER_ROW = 5;

export interface Roster {
  parts: Ingredient[];
  /** It has many variables for each row, or clause that is no soft unit. Few of them matter, and the dual tells which. */
  isWide: boolean;
  /** Whether a SAT solver gets the soft clauses too. */
  hasTerms: boolean;
  isLarge: boolean;
}

/** Which parts a thread runs. In a team the even threads descend, the odd ones trade, and the last proves. */
export function drawUpRoster(formula: Formula, without: Ingredient[], team?: Team): Roster {
  const { thread, size } = team ?? { thread: 0, size: 1 };
  const { starts, hard } = formula;
  let [softCount, rowCount] = [0, 0];
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    softCount += 1 - hard[clause];
    rowCount += hard[clause] | Number(starts[clause + 1] - starts[clause] > 1);
  }
  const isWide = formula.variableCount > WIDE_VARIABLES_PER_ROW * rowCount;
  const hasTerms = softCount <= (isWide ? MOST_SOFT_CLAUSES.wide : MOST_SOFT_CLAUSES.usual);
  const isLarge = formula.literals.length > LARGE_LITERALS;
  const [isEven, isOdd, isLast] = [thread % 2 === 0, thread % 2 === 1 || size === 1, thread === size - 1];
  const proves = hasTerms && isLast && formula.literals.length <= MOST_LITERALS_FOR_CORES;
  const roles: [Ingredient, boolean][] = [
    ['descent', isEven],
    ['trading', isOdd && hasTerms && !isLarge],
    ['tightening', isOdd && hasTerms],
    ['neighbourhoods', isEven || isLarge],
    ['cores', proves],
    ['packing', proves && !isLarge],
    ['buckets', isLast],
    ['dual', thread === 0 && rowCount <= MOST_ROWS_FOR_DUAL],
  ];
  return {
    parts: roles.flatMap(([part, isOwn]) => (isOwn && !without.includes(part) ? part : [])),
    isWide,
    hasTerms,
    isLarge,
  };
}
