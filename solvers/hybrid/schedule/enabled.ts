import type { Formula } from '../../../formula/formula.ts';
import type { Ingredient, StrategyName } from '../../options/options.ts';
import { tuning } from '../../options/tuning.ts';
import type { Team } from '../../runtime/threads/shared-state.ts';

export interface Enabled {
  strategies: StrategyName[];
  /** It has many variables for each row, or clause that is no soft unit. Few of them matter, and the dual tells which. */
  isWide: boolean;
  /** Whether a SAT solver gets the soft clauses too. */
  hasTerms: boolean;
  isLarge: boolean;
}

/** Which strategies a thread runs. In a team the even threads descend, the odd ones trade, and the last proves. */
export function enableStrategies(formula: Formula, without: Ingredient[], team?: Team): Enabled {
  const { thread, size } = team ?? { thread: 0, size: 1 };
  const { starts, hard } = formula;
  let [softCount, rowCount] = [0, 0];
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    softCount += 1 - hard[clause];
    rowCount += hard[clause] | Number(starts[clause + 1] - starts[clause] > 1);
  }
  const isWide = formula.variableCount > tuning.wideVariablesPerRow * rowCount;
  const hasTerms = softCount <= (isWide ? tuning.mostSoftClausesIfWide : tuning.mostSoftClauses);
  const isLarge = formula.literals.length > tuning.largeLiterals;
  const [isEven, isOdd, isLast] = [thread % 2 === 0, thread % 2 === 1 || size === 1, thread === size - 1];
  const proves = hasTerms && isLast && formula.literals.length <= tuning.mostLiteralsForCores;
  const roles: [StrategyName, boolean][] = [
    ['descent', isEven],
    ['trading', isOdd && hasTerms && !isLarge],
    ['tightening', isOdd && hasTerms],
    ['neighbourhoods', isEven || isLarge],
    ['cores', proves],
    ['packing', proves && !isLarge],
    ['buckets', isLast],
    ['counting', thread === 0 && !isLarge],
    ['hardening', isLast && !isLarge],
    // Cliques may leave far fewer rows.
    ['dual', thread === 0 && (rowCount <= tuning.mostRowsForDual || !isLarge)],
  ];
  const strategies = roles.flatMap(([name, isOwn]) => (isOwn && !without.includes(name) ? name : []));
  return { strategies, isWide, hasTerms, isLarge };
}
