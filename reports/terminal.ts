import { isNarrowed } from './data/choice.ts';
import { countSkipped } from './data/measures.ts';
import { replayTextPlot } from './figures/against-published.ts';
import { textOf } from './formats/table.ts';
import { count, joinSentences, printable } from './formats/text.ts';
import { toTerminal } from './formats/text-forms.ts';
import { stateOptima } from './paper/optima.ts';
import type { Verdict } from './paper/verdicts.ts';
import type { Report } from './report.ts';
import { findAnswer, showRankings, showUnranked } from './sections/comparison.ts';
import { describeRace, listVerdicts } from './sections/paper.ts';
import { type Block, showTables } from './sections/section.ts';

const MOST_LISTED = 8;
const STORED = '[stored run]';

/** One screen: the answer, its table, and the first of whatever went wrong. `verbose` adds the other main tables. */
export function summarize(report: Report, verbose: boolean): string[] {
  const listings = showTables(report, 'certificates', 'new-best', 'problems').flatMap((block) =>
    verbose ? block : abridge(block),
  );
  if (report.isAboutPaper) return summarizePaper(report, listings, verbose);
  const ranking = describeRanking(report, verbose);
  const others = [
    ...(verbose || !report.anytime() ? showTables(report, 'score') : []),
    ...showTables(report, 'held-out'),
    ...showTables(report, 'grid', 'statistics').flatMap((block) => (verbose ? block : abridge(block))),
  ];
  const skipped = countSkipped(report.dataset.rows);
  const note = skipped > 0 ? [`These results count ${count(skipped, 'skipped run')} as having no answer.`] : [];
  return [...ranking, ...toParagraphs([...others, ...showUnranked(report), ...listings]), ...note];
}

/** Empty with nobody to rank. */
export function describeRanking(report: Report, verbose: boolean): string[] {
  const answer = findAnswer(report);
  const details = verbose ? [...showRankings(report, 'pairs'), ...showTables(report, 'families')] : [];
  return answer ? toParagraphs([{ answer }, ...showRankings(report, 'ranking'), ...details]) : [];
}

/** It ends with the paper's table and the verdicts. Before them comes whatever of this run the table does not hold. */
function summarizePaper(report: Report, listings: Block[], verbose: boolean): string[] {
  const { dataset, entries, replays, archive } = report;
  const optima = archive && !dataset.isPublished && stateOptima(archive.published.instances, archive.optima);
  const race = dataset.paperClockLimits && describeRace(report);
  const own = entries().filter(({ source }) => source !== 'stored run');
  const tabled = new Set(own.flatMap(({ cells }) => cells.flat()));
  const hasUntabled = !race && dataset.rows.some((row) => !tabled.has(row));
  const hasControls = report.table('controls')?.columns.some(({ label }) => label === 'this run');
  const verdicts = listVerdicts(report, isNarrowed(report.choice));
  return [
    ...(verbose ? replays().slice(0, 1).map(replayTextPlot) : []),
    ...toParagraphs([
      ...(verbose ? showTables(report, 'agreement', 'regret-lsu') : []),
      ...(verbose || hasUntabled ? showTables(report, 'mean-cost') : []),
      ...(verbose || (hasControls && !hasUntabled) ? showTables(report, 'controls') : []),
      ...(race ? [{ text: race }] : []),
      ...listings,
      ...showTables(report, 'regret'),
      ...(optima ? [{ text: optima }] : []),
      ...(verdicts.length > 0 ? [{ verdicts }] : []),
    ]),
  ];
}

function toParagraphs(blocks: Block[]): string[] {
  return blocks.flatMap((block) => {
    if ('answer' in block) return printable(block.answer);
    if ('text' in block) return printable(block.text);
    if ('verdicts' in block) return describeVerdicts(block.verdicts);
    return 'table' in block ? toTerminal(block.table) : [];
  });
}

function describeVerdicts(verdicts: Verdict[]): string {
  const lines = verdicts.map(({ claim, outcome, gist, lack }) =>
    joinSentences(`${claim}: ${outcome}.`, gist, lack && STORED),
  );
  const key = `${STORED} decides a claim where this run lacks an instance or a limit.`;
  return [...lines, ...(verdicts.some(({ lack }) => lack) ? [key] : [])].join('\n');
}

/** Skipped runs were asked for, and are counted elsewhere. */
function abridge(block: Block): Block[] {
  if (!('table' in block)) return [block];
  const { table } = block;
  const rows = table.rows.filter((cells) => table.id !== 'problems' || textOf(cells[1]) !== 'skipped');
  const more = rows.length - MOST_LISTED;
  const note = joinSentences(table.note, more > 0 && `The report has ${more} more.`);
  return rows.length > 0 ? [{ table: { ...table, rows: rows.slice(0, MOST_LISTED), note } }] : [];
}
