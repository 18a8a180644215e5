import type { RunRecord } from '../../harness/experiment/record.ts';

/** Which runs stand behind a number. What is left out is not narrowed down. */
export interface RunFilter {
  group?: string;
  solver?: string;
  limit?: number;
  instance?: string;
  /** With `solver`: the instances on which it did so against this one, in that ranking. */
  against?: string;
  outcome?: 'wins' | 'losses' | 'ties';
  track?: 'anytime' | 'exact';
}

/** Text is anything that a user may have named. */
export type Cell = string | Name | Value;

/** Programs read the CSV files, so there a name stays as it was released. */
export interface Name {
  text: string;
  inCsv: string;
}

/** Our own text, with the number to sort it by, and the run or runs of this experiment that it comes from. */
export interface Value {
  text: string;
  value?: number;
  run?: RunRecord;
  runs?: RunFilter;
}

export interface Column {
  label: string;
  inCsv?: string;
  /** Above the label. Neighbours with the same heading share it. */
  heading?: string;
  isNumeric?: boolean;
}

export interface Table {
  /** Its file name. */
  id: string;
  title: string;
  note?: string;
  columns: Column[];
  rows: Cell[][];
  /** So many columns say what a row is about. A table that is split repeats them. By default 1. */
  keyColumns?: number;
  /** Rows with the same first cell belong together, in this order. */
  isGrouped?: boolean;
  /** A form with one number per cell, for CSV, where the table has cells such as "2.0 ± 0.5". */
  plain?: { columns: string[]; rows: Cell[][] };
}

export const NOT_MEASURED: Cell = { text: 'n/a' };

export function textOf(cell: Cell): string {
  return typeof cell === 'string' ? cell : cell.text;
}

export function numberCell(value: number | bigint | string | undefined): Value {
  return value === undefined ? { text: '' } : { text: String(value), value: Number(value) };
}

export function textColumns(...labels: string[]): Column[] {
  return labels.map((label) => ({ label }));
}

export function numberColumns(...labels: string[]): Column[] {
  return labels.map((label) => ({ label, isNumeric: true }));
}

/** The headings from left to right, each with the columns below it. Empty if no column has one. */
export function listSpans(columns: Column[]): { heading: string; first: number; count: number }[] {
  if (columns.every(({ heading }) => !heading)) return [];
  const firsts = [...columns.keys()].filter(
    (place) => !columns[place].heading || columns[place].heading !== columns[place - 1]?.heading,
  );
  return firsts.map((first, span) => ({
    heading: columns[first].heading ?? '',
    first,
    count: (firsts[span + 1] ?? columns.length) - first,
  }));
}

/** For a form with one line of labels. */
export function fullLabel({ heading, label }: Column): string {
  return heading ? `${heading}, ${label}` : label;
}

/** The rows for people: a group's name stands in its first row alone. */
export function shownRows({ rows, isGrouped }: Table): Cell[][] {
  const isRepeated = (place: number): boolean => place > 0 && textOf(rows[place][0]) === textOf(rows[place - 1][0]);
  return isGrouped ? rows.map((cells, place) => (isRepeated(place) ? cells.with(0, '') : cells)) : rows;
}
