import { isPaperInstance } from '../harness/experiment/experiment.ts';
import { atCommonLimits, type Dataset, onFinishedInstances, onOneClock } from './data/dataset.ts';
import { listWarnings } from './data/warnings.ts';
import { replayFigure, replayTextPlot } from './figures/against-published.ts';
import { cactusFigure } from './figures/cactus.ts';
import { besidePublishedFigure, comparisonFigure, cpuAgainstGpuFigure } from './figures/cost-against-size.ts';
import { costOverTimeFigure, scoreOverTimeFigure } from './figures/over-time.ts';
import { proofCactusFigure, timeAgainstTimeFigure } from './figures/proof-times.ts';
import { familyHeatMap, headToHeadFigure, scoreAgainstSizeFigure, sortedScoresFigure } from './figures/scores.ts';
import { labelSkipped } from './figures/skipped.ts';
import type { Figure } from './figures/style.ts';
import type { Table } from './formats/table.ts';
import type { Observation } from './paper/observations.ts';
import { listObservations } from './paper/observations.ts';
import { loadPublished } from './paper/published.ts';
import { listControlsBeside, withAlgorithmOne } from './paper/reference.ts';
import { listReplays } from './paper/replay.ts';
import { judgeClaims, type Verdict } from './paper/verdicts.ts';
import { chooseTrack, stateAnswer, stateProofAnswer } from './ranking/answer.ts';
import { hasCutShort, rankByProofs } from './ranking/proofs.ts';
import { rankSolvers } from './ranking/standings.ts';
import { besidePublishedTable } from './tables/beside-published.ts';
import { instanceTable, newBestTable, problemTable, rawCostTable } from './tables/listings.ts';
import { proofTable } from './tables/proofs.ts';
import { duelTable, familyTable, rankingTable } from './tables/ranking.ts';
import { regretTables } from './tables/regret.ts';
import { agreementTable, replayTable } from './tables/replay-means.ts';
import { scoreTable } from './tables/score.ts';

/** A part of a report, in the order of the page. `isBrief` parts are on the terminal too, with `--verbose`. */
export type Block = { isBrief?: boolean } & (
  | { answer: string }
  | { verdicts: Verdict[]; observations: Observation[] }
  /** Several are readings of one table, and the page has a switch between them. */
  | { tables: Table[] }
  | { figure: Figure; textPlot?: string }
);

export interface Report {
  dataset: Dataset;
  warnings: string[];
  isAboutPaper: boolean;
  /** It opens with the ranking, and not with the paper. */
  ranksFirst: boolean;
  blocks: Block[];
}

/** The whole report as data, with its answer first. What the results give no ground for is left out. */
export function buildReport(dataset: Dataset): Report {
  const common = atCommonLimits(dataset);
  const timed = onOneClock(dataset);
  const finished = onFinishedInstances(timed);
  const isAboutPaper = dataset.instances.some(isPaperInstance);
  const replay = reportReplay(dataset);
  const isUsersOwn = !dataset.instances.every(isPaperInstance) || dataset.solvers.some((solver) => 'command' in solver);
  const ranksFirst = replay.length === 0 && isUsersOwn;
  const ranking = dataset.isPublished ? [] : reportRanking(timed, ranksFirst);
  const paper = isAboutPaper ? reportOnPaper(dataset, replay) : [];
  const blocks = [
    ...(ranksFirst ? [...ranking, ...paper] : [...paper, ...ranking]),
    ...tableBlocks([scoreTable(common), newBestTable(dataset), problemTable(dataset)], true),
    ...figureBlocks(scoreOverTimeFigure(finished), costOverTimeFigure(timed), cactusFigure(timed)),
    ...figureBlocks(isAboutPaper ? undefined : scoreAgainstSizeFigure(common)),
    ...tableBlocks([rawCostTable(dataset), instanceTable(dataset)]),
  ].map((block) => ('figure' in block ? { ...block, figure: labelSkipped(block.figure, dataset.rows) } : block));
  return { dataset, warnings: listWarnings(dataset), isAboutPaper, ranksFirst, blocks };
}

export function listTables({ blocks }: Report): Table[] {
  return blocks.flatMap((block) => ('tables' in block ? block.tables : []));
}

export function listFigures({ blocks }: Report): Figure[] {
  return blocks.flatMap((block) => ('figure' in block ? block.figure : []));
}

function reportReplay(dataset: Dataset): Block[] {
  const replays = withAlgorithmOne(listReplays(dataset));
  const figure = replayFigure(replays);
  if (!figure) return [];
  return [
    ...tableBlocks([replayTable(replays, listControlsBeside(replays[0], dataset))], true),
    { figure, textPlot: replayTextPlot(replays[0]), isBrief: true },
    ...tableBlocks([agreementTable(replays)], true),
  ];
}

function reportOnPaper(dataset: Dataset, replay: Block[]): Block[] {
  const common = atCommonLimits(dataset);
  const published = dataset.isPublished ? undefined : loadPublished();
  const comparison = figureBlocks(comparisonFigure(common));
  const regret = regretTables(common);
  const observations = dataset.isPublished ? [] : listObservations(dataset);
  const [opening, ...rest] = [...replay, ...comparison];
  return [
    ...(opening ? [opening] : []),
    { verdicts: judgeClaims(dataset), observations, isBrief: true },
    ...rest,
    ...(regret.length > 0 ? [{ tables: regret, isBrief: true }] : []),
    ...tableBlocks([published && besidePublishedTable(common, published)]),
    ...figureBlocks(published && besidePublishedFigure(common, published), cpuAgainstGpuFigure(dataset)),
  ];
}

/** The headline, the ranking that it names, the other ranking, and then the details of both in the same order. */
export function reportRanking(dataset: Dataset, isBrief: boolean): Block[] {
  const [anytime, exact] = [rankSolvers(dataset), rankByProofs(dataset)];
  if (!anytime) return [];
  const byScore = {
    answer: stateAnswer(anytime),
    table: rankingTable(anytime),
    details: [
      ...figureBlocks(sortedScoresFigure(dataset, anytime)),
      ...tableBlocks([duelTable('anytime', anytime)], isBrief),
      ...figureBlocks(headToHeadFigure(dataset, anytime), familyHeatMap(anytime)),
      ...tableBlocks([familyTable(anytime)], isBrief),
    ],
  };
  const byProofs = exact && {
    answer: stateProofAnswer(exact),
    table: proofTable(exact),
    details: [
      ...figureBlocks(proofCactusFigure(dataset, exact), timeAgainstTimeFigure(dataset, exact)),
      ...tableBlocks([hasCutShort(...exact.standings) ? undefined : duelTable('exact', exact)], isBrief),
    ],
  };
  const tracks = byProofs ? [byScore, byProofs] : [byScore];
  if ((dataset.ranking ?? chooseTrack(anytime, exact)) === 'exact') tracks.reverse();
  return [
    { answer: tracks[0].answer, isBrief },
    ...tableBlocks(
      tracks.map(({ table }) => table),
      isBrief,
    ),
    ...tracks.flatMap(({ details }) => details),
  ];
}

function tableBlocks(tables: (Table | undefined)[], isBrief = false): Block[] {
  return tables.flatMap((table) => (table ? { tables: [table], isBrief } : []));
}

function figureBlocks(...figures: (Figure | undefined)[]): Block[] {
  return figures.flatMap((figure) => (figure ? { figure } : []));
}
