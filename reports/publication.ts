// The few pieces of a report that an author would paste into a paper, and a document that shows them all.
import { isNarrowed } from './data/choice.ts';
import { toPdf } from './figures/render.ts';
import type { Figure } from './figures/style.ts';
import { formatCsv, toCsv } from './formats/csv.ts';
import { toLatexDocument, toLatexFigure, toLatexProse } from './formats/latex.ts';
import { toLatex } from './formats/latex-table.ts';
import { type Cell, numberCell, type Table, textColumns } from './formats/table.ts';
import { joinSentences } from './formats/text.ts';
import type { Report } from './report.ts';
import { findAnswer, showGrids, showRankings } from './sections/comparison.ts';
import { listVerdicts } from './sections/paper.ts';
import { listMethods } from './sections/provenance.ts';
import { type Block, showFigures, showTables } from './sections/section.ts';

/** The files of report/publication, by name. */
export async function composePublication(report: Report): Promise<Map<string, string | Buffer>> {
  const files = new Map<string, string | Buffer>();
  const answer = !report.isAboutPaper && findAnswer(report);
  if (answer) files.set('answer.tex', `${toLatexProse(answer)}\n`);
  for (const block of report.isAboutPaper ? selectForPaper(report) : selectForComparison(report)) {
    if ('table' in block) {
      files
        .set(`table-${block.table.id}.tex`, toLatex(block.table))
        .set(
          `table-${block.table.id}.csv`,
          toCsv({ ...block.table, rows: block.table.rows.map((cells) => cells.map(toBareNumber)) }),
        );
    } else if ('figure' in block) {
      const { figure } = block;
      const name = `figure-${figure.id}`;
      files.set(`${name}.tex`, toLatexFigure(name, joinSentences(`${figure.title}.`, ...figure.notes)));
      files.set(`${name}.pdf`, await toPdf(figure)).set(`${name}.csv`, tabulatePoints(figure));
    }
  }
  const inputs = [...files.keys()].flatMap((name) => (name.endsWith('.tex') ? `\\input{${name.slice(0, -4)}}\n` : []));
  files.set('method.tex', `${listMethods(report).map(toLatexProse).join('\n\n')}\n`);
  // Without a new page, the text would run ahead of the floats, and come between them.
  return files.set('main.tex', toLatexDocument([...inputs, '\\clearpage\\section*{Method}', '\\input{method}']));
}

/** Such as 110 for "110 of 140". */
function toBareNumber(cell: Cell): Cell {
  const isWorded =
    typeof cell !== 'string' && 'value' in cell && cell.value !== undefined && Number.isNaN(Number(cell.text));
  return isWorded ? { text: String(cell.value) } : cell;
}

function selectForPaper(report: Report): Block[] {
  const verdicts = listVerdicts(report, isNarrowed(report.choice));
  const table: Table = {
    id: 'verdicts',
    title: "The paper's claims",
    columns: textColumns('Claim', 'Verdict', 'Finding'),
    rows: verdicts.map(({ claim, outcome, gist, lack }) => [
      claim,
      outcome,
      joinSentences(gist, lack && 'From the stored run.'),
    ]),
  };
  return [
    ...[...showTables(report, 'regret'), ...(verdicts.length > 0 ? [{ table }] : [])],
    ...showFigures(report, 'comparison', 'cpu-against-gpu'),
    ...[...showTables(report, 'controls'), ...showFigures(report, 'controls')],
    ...[...showTables(report, 'agreement'), ...showFigures(report, 'replay')],
  ];
}

function selectForComparison(report: Report): Block[] {
  const rankings = showRankings(report, 'ranking');
  const study = [...showTables(report, 'held-out'), ...showGrids(report)];
  if (rankings.length === 0)
    return [...showTables(report, 'score'), ...study, ...showFigures(report, 'score-over-time')];
  const pairs = showRankings(report, 'pairs')
    .slice(0, 1)
    .map((block) => ('table' in block ? { table: keepLeader(block.table) } : block));
  return [...rankings, ...study, ...pairs, ...showFigures(report, 'sorted-scores', 'time-to-proof', 'score-over-time')];
}

/** Of all pairs, those of the leader, who then needs no column. */
function keepLeader(pairs: Table): Table {
  const [leader] = pairs.rows[0];
  const rows = pairs.rows.filter(([solver]) => solver === leader);
  return {
    ...pairs,
    title: pairs.title.replace('Each pair', () => `${leader} against each rival`),
    columns: pairs.columns.slice(1),
    keyColumns: 1,
    rows: rows.map((cells) => cells.slice(1)),
    plain: pairs.plain && { ...pairs.plain, rows: pairs.plain.rows.slice(0, rows.length) },
  };
}

/** A row per point, with one number or name per cell. */
function tabulatePoints({ points }: Figure): string {
  const rows = points as Record<string, string | number | boolean | null | undefined>[];
  const fields = [...new Set(rows.flatMap(Object.keys))];
  const names: Record<string, string> = { group: 'family', limit: 'limit_s' };
  return formatCsv(
    fields.map((field) => names[field] ?? field.replace(/[A-Z]| /g, (start) => `_${start.trim().toLowerCase()}`)),
    rows.map((point) =>
      fields
        .map((field) => point[field] ?? '')
        .map((value) => (typeof value === 'string' ? value : numberCell(Number(value)))),
    ),
  );
}
