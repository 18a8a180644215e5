// A table that fits the text's width at 8 pt. Long text is folded, and if that is not enough, the columns are split
// over several parts. Nothing is scaled, as that soon makes it too small to read.
import { escapeLatex, spellOut, TEXT_WIDTH_POINTS, toLatexProse } from './latex.ts';
import { listSpans, shownRows, type Table, textOf } from './table.ts';
import { wrap } from './text.ts';

const FONT_POINTS = 8;
const GAP_POINTS = 8;
/** Text is folded to no less than this, and a label to no less than its longest word or the second. */
const NARROWEST = { text: 100, label: 64 };
/** A longer table breaks across pages. */
const MOST_LINES_IN_A_FLOAT = 40;
/** Of Computer Modern's characters at that size, in ems, rounded up. Any other takes 0.83. */
const WIDTHS: [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[il.,:;'!|[\]]/, 0.3],
  [/[ fj-]/, 0.36],
  [/[rst()I]/, 0.42],
  [/[cez]/, 0.48],
  [/[\dago/*]/, 0.535],
  [/[mw%]/, 0.89],
  [/[a-z_]/, 0.6],
  [/[MW—…→]/, 1.1],
];

/** Needs the packages booktabs and longtable. */
export function toLatex(table: Table): string {
  const parts = splitColumns(table).map((places) => layOut(table, places));
  const text = toLatexProse(`${table.title}.${table.note ? ` ${table.note}` : ''}`);
  const caption = `\\caption{${text}}\\label{tab:${table.id}}`;
  const size = `\\fontsize{${FONT_POINTS}}{10}\\selectfont\\setlength{\\tabcolsep}{${GAP_POINTS / 2}pt}`;
  const lines =
    parts.reduce((sum, { lineCount }) => sum + lineCount, 0) > MOST_LINES_IN_A_FLOAT
      ? parts.flatMap(({ alignment, head, body }, part) => [
          `{${size}\\begin{longtable}{${alignment}}`,
          ...(part === 0 ? [`${caption} \\\\`, ...head, '\\endfirsthead'] : []),
          ...[...head, '\\endhead', ...body, '\\end{longtable}}'],
          // Each longtable takes a number, and the parts are one table.
          ...(part === 0 ? [] : ['\\addtocounter{table}{-1}']),
        ])
      : [
          ...['\\begin{table}[htbp]', '\\centering', caption, size],
          ...parts.flatMap(({ alignment, head, body }) => [
            ...[`\\medskip\\begin{tabular}{${alignment}}`, ...head, ...body, '\\end{tabular}\\par'],
          ]),
          '\\end{table}',
        ];
  return `% Needs \\usepackage{booktabs,longtable}\n${lines.join('\n')}\n`;
}

/** The columns of each part. Columns under one heading stay together. */
function splitColumns(table: Table): number[][] {
  const { columns, keyColumns = 1 } = table;
  const least = columns.map((_, place) => measureColumn(table, place).least);
  const fits = (places: number[]): boolean => addUp(places.map((place) => least[place])) <= TEXT_WIDTH_POINTS;
  const keys = [...columns.keys()].slice(0, keyColumns);
  const parts = [[...keys]];
  for (let first = keyColumns; first < columns.length; ) {
    const span = listSpans(columns).find((one) => one.first === first)?.count ?? 1;
    const next = Array.from({ length: span }, () => first++);
    const part = parts[parts.length - 1];
    if (part.length === keyColumns || fits([...part, ...next])) part.push(...next);
    else parts.push([...keys, ...next]);
  }
  return parts;
}

function measureColumn({ columns, rows }: Table, place: number): { least: number; natural: number } {
  const { label, heading = '', isNumeric } = columns[place];
  const content = rows.reduce((widest, cells) => Math.max(widest, widthOf(textOf(cells[place]))), 0);
  const span = columns.filter((column) => column.heading === heading).length || 1;
  const longestWord = (text: string): number =>
    Math.min(Math.max(...wrap(text, 0, { breaksWords: false }).map(widthOf)), NARROWEST.label);
  const least = Math.max(
    isNumeric ? content : Math.min(content, NARROWEST.text),
    longestWord(label),
    longestWord(heading) / span,
  );
  return { least, natural: Math.max(least, content, widthOf(label)) };
}

function layOut(
  table: Table,
  places: number[],
): { alignment: string; head: string[]; body: string[]; lineCount: number } {
  const columns = places.map((place) => table.columns[place]);
  const widths = shareWidth(places.map((place) => measureColumn(table, place)));
  const sides = columns.map(({ isNumeric }) => (isNumeric ? 'r' : 'l'));
  let lineCount = 3;
  const line = (texts: string[], anchor: string): string => {
    const cells = texts.map((text, column) => fold(text, widths[column]));
    lineCount += Math.max(...cells.map(({ length }) => length));
    return `${cells.map((lines, column) => stack(lines, sides[column], anchor)).join(' & ')} \\\\`;
  };
  const spans = listSpans(columns);
  const headings = spans.map(({ heading, first, count }) => {
    const lines = fold(heading, addUp(widths.slice(first, first + count)));
    return (
      heading && `\\multicolumn{${count}}{${first + count < columns.length ? 'c' : 'c@{}'}}{${stack(lines, 'c', 'b')}}`
    );
  });
  const rules = spans.map(({ heading, first, count }) => heading && `\\cmidrule(l){${first + 1}-${first + count}}`);
  const head = [
    '\\toprule',
    ...(spans.length > 0 ? [`${headings.join(' & ')} \\\\`, rules.join('')] : []),
    line(
      columns.map(({ label }) => label),
      'b',
    ),
    '\\midrule',
  ];
  const isFolded = table.rows.some((cells) =>
    places.some((place, column) => widthOf(textOf(cells[place])) > widths[column] + 0.01),
  );
  const body = shownRows(table).map((cells, row) => {
    const space = row > 0 && (table.isGrouped ? cells[0] !== '' : isFolded) ? '\\addlinespace ' : '';
    return (
      space +
      line(
        places.map((place) => textOf(cells[place])),
        't',
      )
    );
  });
  return { alignment: `@{}${sides.join('')}@{}`, head, body: [...body, '\\bottomrule'], lineCount };
}

/** Each column gets its least. What is left goes first to those that need little more to stay on one line. */
function shareWidth(needs: { least: number; natural: number }[]): number[] {
  const widths = needs.map(({ least }) => least);
  const lack = (column: number): number => needs[column].natural - needs[column].least;
  for (const [turn, column] of [...needs.keys()].sort((one, other) => lack(one) - lack(other)).entries())
    widths[column] += Math.min(lack(column), Math.max(TEXT_WIDTH_POINTS - addUp(widths), 0) / (needs.length - turn));
  return widths;
}

function fold(text: string, width: number): string[] {
  return wrap(spellOut(text), width + 0.01, { measure: widthOf });
}

function stack(lines: string[], side: string, anchor: string): string {
  const text = lines.map(escapeLatex).join(' \\\\ ');
  return lines.length > 1 ? `\\begin{tabular}[${anchor}]{@{}${side}@{}}${text}\\end{tabular}` : text;
}

/** With the gaps between them. */
function addUp(widths: number[]): number {
  return widths.reduce((sum, width) => sum + GAP_POINTS + width);
}

function widthOf(text: string): number {
  let ems = 0;
  for (const character of spellOut(text)) ems += WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? 0.83;
  return FONT_POINTS * ems;
}
