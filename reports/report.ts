import type { Dataset } from './dataset.ts';
import { besidePublishedFigure, comparisonFigure, cpuAgainstGpuFigure } from './figures/cost-against-size.ts';
import { cactusFigure, costOverTimeFigure } from './figures/over-time.ts';
import type { Figure } from './figures/style.ts';
import { loadPublished } from './published.ts';
import { besidePublishedTable } from './tables/beside-published.ts';
import { instanceTable, problemTable, rawCostTable } from './tables/listings.ts';
import { regretTables } from './tables/regret.ts';
import { scoreTable } from './tables/score.ts';
import type { Table } from './tables/table.ts';
import { judgeClaims, type Verdict } from './verdicts.ts';

export interface Report {
  dataset: Dataset;
  verdicts: Verdict[];
  /** Short tables, which come before the figures. */
  summaries: Table[];
  figures: Figure[];
  /** A row per instance or run. */
  listings: Table[];
}

/** The whole report as data. What the results give no ground for is left out. */
export function buildReport(dataset: Dataset): Report {
  const published = dataset.isPublished ? undefined : loadPublished();
  const summaries = [
    ...regretTables(dataset),
    scoreTable(dataset),
    published && besidePublishedTable(dataset, published),
    problemTable(dataset),
  ];
  const figures = [
    comparisonFigure(dataset),
    cpuAgainstGpuFigure(dataset),
    published && besidePublishedFigure(dataset, published),
    costOverTimeFigure(dataset),
    cactusFigure(dataset),
  ];
  return {
    dataset,
    verdicts: judgeClaims(dataset),
    summaries: summaries.filter((table) => table !== undefined),
    figures: figures.filter((figure) => figure !== undefined),
    listings: [rawCostTable(dataset), instanceTable(dataset)],
  };
}
