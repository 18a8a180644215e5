import { groupBy } from '../../harness/experiment/look-up.ts';
import { matchNames } from '../../harness/store/identity.ts';
import type { Dataset } from '../data/dataset.ts';
import { didRun } from '../data/dataset.ts';
import { proofSeconds } from '../data/measures.ts';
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
  /** Only where the experiment is ranked by proofs. */
  isProved?: boolean;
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

export function toResults({ rows, ranking }: Dataset): Result[] {
  return rows.filter(didRun).map((row) => {
    const {
      instance: { name, sha256 },
      solver,
      seed,
      limit,
      cost,
    } = row;
    const proof = ranking === 'exact' && { isProved: proofSeconds(row) !== undefined };
    return { instance: name, sha256, solver, seed, limit, cost: cost === undefined ? null : String(cost), ...proof };
  });
}

/** An instance is known by its clauses, whatever its name has become. */
export function compareResults(befores: Result[], afters: Result[]): Comparison {
  const [earlier, later] = [befores, afters].map((results) => [
    ...new Map(results.map(({ instance: name, sha256 }) => [name, { name, sha256 }])).values(),
  ]);
  const earlierNames = new Map(matchNames(earlier, later).map((name, place) => [later[place].name, name]));
  const keyOf = ({ sha256, solver, seed, limit }: Result, name?: string): string =>
    JSON.stringify([name, sha256, solver, seed, limit]);
  const unmatched = new Map(afters.map((after) => [keyOf(after, earlierNames.get(after.instance)), after]));
  const pairs: Pair[] = [];
  const onlyBefore: Result[] = [];
  for (const before of befores) {
    const after = unmatched.get(keyOf(before, before.instance));
    unmatched.delete(keyOf(before, before.instance));
    if (after) pairs.push({ before, after, change: changeOf(before, after) });
    else onlyBefore.push(before);
  }
  return { pairs, onlyBefore, onlyAfter: [...unmatched.values()] };
}

/** For --json. Costs are text, to stay exact. */
export function describeChanges({ pairs, onlyBefore, onlyAfter }: Comparison): object {
  const runOf = ({ instance, solver, seed, limit }: Result): object => ({ instance, solver, seed, limit_s: limit });
  const changes = pairs.flatMap(({ before, after, change }) =>
    change === 'same' ? [] : { ...runOf(after), before: before.cost, after: after.cost, change },
  );
  return { compared: pairs.length, changes, only_before: onlyBefore.map(runOf), only_after: onlyAfter.map(runOf) };
}

export function changeTable(title: string, pairs: Pair[], sides: [string, string]): Table {
  const costOf = ({ cost, isProved }: Result): string => `${cost ?? 'no answer'}${isProved ? ', proved' : ''}`;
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
  if (before.cost === after.cost) {
    if (before.isProved === undefined || after.isProved === undefined || before.isProved === after.isProved)
      return 'same';
    return after.isProved ? 'better' : 'worse';
  }
  return before.cost === null || (after.cost !== null && BigInt(after.cost) < BigInt(before.cost)) ? 'better' : 'worse';
}
