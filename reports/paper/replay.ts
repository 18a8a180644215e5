// Runs on the paper's clock, set against the costs that the paper lists for torchmSAT.

import { isReplay, LOOK_AHEAD } from '../../harness/experiment/clock.ts';
import { groupBy, indexBy } from '../../harness/experiment/look-up.ts';
import { lastLimit } from '../../harness/experiment/runs.ts';
import { clockFor, stepsWithin } from '../../solvers/paper/clock.ts';
import { type Dataset, didRun, type Row } from '../data/dataset.ts';
import type { LabelledSolver } from '../data/labels.ts';
import { costOrClauses } from '../data/measures.ts';
import type { Field } from '../formats/exhibit.ts';
import { COUNT } from '../formats/exhibit.ts';
import { isInPaper } from './published.ts';

/** The paper's costs from here on are those that its time limits cut short. */
export const LARGE_COST = 1000;

export interface Match {
  row: Row;
  published: number;
}

export interface Replay {
  solver: LabelledSolver;
  /** The solver's results on those instances and limits that the paper has too. */
  matches: Match[];
}

export interface Agreement {
  costs: number;
  withinAQuarter: number;
  withinFactorTwo: number;
  largeCosts: number;
  largeWithinATenth: number;
}

/** Those of the solvers' rows that have an instance and a limit in common with the paper. */
export function matchPublished(solvers: LabelledSolver[], rows: Row[], published: Dataset): Replay[] {
  const theirs = published.rows.filter(({ solver }) => solver === 'torchmsat');
  const publishedAt = indexBy(theirs, ({ instance, limit }) => [instance.name, limit]);
  const rowsOf = groupBy(
    rows.filter((row) => didRun(row) && isInPaper(row.instance)),
    ({ solver }) => solver,
  );
  return solvers.flatMap((solver) => {
    const matches = (rowsOf.get(solver.name) ?? []).flatMap((row) =>
      publishedAt(row.instance.name, row.limit).map((one) => ({ row, published: costOrClauses(one) })),
    );
    return matches.length > 0 ? { solver, matches } : [];
  });
}

export function measureAgreement(matches: Match[], costOf: (row: Row) => number = costOrClauses): Agreement {
  const ratios = matches.map(({ row, published }) => costOf(row) / published);
  const large = ratios.filter((_, place) => matches[place].published >= LARGE_COST);
  return {
    costs: ratios.length,
    withinAQuarter: ratios.filter((ratio) => Math.abs(ratio - 1) <= 0.25).length,
    withinFactorTwo: ratios.filter((ratio) => ratio >= 0.5 && ratio <= 2).length,
    largeCosts: large.length,
    largeWithinATenth: large.filter((ratio) => Math.abs(ratio - 1) <= 0.1).length,
  };
}

/** The cost that a row would have at another R. Undefined if its run did not go that far. */
export function costAtRate({ record, limit, instance }: Row, solver: LabelledSolver, rate: number): number | undefined {
  if (!record?.clockRate) return undefined;
  const seconds = (limit * rate) / record.clockRate;
  const horizon = lastLimit(record) * (isReplay(solver) ? LOOK_AHEAD : 1);
  const clock = clockFor({ variableCount: instance.variables, clauseCount: instance.clauses }, record.clockRate);
  const allowedSteps = stepsWithin(horizon, clock);
  const hasRunOut = record.status === 'optimal' || (record.steps ?? Infinity) < allowedSteps;
  if (seconds > horizon && !hasRunOut) return undefined;
  const point = [...record.trace, ...(record.laterTrace ?? [])].findLast(([time]) => time <= seconds);
  return Number(point?.[1] ?? instance.clauses);
}

/** The columns that count how many of the paper's costs are met. */
export const AGREEMENT: Field<{ agreement?: Agreement }>[] = [
  { name: 'costs', label: 'Costs', measure: COUNT, of: ({ agreement }) => agreement?.costs },
  { name: 'within_25_percent', label: 'Within 25%', measure: COUNT, of: ({ agreement }) => agreement?.withinAQuarter },
  {
    name: 'within_factor_2',
    label: 'Within a factor of 2',
    measure: COUNT,
    of: ({ agreement }) => agreement?.withinFactorTwo,
  },
  { name: 'large_costs', measure: COUNT, of: ({ agreement }) => agreement?.largeCosts },
  {
    name: 'large_within_10_percent',
    label: `Of ${LARGE_COST} or more, within 10%`,
    measure: COUNT,
    of: ({ agreement }) =>
      agreement && {
        text: `${agreement.largeWithinATenth} of ${agreement.largeCosts}`,
        value: agreement.largeWithinATenth,
      },
  },
];
