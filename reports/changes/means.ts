// Holds the mean cost over the seeds against a baseline's, for solvers whose single runs are a matter of luck.

import { groupBy } from '../../harness/experiment/look-up.ts';
import { numberColumns, type Table, textColumns } from '../formats/table.ts';
import { sum } from '../statistics/basics.ts';
import { limitCell } from '../tables/cells.ts';
import type { Change, Pair, Result } from './compare.ts';

/** The tolerance is taken to this many parts, so that costs of any size compare exactly. */
const PARTS = 1_000_000n;

export interface MeanPair {
  /** One instance, solver and limit, with each seed. */
  pairs: Pair[];
  change: Change;
}

/** A mean may be off by `tolerance`, a share of the baseline's. An answer or a proof fewer is worse, whatever the costs. */
export function compareMeans(all: Pair[], tolerance: number): MeanPair[] {
  const allowance = BigInt(Math.round(tolerance * Number(PARTS)));
  const groups = groupBy(all, ({ before }) => JSON.stringify([before.instance, before.solver, before.limit]));
  return [...groups.values()].map((pairs) => {
    const [before, after] = [addUp(pairs.map((pair) => pair.before)), addUp(pairs.map((pair) => pair.after))];
    const proofsGained = sum(pairs.map(gainInProofs));
    if (after.answers < before.answers || proofsGained < 0) return { pairs, change: 'worse' };
    if (after.answers > before.answers) return { pairs, change: 'better' };
    const [rise, allowed] = [(after.total - before.total) * PARTS, before.total * allowance];
    return { pairs, change: rise > allowed ? 'worse' : rise < -allowed || proofsGained > 0 ? 'better' : 'same' };
  });
}

export function meanChangeTable(title: string, means: MeanPair[]): Table {
  const show = (results: Result[]): string => {
    const { answers, total } = addUp(results);
    if (answers === 0) return 'no answer';
    const hundredths = (100n * total) / BigInt(answers);
    const mean = `${hundredths / 100n}.${String(hundredths % 100n).padStart(2, '0')}`;
    const proofs = results.filter(({ isProved }) => isProved).length;
    return `${mean}${answers < results.length ? ` (${answers} of ${results.length} answered)` : ''}${proofs > 0 ? `, ${proofs} proved` : ''}`;
  };
  return {
    id: 'changes',
    title,
    columns: [...textColumns('Instance', 'Solver'), ...numberColumns('Limit', 'Mean in the baseline', 'Mean now')],
    rows: means.map(({ pairs }) => {
      const { instance, solver, limit } = pairs[0].before;
      const means = [pairs.map(({ before }) => before), pairs.map(({ after }) => after)].map(show);
      return [instance, solver, limitCell(limit), ...means];
    }),
  };
}

/** 0 unless both sides say whether they have a proof. */
function gainInProofs({ before, after }: Pair): number {
  if (before.isProved === undefined || after.isProved === undefined) return 0;
  return Number(after.isProved) - Number(before.isProved);
}

function addUp(results: Result[]): { answers: number; total: bigint } {
  const costs = results.flatMap(({ cost }) => (cost === null ? [] : BigInt(cost)));
  return { answers: costs.length, total: costs.reduce((sum, cost) => sum + cost, 0n) };
}
