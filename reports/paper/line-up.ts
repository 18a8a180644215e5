// The results at the paper's limits from all three sources: the paper, this experiment, and the stored run for what this
// experiment lacks. No mean ever mixes two sources.
import { PAPER_ROWS } from '../../generators/families.ts';
import { isSameSolver } from '../../harness/experiment/clock.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import { type Dataset, type LabelledSolver, type Row, solversThatRan } from '../data/dataset.ts';
import { groupOf, paperRows } from '../data/measures.ts';
import type { Archive } from './archive.ts';
import { PAPER_LIMITS } from './published.ts';

export const SOURCES = ['published', 'this run', 'stored run'] as const;
export type Source = (typeof SOURCES)[number];

export interface Entry {
  solver: LabelledSolver;
  source: Source;
  /** For a figure. The stored run has only the instances that this run lacks. */
  rows: Row[];
  /** For a table: the families and limits for which it stands, each with all of the paper's instances. */
  cells: Row[][];
}

/** Without the entries that have nothing to show. */
export function lineUp(own: Dataset, { published, stored }: Archive): Entry[] {
  const entriesOf = (dataset: Dataset, source: Source): Entry[] => {
    const atPaperLimits = paperRows(onPaperRows(dataset)).filter(({ limit }) => PAPER_LIMITS.includes(limit));
    const rowsOf = groupBy(atPaperLimits, ({ solver }) => solver);
    return solversThatRan(dataset).map((solver) => {
      const rows = rowsOf.get(solver.name) ?? [];
      const cells = [...groupBy(rows, cellOf).values()].filter((cell) => countInstances(cell) === PAPER_ROWS);
      return { solver, source, rows, cells };
    });
  };
  if (own.isPublished) return entriesOf(own, 'published');
  const here = entriesOf(own, 'this run').filter(({ solver }) => !solver.keptFrom);
  const standIns = entriesOf(stored, 'stored run').map((entry) => {
    const twin = here.find(({ solver }) => isSameSolver(solver, entry.solver));
    const [points, cells] = [new Set(twin?.rows.map(pointOf)), new Set(twin?.cells.map(([row]) => cellOf(row)))];
    return {
      ...entry,
      rows: entry.rows.filter((row) => !points.has(pointOf(row))),
      cells: entry.cells.filter(([row]) => !cells.has(cellOf(row))),
    };
  });
  return [...entriesOf(published, 'published'), ...here, ...standIns].filter(({ rows }) => rows.length > 0);
}

/** Without the rows that are larger than the paper's. */
export function onPaperRows(dataset: Dataset): Dataset {
  return { ...dataset, rows: dataset.rows.filter(({ instance }) => Number(instance.index) <= PAPER_ROWS) };
}

export function countInstances(rows: Row[]): number {
  return new Set(rows.map(({ instance }) => instance)).size;
}

function cellOf({ instance, limit }: Row): string {
  return `${groupOf(instance)} ${limit}`;
}

function pointOf({ instance, limit }: Row): string {
  return `${instance.name} ${limit}`;
}
