// Results against the size of the instance.

import { groupsOf, thin } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Dataset, didRun, isGenerated, solversThatRan } from '../data/dataset.ts';
import { keyToMarks } from '../data/marks.ts';
import { costOrClauses, scorerOf } from '../data/measures.ts';
import { MOST_SERIES } from '../figures/spec.ts';
import { COUNT, declare, type Exhibit, type Head, SCORE } from '../formats/exhibit.ts';
import { compareNaturally, formatLimit, joinSentences } from '../formats/text.ts';
import type { Findings } from '../ranking/findings.ts';
import { mean } from '../statistics/basics.ts';
import {
  CLAUSES,
  FAMILY,
  INSTANCE_TO_SEEDS,
  LIMIT,
  NO_ANSWER_COUNTS,
  noteOn,
  SOLVER,
  SOURCE,
  STATUS,
  solverCell,
} from './columns.ts';
import { type Curves, listCurves } from './over-time.ts';

const MOST_LIMITS = 4;
const MOST_PANELS = 9;

/** Costs where every instance is generated. The costs of files have no common scale, so there it is scores. */
export function againstSize({ comparable }: Findings): Exhibit | undefined {
  const dataset = comparable();
  if (dataset.instances.every(isGenerated)) return costAgainstSize('comparison', dataset);
  const scoreOf = scorerOf(dataset);
  const curves = listCurves(dataset);
  if (dataset.instances.length < 2) return undefined;
  return declare({
    id: 'comparison',
    title: `Score against size at ${formatLimit(lastLimit(dataset))}`,
    caption: `A point is an instance${curves.length > MOST_PANELS ? `, and these are ${MOST_PANELS} of ${curves.length} solvers` : ''}.`,
    note: noteOn(dataset),
    items: curves
      .slice(0, MOST_PANELS)
      .flatMap(({ solver, rows }) =>
        groupsOf(rows, ({ instance }) => instance).map((seeds) => ({ solver, row: seeds[0], seeds })),
      ),
    columns: [
      SOLVER,
      INSTANCE_TO_SEEDS,
      CLAUSES,
      { name: 'score', label: 'Score', measure: SCORE, of: ({ seeds }) => mean(seeds.map(scoreOf)) },
    ],
    chart: {
      kind: 'points',
      x: { column: 'clauses', title: 'clauses', scale: 'log' },
      y: { column: 'score', title: 'score', scale: 'score' },
      colour: 'solver',
      panels: ['solver'],
    },
  });
}

export function costAgainstSize(id: string, dataset: Dataset): Exhibit | undefined {
  const limits = thin(dataset.limits, MOST_LIMITS - 1);
  const all = solversThatRan(dataset).map((solver) => {
    const rows = dataset.rows.filter((row) => row.solver === solver.name && didRun(row) && limits.includes(row.limit));
    return { solver: solverCell(solver, rows), rows };
  });
  const note = all.length > MOST_SERIES ? `These are the first ${MOST_SERIES} of ${all.length} solvers.` : undefined;
  return drawSizePanels({ id, title: 'Cost against size', note }, all.slice(0, MOST_SERIES));
}

/** A panel for each generated family and limit, and in it a line for each series. */
export function drawSizePanels(head: Head, series: Curves[]): Exhibit | undefined {
  const items = series.flatMap(({ solver, rows }) =>
    groupsOf(rows, ({ instance, limit }) => `${limit} ${instance.name}`)
      .map((seeds) => ({ solver, row: seeds[0], costs: seeds.map(costOrClauses) }))
      .sort(
        ({ row: one }, { row: other }) =>
          one.limit - other.limit || compareNaturally(one.instance.name, other.instance.name),
      ),
  );
  const hasSeeds = items.some(({ costs }) => costs.length > 1);
  return declare({
    caption: `A run with ${NO_ANSWER_COUNTS}.`,
    ...head,
    note: joinSentences(head.note, hasSeeds && 'Bars span the seeds.', keyToMarks(series.flatMap(({ rows }) => rows))),
    items,
    columns: [
      SOLVER,
      SOURCE,
      FAMILY,
      INSTANCE_TO_SEEDS,
      LIMIT,
      CLAUSES,
      { name: 'cost', label: 'Cost', measure: COUNT, of: ({ costs }) => mean(costs) },
      { ...STATUS, of: ({ row, costs }) => (costs.length > 1 ? `mean of ${costs.length} seeds` : row.status) },
      hasSeeds && { name: 'lowest', of: ({ costs }) => Math.min(...costs) },
      hasSeeds && { name: 'highest', of: ({ costs }) => Math.max(...costs) },
    ],
    chart: {
      kind: 'lines',
      // The families grow with the square or the cube of their index, so this scale spreads their instances about evenly.
      x: { column: 'clauses', title: 'clauses, on a square-root scale', scale: 'sqrt', isFree: true },
      y: { column: 'cost', title: 'cost', scale: 'log' },
      colour: 'solver',
      panels: ['family', 'limit_s'],
      range: hasSeeds ? ['lowest', 'highest'] : undefined,
    },
  });
}
