import type { LabelledSolver, Row } from '../data/dataset.ts';
import { type Cell, type Column, NOT_MEASURED, type RunFilter } from '../formats/table.ts';
import { formatLimit, formatMean } from '../formats/text.ts';
import type { Estimate } from '../statistics/basics.ts';

export const SPREAD_NOTE = '± is the standard deviation between seeds.';

export function limitCell(limit: number): Cell {
  return { text: formatLimit(limit), value: limit };
}

export function estimateCell(estimate: Estimate | undefined, format = formatMean, mark = ''): Cell {
  if (!estimate) return NOT_MEASURED;
  const spread = estimate.spread === undefined ? '' : ` ± ${format(estimate.spread)}`;
  return { text: `${format(estimate.mean)}${spread}${mark}`, value: estimate.mean };
}

export function costCell(row: Row | undefined): Cell {
  if (!row) return { text: 'not run' };
  return {
    ...(row.cost === undefined ? { text: row.status } : { text: String(row.cost), value: Number(row.cost) }),
    run: row.record,
    runs: row.record && { limit: row.limit },
  };
}

export function solverCell({ label, csvLabel }: LabelledSolver): Cell {
  return { text: label, inCsv: csvLabel };
}

export function solverColumns(solvers: LabelledSolver[]): Column[] {
  return solvers.map(({ label, csvLabel }) => ({ label, inCsv: csvLabel, isNumeric: true }));
}

/** On the page, a number leads to its runs. */
export function linkToRuns(cell: Cell, runs: RunFilter): Cell {
  return typeof cell === 'object' && 'value' in cell ? { ...cell, runs } : cell;
}
