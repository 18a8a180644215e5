import { stringify } from 'csv-stringify/sync';
import { type Cell, fullLabel, type Table } from './table.ts';

export function toCsv({ plain, columns, rows }: Table): string {
  return formatCsv(plain?.columns ?? columns.map((column) => column.inCsv ?? fullLabel(column)), plain?.rows ?? rows);
}

export function formatCsv(columns: string[], rows: Cell[][]): string {
  return stringify(
    [columns, ...rows].map((cells) => cells.map(toField)),
    { quoted_match: /[\r\n]/ },
  );
}

/** A spreadsheet runs text that starts like a formula. Numbers are left alone, so a negative one stays a number. */
function toField(cell: Cell): string {
  if (typeof cell !== 'string') return 'inCsv' in cell ? toField(cell.inCsv) : cell.text;
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
}
