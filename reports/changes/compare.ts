import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Dataset } from '../data/dataset.ts';
import { didRun } from '../data/dataset.ts';
import { numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { limitCell } from '../tables/cells.ts';

/** A result, reduced to what two sets of results are compared by. */
export interface Result {
  instance: string;
  sha256: string;
  solver: string;
  seed: number;
  limit: number;
  /** Decimal digits; null for no answer. */
  cost: string | null;
}

export type Change = 'better' | 'same' | 'worse';

export interface Pair {
  before: Result;
  after: Result;
  change: Change;
}

export interface Comparison {
  pairs: Pair[];
  onlyBefore: Result[];
  onlyAfter: Result[];
}

export function toResults({ rows }: Dataset): Result[] {
  return rows.filter(didRun).map(({ instance: { name, sha256 }, solver, seed, limit, cost }) => ({
    ...{ instance: name, sha256, solver, seed, limit },
    cost: cost === undefined ? null : String(cost),
  }));
}

/** An instance whose clauses differ is another instance, whatever its name. */
export function compareResults(befores: Result[], afters: Result[]): Comparison {
  const keyOf = ({ instance, sha256, solver, seed, limit }: Result): string =>
    JSON.stringify([instance, sha256, solver, seed, limit]);
  const unmatched = new Map(afters.map((after) => [keyOf(after), after]));
  const pairs: Pair[] = [];
  const onlyBefore: Result[] = [];
  for (const before of befores) {
    const after = unmatched.get(keyOf(before));
    unmatched.delete(keyOf(before));
    if (after) pairs.push({ before, after, change: changeOf(before, after) });
    else onlyBefore.push(before);
  }
  return { pairs, onlyBefore, onlyAfter: [...unmatched.values()] };
}

export function changeTable(title: string, pairs: Pair[], sides: [string, string]): Table {
  const costOf = ({ cost }: Result): string => cost ?? 'no answer';
  return {
    id: 'changes',
    title,
    columns: [...textColumns('Instance', 'Solver'), ...numberColumns('Seed', 'Limit', ...sides)],
    rows: pairs.map(({ before, after }) => [
      ...[before.instance, before.solver, numberCell(before.seed), limitCell(before.limit)],
      ...[before, after].map(costOf),
    ]),
  };
}

export function tallyTable(title: string, pairs: Pair[]): Table {
  const groups = groupBy(pairs, ({ before }) => JSON.stringify([before.solver, before.limit]));
  return {
    id: 'tally',
    title,
    columns: [...textColumns('Solver', 'Limit'), ...numberColumns('Better', 'Same', 'Worse')],
    rows: [...groups.values()].map((group) => {
      const counts = ['better', 'same', 'worse'].map((kind) =>
        numberCell(group.filter(({ change }) => change === kind).length),
      );
      return [group[0].before.solver, limitCell(group[0].before.limit), ...counts];
    }),
  };
}

function changeOf(before: Result, after: Result): Change {
  if (before.cost === after.cost) return 'same';
  return before.cost === null || (after.cost !== null && BigInt(after.cost) < BigInt(before.cost)) ? 'better' : 'worse';
}
