import { type Cell, type Column, fullLabel, listSpans, shownRows, type Table, textOf } from './table.ts';
import { printable, wrap } from './text.ts';

const TERMINAL_COLUMNS = 120;
const GAP = '  ';

export function toTerminal(table: Table): string {
  const unfolded = draw(table, Infinity);
  const lines = unfolded.some(({ length }) => length > TERMINAL_COLUMNS) ? draw(table, 12) : unfolded;
  return [printable(table.title), '', ...lines, ...(table.note ? ['', printable(table.note)] : [])].join('\n');
}

/** Labels are folded at spaces, to `labelLength` if they can be. */
function draw(table: Table, labelLength: number): string[] {
  const { columns } = table;
  const body = shownRows(table).map((cells) => cells.map((cell) => printable(textOf(cell))));
  const labels = columns.map(({ label }) => wrap(printable(label), labelLength, { breaksWords: false }));
  const height = Math.max(...labels.map(({ length }) => length));
  const head = Array.from({ length: height }, (_, line) => labels.map((label) => label[line] ?? ''));
  const widths = measure([...head, ...body]);
  const headings = listSpans(columns).map(({ heading, first, count }) => {
    const measureRoom = (): number =>
      widths.slice(first, first + count).reduce((sum, width) => sum + GAP.length + width);
    for (let turn = 0; measureRoom() < heading.length; turn++) widths[first + (turn % count)]++;
    return printable(heading).padStart(measureRoom());
  });
  const lines = [...head, ...body].map((cells) => pad(cells, columns, widths));
  return [...(headings.length > 0 ? [headings] : []), ...lines].map((cells) => cells.join(GAP).trimEnd());
}

export function toMarkdown(table: Table): string {
  const { title, note, columns } = table;
  const texts = [columns.map(fullLabel), ...shownRows(table)].map((cells: Cell[]) =>
    cells.map((cell) => escapeMarkdown(textOf(cell))),
  );
  const widths = measure(texts);
  const [header, ...body] = texts.map((cells) => pad(cells, columns, widths));
  const rule = widths.map(
    (width, column) => '-'.repeat(Math.max(width - 1, 2)) + (columns[column].isNumeric ? ':' : '-'),
  );
  const lines = [header, rule, ...body].map((cells) => `| ${cells.join(' | ')} |`);
  return [`**${escapeMarkdown(title)}**`, '', ...lines, ...(note ? ['', escapeMarkdown(note)] : []), ''].join('\n');
}

function measure(lines: string[][]): number[] {
  return lines[0].map((_, column) => lines.reduce((widest, cells) => Math.max(widest, cells[column].length), 0));
}

function pad(cells: string[], columns: Column[], widths: number[]): string[] {
  return cells.map((text, place) =>
    columns[place].isNumeric ? text.padStart(widths[place]) : text.padEnd(widths[place]),
  );
}

export function escapeMarkdown(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;');
}
