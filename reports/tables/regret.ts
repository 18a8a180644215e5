import { clockOf } from '../../harness/experiment/clock.ts';
import { isPaperInstance } from '../../harness/experiment/experiment.ts';
import type { InstanceInfo } from '../../harness/experiment/instance-info.ts';
import { groupBy, indexBy } from '../../harness/experiment/look-up.ts';
import { type Dataset, findBuiltIn, type Row, solversThatRan } from '../data/dataset.ts';
import {
  countSkipped,
  describeSkipped,
  groupOf,
  type Measure,
  paperCost,
  paperRows,
  regretAgainstLsu,
  regretAgainstOptimum,
} from '../data/measures.ts';
import { numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { joinSentences } from '../formats/text.ts';
import { describePaperClock } from '../paper/replay.ts';
import { estimate } from '../statistics/basics.ts';
import { estimateCell, limitCell, linkToRuns, SPREAD_NOTE, solverColumns } from './cells.ts';

export const SUBSTITUTION_NOTE = 'Lower is better. A run with no answer counts as the number of clauses.';
const PLAIN_COLUMNS = 'family solver limit_s mean seed_deviation runs runs_without_answer runs_skipped clock'.split(
  ' ',
);

const READINGS = {
  'mean-cost': { title: 'Mean cost', measureIn: () => paperCost },
  'regret-optimum': { title: 'Mean regret: the cost above the proven optimum', measureIn: () => regretAgainstOptimum },
  'regret-lsu': { title: "Mean regret as the paper defines it: the cost above LSU's", measureIn: regretAgainstLsu },
};

/** An experiment's own means on generated instances, in one of three readings. Undefined without the runs for it. */
export function regretTable(id: keyof typeof READINGS, dataset: Dataset): Table | undefined {
  if (paperRows(dataset).length === 0 || (id === 'regret-lsu' && !findBuiltIn(dataset, 'lsu'))) return undefined;
  return meanTable(dataset, id, READINGS[id].title, READINGS[id].measureIn(dataset));
}

/** The solvers in a line of the table, and the instances that their means cover. */
interface Line {
  group: string;
  limit: number;
  coverage: string;
  rowsBySolver: Row[][];
  /** How many runs a mean has if it lacks none. */
  runCount: number;
}

function meanTable(dataset: Dataset, id: string, title: string, measure: Measure): Table {
  const solvers = solversThatRan(dataset);
  const measured = paperRows(dataset).filter((row) => measure(row) !== undefined);
  const rowsOf = indexBy(measured, (row) => [groupOf(row.instance), row.limit, row.solver]);
  const families = [...groupBy(dataset.instances.filter(isPaperInstance), groupOf)];
  const cells = families.flatMap(([group, instances]) =>
    dataset.limits.map((limit) => ({
      ...{ group, limit, instances },
      rowsBySolver: solvers.map(({ name }) => rowsOf(group, limit, name)),
    })),
  );
  const lines = cells.flatMap((cell) => listLines(cell, dataset.seeds.length));
  const isUnfinished = lines.some(({ coverage }) => coverage.includes(' of '));
  const hasGaps = lines.some((line) => line.rowsBySolver.some(({ length }) => length > 0 && length < line.runCount));
  const note = joinSentences(
    SUBSTITUTION_NOTE,
    !dataset.instances.every(isPaperInstance) &&
      'Only generated families are here, as the costs of files have no common scale.',
    describeSkipped(paperRows(dataset)),
    describePaperClock(solvers),
    dataset.seeds.length > 1 && SPREAD_NOTE,
    isUnfinished &&
      'The means in a line cover the same instances: all of the family, or those that every solver has done.',
    hasGaps && 'A mean with * lacks some seeds.',
  );
  return {
    id,
    title,
    note,
    columns: [
      ...textColumns('Family', 'Limit'),
      ...(isUnfinished ? numberColumns('Instances') : []),
      ...solverColumns(solvers),
    ],
    rows: lines.map(({ group, limit, coverage, rowsBySolver, runCount }) => {
      const means = rowsBySolver.map((runs, place) => {
        const cell = estimateCell(estimate(runs, measure), undefined, runs.length < runCount ? '*' : '');
        return linkToRuns(cell, { group, limit, solver: solvers[place].name });
      });
      return [group, limitCell(limit), ...(isUnfinished ? [{ text: coverage }] : []), ...means];
    }),
    keyColumns: isUnfinished ? 3 : 2,
    isGrouped: true,
    plain: {
      columns: PLAIN_COLUMNS,
      rows: cells.flatMap(({ group, limit, rowsBySolver }) =>
        rowsBySolver.flatMap((runs, place) => {
          const result = estimate(runs, measure);
          if (!result) return [];
          const numbers = [limit, result.mean, result.spread, result.count, countUnanswered(runs), countSkipped(runs)];
          return [[group.toLowerCase(), solvers[place].name, ...numbers.map(numberCell), clockOf(solvers[place])]];
        }),
      ),
    },
  };
}

/** A line for the solvers that have done the whole family, and one on the instances that all who have begun it share. */
function listLines(
  {
    instances,
    rowsBySolver,
    ...facets
  }: Pick<Line, 'group' | 'limit' | 'rowsBySolver'> & { instances: InstanceInfo[] },
  seedCount: number,
): Line[] {
  const covered = rowsBySolver.map((runs) => new Set(runs.map(({ instance }) => instance)));
  const shared = new Set(instances.filter((instance) => covered.every((own) => own.size === 0 || own.has(instance))));
  const whole = {
    ...{ ...facets, coverage: String(instances.length), runCount: instances.length * seedCount },
    rowsBySolver: rowsBySolver.map((runs, place) => (covered[place].size === instances.length ? runs : [])),
  };
  if (shared.size === instances.length) return [whole];
  const part = {
    ...{ ...facets, coverage: `${shared.size} of ${instances.length}`, runCount: shared.size * seedCount },
    rowsBySolver: rowsBySolver.map((runs) => runs.filter(({ instance }) => shared.has(instance))),
  };
  return covered.some(({ size }) => size === instances.length) ? [whole, part] : [part];
}

function countUnanswered(rows: Row[]): number {
  return rows.filter(({ cost }) => cost === undefined).length;
}
