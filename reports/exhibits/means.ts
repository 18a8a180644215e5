// Tables of means: scores by limit and by family, and costs on generated families.

import { clockOf } from '../../harness/experiment/clock.ts';
import { isPlannedFor } from '../../harness/experiment/experiment.ts';
import { groupBy, indexBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { listMenu } from '../data/choice.ts';
import { keepComparable } from '../data/comparable.ts';
import { atCommonLimits, type Dataset, didRun, isGenerated, type Row } from '../data/dataset.ts';
import { keyToMarks } from '../data/marks.ts';
import { bestCosts, costOrClauses, countSkipped, familyOf, scorerOf } from '../data/measures.ts';
import { COUNT, declare, type Exhibit, type Head, MEAN_COST, SCORE } from '../formats/exhibit.ts';
import { limitCell, type Value } from '../formats/table.ts';
import { compareNaturally, formatLimit, joinSentences } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { type Estimate, estimate } from '../statistics/basics.ts';
import { estimateCell, familyCell, NO_ANSWER_COUNTS, noteOn, SCORE_IS, solverCellsOf } from './columns.ts';

export function scoreTable({ judged }: Findings): Exhibit | undefined {
  const dataset = keepComparable(atCommonLimits(judged()));
  const best = bestCosts(dataset);
  const scoreOf = scorerOf(dataset);
  const rowsOf = indexBy(dataset.rows, ({ solver, limit }) => [solver, limit]);
  const cellOf = solverCellsOf(dataset);
  const items = dataset.solvers.flatMap((solver) =>
    dataset.limits.map((limit) => {
      const rows = rowsOf(solver.name, limit);
      return { solver, limit, rows, score: estimate(rows, scoreOf) };
    }),
  );
  const isBest = ({ cost, instance }: Row): boolean => cost !== undefined && cost <= (best.get(instance) ?? -1n);
  return declare({
    id: 'score',
    title: 'Score at each limit',
    caption: SCORE_IS,
    note: joinSentences(noteSpread(items.map(({ score }) => score)), noteOn(dataset)),
    keyColumns: 2,
    isGrouped: dataset.limits.length > 1,
    items,
    columns: [
      { name: 'solver', label: 'Solver', of: ({ solver }) => cellOf(solver.name) },
      { name: 'limit_s', label: 'Limit', of: ({ limit }) => limitCell(limit) },
      {
        name: 'score',
        label: 'Score',
        measure: SCORE,
        of: ({ score }) => estimateCell(score, SCORE),
        runs: ({ solver, limit }) => ({ solver: solver.name, limit }),
      },
      { name: 'seed_deviation', of: ({ score }) => score?.spread },
      { name: 'runs', label: 'Runs', measure: COUNT, of: ({ rows }) => rows.length },
      {
        name: 'answered',
        label: 'Answered',
        measure: COUNT,
        of: ({ rows }) => rows.filter(({ cost }) => cost !== undefined).length,
      },
      { name: 'at_best', label: 'At best', measure: COUNT, of: ({ rows }) => rows.filter(isBest).length },
      { name: 'clock', of: ({ solver }) => clockOf(solver) },
    ],
  });
}

export function familyTable({ comparable }: Findings): Exhibit | undefined {
  const dataset = comparable();
  const limit = lastLimit(dataset);
  const scoreOf = scorerOf(dataset);
  const families = [...groupBy(dataset.instances, familyOf)].sort(([one], [other]) => compareNaturally(one, other));
  if (families.length < 2) return undefined;
  const rowsOf = indexBy(dataset.rows, (row) => [familyOf(row.instance), row.solver, row.limit]);
  const cellOf = solverCellsOf(dataset);
  return declare({
    id: 'families',
    title: `Score by family at ${formatLimit(limit)}`,
    note: noteOn(dataset),
    pivot: { across: ['solver'], value: 'score' },
    items: families.flatMap(([family, instances]) =>
      dataset.solvers.map(({ name }) => ({ family, instances, solver: name })),
    ),
    columns: [
      { name: 'family', label: 'Family', of: ({ instances }) => familyCell(instances[0]) },
      { name: 'instances', label: 'Instances', measure: COUNT, of: ({ instances }) => instances.length },
      { name: 'solver', of: ({ solver }) => cellOf(solver) },
      {
        name: 'score',
        measure: SCORE,
        of: ({ family, solver }) => estimate(rowsOf(family, solver, limit), scoreOf)?.mean,
        runs: ({ family, solver }) => ({ family, solver, limit }),
      },
    ],
  });
}

export function meanCostTable({ judged }: Findings): Exhibit | undefined {
  return tabulateMeans({ id: 'mean-cost', title: 'Mean cost on the generated families' }, judged(), costOrClauses);
}

/** The means in a line cover the same instances: all of the family, or those that every solver which has begun it has done. */
export function tabulateMeans(
  head: Head,
  dataset: Dataset,
  read: (row: Row) => number | undefined,
): Exhibit | undefined {
  const measured = dataset.rows.filter((row) => didRun(row) && isGenerated(row.instance) && read(row) !== undefined);
  const rowsOf = indexBy(measured, (row) => [familyOf(row.instance), row.limit, row.solver]);
  const cellOf = solverCellsOf({ solvers: dataset.solvers, rows: measured });
  const items = [...groupBy(dataset.instances.filter(isGenerated), familyOf)].flatMap(([family, all]) =>
    listMenu([dataset]).limits.flatMap((limit) => {
      const begun = dataset.solvers.flatMap((solver) => {
        const rows = rowsOf(family, limit, solver.name);
        return rows.length > 0 ? { solver, rows, done: new Set(rows.map(({ instance }) => instance)) } : [];
      });
      const planned = all.filter((instance) => begun.some(({ solver }) => isPlannedFor(instance, solver.name)));
      const shared = planned.filter((instance) => begun.every(({ done }) => done.has(instance)));
      const lines = shared.length === planned.length || shared.length === 0 ? [planned] : [planned, shared];
      return lines.flatMap((instances) =>
        begun
          .filter(({ done }) => instances.every((instance) => done.has(instance)))
          .map(({ solver, rows: own }) => {
            const rows = own.filter(({ instance }) => instances.includes(instance));
            const coverage =
              instances === planned ? String(planned.length) : `${instances.length} of ${planned.length}`;
            return { family, limit, solver, instances, coverage, rows, result: estimate(rows, read) };
          }),
      );
    }),
  );
  type Item = (typeof items)[number];
  const lacksSeeds = ({ rows, instances }: Item): boolean => rows.length < instances.length * dataset.seeds.length;
  const meanCell = (item: Item): Value => {
    const cell = estimateCell(item.result, MEAN_COST);
    return lacksSeeds(item) ? { ...cell, text: `${cell.text} (${item.rows.length})` } : cell;
  };
  return declare({
    ...head,
    caption: `A run with ${NO_ANSWER_COUNTS}.`,
    note: joinSentences(
      noteSpread(items.map(({ result }) => result)),
      items.some(lacksSeeds) && 'A mean that lacks some seeds has its number of runs in brackets.',
      keyToMarks(measured),
    ),
    isGrouped: true,
    pivot: { across: ['solver'], value: 'mean' },
    items,
    columns: [
      { name: 'family', label: 'Family', of: ({ instances }) => familyCell(instances[0]) },
      { name: 'solver', of: ({ solver }) => cellOf(solver.name) },
      { name: 'limit_s', label: 'Limit', of: ({ limit }) => limitCell(limit) },
      {
        name: 'instances',
        label: 'Instances',
        measure: COUNT,
        of: ({ coverage, instances }) => ({ text: coverage, value: instances.length }),
      },
      {
        name: 'mean',
        measure: MEAN_COST,
        of: meanCell,
        runs: ({ family, limit, solver }) => ({ family, limit, solver: solver.name }),
      },
      { name: 'seed_deviation', of: ({ result }) => result?.spread },
      { name: 'runs', of: ({ rows }) => rows.length },
      { name: 'runs_without_answer', of: ({ rows }) => rows.filter(({ cost }) => cost === undefined).length },
      { name: 'runs_skipped', of: ({ rows }) => countSkipped(rows) },
      { name: 'clock', of: ({ solver }) => clockOf(solver) },
    ],
  });
}

function noteSpread(estimates: (Estimate | undefined)[]): string {
  return estimates.some((one) => one?.spread !== undefined) ? '± is the standard deviation between seeds.' : '';
}
