import { stringify } from 'csv-stringify/sync';
import { type Cell, fullLabel, type Table } from './table.ts';

export function toCsv({ plain, columns, rows }: Table): string {
  return formatCsv(plain?.columns ?? columns.map((column) => column.inCsv ?? fullLabel(column)), plain?.rows ?? rows);
}

export function formatCsv(columns: string[], rows: Cell[][]): string {
  return formatLines([columns, ...rows]);
}

/** With no header, for a file that is too large to hold as cells. */
export function formatLines(rows: Cell[][]): string {
  return stringify(
    rows.map((cells) => cells.map(toField)),
    { quoted_match: /[\r\n]/ },
  );
}

/** A spreadsheet runs text that starts like a formula. Numbers are left alone, so a negative one stays a number. */
function toField(cell: Cell): string {
  if (typeof cell !== 'string') return 'inCsv' in cell ? toField(cell.inCsv) : cell.text;
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
}

/** The rows of its CSV form, by the names of the columns. A number is a number, and an empty cell null. */
export function toObjects({ plain, columns, rows }: Table): Record<string, string | number | null>[] {
  const names = plain?.columns ?? columns.map(fullLabel);
  const toValue = (cell: Cell): string | number | null =>
    typeof cell === 'string' ? cell : 'inCsv' in cell ? cell.inCsv : (cell.value ?? null);
  return (plain?.rows ?? rows).map((cells) =>
    Object.fromEntries(cells.map((cell, place) => [names[place], toValue(cell)])),
  );
}
