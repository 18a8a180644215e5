import { isReplay, LOOK_AHEAD, paperRateOf } from '../../harness/experiment/clock.ts';
import { groupBy } from '../../harness/experiment/look-up.ts';
import type { Row } from '../data/dataset.ts';
import { groupOf, paperCost } from '../data/measures.ts';
import { type Cell, numberCell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { formatMean, joinSentences } from '../formats/text.ts';
import { PAPER_CREDIT } from '../paper/published.ts';
import {
  type Agreement,
  costAtRate,
  describePaperClock,
  INFERENCE_NOTE,
  LARGE_COST,
  measureAgreement,
  type Replay,
} from '../paper/replay.ts';
import { estimate, mean } from '../statistics/basics.ts';
import { estimateCell, limitCell, SPREAD_NOTE, solverCell, solverColumns } from './cells.ts';

export const AGREEMENT_COLUMNS = numberColumns(
  'Costs',
  'Within 25%',
  'Within a factor of 2',
  `Of ${LARGE_COST} or more, within 10%`,
);

/** The paper's torchmSAT column beside ours on the paper's clock and each control's, on the instances of the first. */
export function replayTable(replays: Replay[], controls: Replay[]): Table | undefined {
  if (replays.length === 0) return undefined;
  const [{ solver: first, matches }] = replays;
  const fasterRate = isReplay(first) ? LOOK_AHEAD * (paperRateOf(first) ?? 0) : undefined;
  const cells = groupBy(matches, ({ row }) => `${groupOf(row.instance)} ${row.limit}`);
  const rows = [...cells.values()].map((own) => {
    const [group, { limit }] = [groupOf(own[0].row.instance), own[0].row];
    const names = new Set(own.map(({ row }) => row.instance.name));
    const rowsOf = (replay: Replay): Row[] =>
      replay.matches.map(({ row }) => row).filter((row) => row.limit === limit && names.has(row.instance.name));
    const meanOf = (replay: Replay): Cell => {
      const isAlike = new Set(rowsOf(replay).map(({ instance }) => instance)).size === names.size;
      return estimateCell(isAlike ? estimate(rowsOf(replay), paperCost) : undefined);
    };
    const published = mean([...new Map(own.map((match) => [match.row.instance, match.published])).values()]);
    const means = [
      { text: formatMean(published), value: published },
      ...replays.map(meanOf),
      ...(fasterRate ? [estimateCell(estimate(rowsOf(replays[0]), (row) => costAtRate(row, first, fasterRate)))] : []),
      ...controls.map(meanOf),
    ];
    return [group, limitCell(limit), numberCell(names.size), ...means];
  });
  const notes = [
    `The paper's column comes from the raw costs in ${PAPER_CREDIT}.`,
    describePaperClock(replays.map(({ solver }) => solver)),
    fasterRate &&
      `"At ${LOOK_AHEAD} R" predicts a device ${LOOK_AHEAD} times as fast, such as a GPU, from the same runs.`,
    controls.length > 0 && 'The controls, simple methods that show what a cost is worth, are on the wall clock.',
    new Set(matches.map(({ row }) => row.seed)).size > 1 && SPREAD_NOTE,
  ];
  return {
    id: 'replay',
    title: "Mean cost of torchmSAT: the paper's, and ours on the paper's clock",
    note: joinSentences(...notes),
    columns: [
      ...textColumns('Family', 'Limit'),
      ...numberColumns('Instances', 'Paper'),
      ...solverColumns(replays.map(({ solver }) => solver)),
      ...(fasterRate ? numberColumns(`At ${LOOK_AHEAD} R`) : []),
      ...solverColumns(controls.map(({ solver }) => solver)),
    ],
    keyColumns: 2,
    rows,
  };
}

export function agreementTable(replays: Replay[]): Table | undefined {
  if (replays.length === 0) return undefined;
  const rows = replays.flatMap(({ solver, matches }) =>
    [...groupBy(matches, ({ row }) => row.seed)].map(([seed, own]) => [
      solverCell(solver),
      numberCell(seed),
      ...agreementCells(measureAgreement(own)),
    ]),
  );
  return {
    id: 'agreement',
    title: "How many of the paper's costs are met, on the paper's clock",
    note: `The last column tells the methods apart best, as small costs are near one another anyway. ${INFERENCE_NOTE}`,
    columns: [...textColumns('Solver'), ...numberColumns('Seed'), ...AGREEMENT_COLUMNS],
    rows,
  };
}

export function agreementCells({
  costs,
  withinAQuarter,
  withinFactorTwo,
  largeCosts,
  largeWithinATenth,
}: Agreement): Cell[] {
  const large = { text: `${largeWithinATenth} of ${largeCosts}`, value: largeWithinATenth };
  return [...[costs, withinAQuarter, withinFactorTwo].map(numberCell), large];
}
