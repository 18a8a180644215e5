import { atCommonLimits, type Dataset, onOneClock } from './dataset.ts';
import { besidePublishedFigure, comparisonFigure, cpuAgainstGpuFigure } from './figures/cost-against-size.ts';
import { cactusFigure, costOverTimeFigure } from './figures/over-time.ts';
import { replayFigure, replayTextPlot } from './figures/replay.ts';
import type { Figure } from './figures/style.ts';
import { loadPublished } from './paper/published.ts';
import { withAlgorithmOne } from './paper/reference.ts';
import { listReplays } from './paper/replay.ts';
import { judgeClaims, type Verdict } from './paper/verdicts.ts';
import { besidePublishedTable } from './tables/beside-published.ts';
import { instanceTable, problemTable, rawCostTable } from './tables/listings.ts';
import { regretTables } from './tables/regret.ts';
import { agreementTable, replayTable } from './tables/replay.ts';
import { scoreTable } from './tables/score.ts';
import type { Table } from './tables/table.ts';
import { listWarnings } from './warnings.ts';

export interface Report {
  dataset: Dataset;
  warnings: string[];
  /** The replay beside the paper's costs, with which a report opens. */
  opening?: { tables: Table[]; figure: Figure; textPlot: string };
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
  const common = atCommonLimits(dataset);
  const summaries = [
    ...regretTables(common),
    scoreTable(common),
    published && besidePublishedTable(common, published),
    problemTable(dataset),
  ];
  const figures = [
    comparisonFigure(common),
    cpuAgainstGpuFigure(common),
    published && besidePublishedFigure(common, published),
    costOverTimeFigure(onOneClock(dataset)),
    cactusFigure(onOneClock(dataset)),
  ];
  return {
    dataset,
    warnings: listWarnings(dataset),
    opening: openWithReplay(dataset),
    verdicts: judgeClaims(dataset),
    summaries: summaries.filter((table) => table !== undefined),
    figures: figures.filter((figure) => figure !== undefined),
    listings: [rawCostTable(dataset), instanceTable(dataset)],
  };
}

function openWithReplay(dataset: Dataset): Report['opening'] {
  const replays = withAlgorithmOne(listReplays(dataset));
  const [figure, means, agreement] = [replayFigure(replays), replayTable(replays), agreementTable(replays)];
  return figure && means && agreement && { tables: [means, agreement], figure, textPlot: replayTextPlot(replays[0]) };
}

export function listFigures({ opening, figures }: Report): Figure[] {
  return opening ? [opening.figure, ...figures] : figures;
}
