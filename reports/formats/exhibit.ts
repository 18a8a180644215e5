// An exhibit is a table or a figure, declared once: tidy rows under typed columns, and for a figure its chart. The page,
// the terminal, JSON and every file render from it. It is plain data, so a page can carry it.

import { groupBy, indexBy } from '../../harness/experiment/look-up.ts';
import { type Cell, numberCell, type RunFilter, type Table, textOf, toValue, type Value } from './table.ts';
import { formatMean, formatPValue, formatScore, formatSeconds, joinSentences } from './text.ts';

export interface Measure {
  format(value: number): string;
  /** Shown beside the column's label. */
  unit?: string;
  better?: 'lower' | 'higher';
}

export const COUNT: Measure = { format: (value) => String(Number(value.toFixed(1))) };
export const SCORE: Measure = { format: formatScore, better: 'higher' };
export const SECONDS: Measure = { format: formatSeconds, unit: 's', better: 'lower' };
export const MEAN_COST: Measure = { format: formatMean, better: 'lower' };
export const P_VALUE: Measure = { format: (p) => formatPValue(p) };

export interface Field<Item> {
  /** In CSV and JSON. */
  name: string;
  /** For people. A column with none is for programs alone. */
  label?: string;
  /** Set for numbers. */
  measure?: Measure;
  of(item: Item): Cell | number | bigint | undefined;
  /** On the page, the number or the mark leads to these runs. */
  runs?(item: Item): RunFilter | false | undefined;
}

export interface Axis {
  column: string;
  title: string;
  scale: 'score' | 'log' | 'sqrt' | 'linear' | 'count' | 'names';
  /** The axis reaches at least this far. */
  upTo?: number;
  /** Each panel has its own range. */
  isFree?: boolean;
}

/** Whatever is a string here names a column. */
export interface Chart {
  kind: 'lines' | 'steps' | 'points' | 'cells';
  x: Axis;
  y: Axis;
  /** A series for each text in this column. Of `cells`, the number that shades them. */
  colour: string;
  /** One column, whose panels fill rows; or two, for a grid's rows and columns. */
  panels?: string[];
  /** The lower and upper end of a bar through each point. */
  range?: [low: string, high: string];
  /** Both axes have one range, and a line shows where they are equal. */
  hasDiagonal?: boolean;
}

export interface Exhibit extends Pick<Table, 'id' | 'title' | 'keyColumns' | 'isGrouped'> {
  /** One sentence after the title. */
  caption?: string;
  /** Below it: the key to its marks, and what it leaves out. */
  note?: string;
  /** Advice for the page and the terminal. It never goes into a paper. */
  hint?: string;
  columns: { name: string; label?: string; isNumeric: boolean; better?: Measure['better'] }[];
  rows: Cell[][];
  /** People see one or two columns spread across the top, and the `value` in the grid below them. */
  pivot?: { across: string[]; value: string };
  chart?: Chart;
}

export type Head = Pick<Exhibit, 'id' | 'title' | 'caption' | 'note'>;

export interface Prose {
  /** With an id it is also written as LaTeX, under that name. */
  id?: string;
  title?: string;
  paragraphs: string[];
  style?: 'answer' | 'list';
}

export type Block = Exhibit | Prose;

export interface Declaration<Item> extends Omit<Exhibit, 'columns' | 'rows'> {
  items: Item[];
  columns: (Field<NoInfer<Item>> | false | undefined)[];
}

/** Undefined with no items: what the results give no ground for is left out of a report. */
export function declare<Item>({ items, columns, ...rest }: Declaration<Item>): Exhibit | undefined {
  if (items.length === 0) return undefined;
  const fields = columns.filter((field) => !!field);
  return {
    ...rest,
    columns: fields.map(({ name, label, measure }) => ({
      name,
      label: label && measure?.unit ? `${label} (${measure.unit})` : label,
      isNumeric: measure !== undefined,
      better: measure?.better,
    })),
    rows: items.map((item) => fields.map((field) => readCell(field, item))),
  };
}

function readCell<Item>({ of, measure, runs }: Field<Item>, item: Item): Cell {
  const read = of(item);
  if (read === undefined) return { text: '' };
  const cell =
    typeof read === 'number' && measure
      ? { text: measure.format(read), value: read }
      : typeof read === 'number' || typeof read === 'bigint'
        ? numberCell(read)
        : read;
  const filter = runs?.(item);
  // Spreading objects of many shapes is slow, and a report has a great many cells.
  const { text, value, look, isBest } = toValue(cell);
  return filter ? { text, value, runs: filter, look, isBest } : cell;
}

export function isExhibit(block: Block): block is Exhibit {
  return 'rows' in block;
}

export function placeOfColumn({ columns }: Exhibit, name: string): number {
  return columns.findIndex((column) => column.name === name);
}

/** The rows for programs, by the names of the columns. An empty cell is null. */
export function toObjects({ columns, rows }: Exhibit): Record<string, Value['value'] | null>[] {
  return rows.map((cells) =>
    Object.fromEntries(cells.map((cell, place) => [columns[place].name, toValue(cell).value ?? null])),
  );
}

/** The rows for people. */
export function toTable(exhibit: Exhibit): Table {
  const { id, title, caption, note, pivot, keyColumns, isGrouped } = exhibit;
  const spread = pivot ? [...pivot.across, pivot.value] : [];
  const shown = exhibit.columns.flatMap(({ name, label, isNumeric }, place) =>
    label === undefined || spread.includes(name) ? [] : { label, isNumeric, place },
  );
  const keysOf = (cells: Cell[]): Cell[] => shown.map(({ place }) => cells[place]);
  const head = { id, title, note: joinSentences(caption, note) || undefined, isGrouped };
  if (!pivot) return { ...head, keyColumns, columns: shown, rows: exhibit.rows.map(keysOf) };

  const [outer, inner] = pivot.across.map((name) => placeOfColumn(exhibit, name));
  const value = placeOfColumn(exhibit, pivot.value);
  const innerOf = (cells: Cell[]): string => (inner === undefined ? '' : textOf(cells[inner]));
  const across = [...groupBy(exhibit.rows, (cells) => textOf(cells[outer]))].flatMap(([first, own]) =>
    [...new Set(own.map(innerOf))].map((second) => ({ first, second })),
  );
  const lines = groupBy(exhibit.rows, (cells) => JSON.stringify(keysOf(cells).map(textOf)));
  const rows = [...lines.values()].map((line) => {
    const find = indexBy(line, (cells) => [textOf(cells[outer]), innerOf(cells)]);
    const rivals = groupBy(line, innerOf);
    const values = across.map(({ first, second }) => {
      const [own] = find(first, second);
      const others = rivals.get(second)?.map((cells) => cells[value]) ?? [];
      return own ? markBest(own[value], others, exhibit.columns[value].better) : '';
    });
    return [...keysOf(line[0]), ...values];
  });
  const columns = across.map(({ first, second }) =>
    second ? { heading: first, label: second, isNumeric: true } : { label: first, isNumeric: true },
  );
  return { ...head, keyColumns: shown.length, columns: [...shown, ...columns], rows };
}

/** Where all are equal, none is the best. */
function markBest(cell: Cell, all: Cell[], better: Measure['better']): Cell {
  if (!better) return cell;
  const goodness = (one: Cell): number => Number(toValue(one).value) * (better === 'higher' ? 1 : -1);
  const gaps = all.map((other) => goodness(cell) - goodness(other));
  return gaps.some((gap) => gap > 0) && !gaps.some((gap) => gap < 0) ? { ...toValue(cell), isBest: true } : cell;
}
