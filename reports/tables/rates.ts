// Does Algorithm 1 fail only by its learning rate? The stored study's settings, beside the paper's costs.
import { groupBy } from '../../harness/experiment/look-up.ts';
import { groupOf, paperCost } from '../data/measures.ts';
import { type Cell, numberColumns, type Table, textColumns } from '../formats/table.ts';
import { formatMean, joinSentences, listInWords } from '../formats/text.ts';
import type { Archive } from '../paper/archive.ts';
import { describePaperClock, type Match, matchPublished, measureAgreement, type Replay } from '../paper/replay.ts';
import { mean } from '../statistics/basics.ts';
import { AGREEMENT_COLUMNS, agreementCells } from './replay-means.ts';
import { parameterCell } from './study.ts';

/** The rate in the authors' repository, with the start that it has. Both were chosen before the study. */
const THEIR_SETTING = { learningRate: 0.01, init: 'uniform' };

export function rateTable(archive: Archive): Table | undefined {
  const settings = listSettings(archive);
  if (settings.length === 0) return undefined;
  const meanCells = (matches: Match[], costOf: (match: Match) => number): Cell[] =>
    [...byFamily(matches).values()]
      .map((own) => mean(own.map(costOf)))
      .map((value) => ({ text: formatMean(value), value }));
  const [{ matches: first }] = settings;
  return {
    id: 'learning-rates',
    title: 'Mean cost of Algorithm 1 at other learning rates, from a stored run',
    note: joinSentences(
      `Means are over every fifth row and the limits. The last column counts how many of the paper's costs are met.`,
      describePaperClock(settings.map(({ solver }) => ({ ...solver, label: 'Algorithm 1' }))),
    ),
    columns: [
      ...textColumns('Rate', 'Start'),
      ...numberColumns(...byFamily(first).keys()),
      ...AGREEMENT_COLUMNS.slice(-1),
    ],
    keyColumns: 2,
    rows: [
      ['published', '', ...meanCells(first, ({ published }) => published), ''],
      ...settings.map(({ solver, matches }) => [
        ...[parameterCell(solver, 'learningRate'), parameterCell(solver, 'init')],
        ...meanCells(matches, ({ row }) => paperCost(row)),
        ...agreementCells(measureAgreement(matches)).slice(-1),
      ]),
    ],
  };
}

/** Undefined if that setting halves the published mean on no family. */
export function creditAlgorithmOne(archive: Archive): string | undefined {
  const { learningRate, init } = THEIR_SETTING;
  const theirs = listSettings(archive).find(
    ({ solver: { setting } }) => setting?.parameters.learningRate === learningRate && setting.parameters.init === init,
  );
  const halved = [...byFamily(theirs?.matches ?? [])].flatMap(([family, own]) =>
    2 * mean(own.map(({ row }) => paperCost(row))) < mean(own.map(({ published }) => published)) ? family : [],
  );
  return halved.length === 0
    ? undefined
    : `To their credit, in a stored run Algorithm 1 at their repository's learning rate has under half the published mean cost on ${listInWords(halved)}.`;
}

function listSettings({ storedStudy, published }: Archive): Replay[] {
  return matchPublished(storedStudy, storedStudy.solvers, published);
}

function byFamily(matches: Match[]): Map<string, Match[]> {
  return groupBy(matches, ({ row }) => groupOf(row.instance));
}
