import { lastLimit } from '../../harness/experiment/runs.ts';
import { type Cell, listSpans, shownRows, type Table, textOf } from '../formats/table.ts';
import { compareNaturally, count, wrap } from '../formats/text.ts';
import { formatAddress, type View } from './address.ts';
import { type Html, html } from './html.ts';

const ROWS_AT_FIRST = 60;
/** More columns go into a further part below, so that none is off a screen or a sheet of paper. */
export const COLUMNS_IN_A_PART = 10;
/** Text up to this long, such as "10 min", stays on one line. A longer word may be broken. */
const LONGEST_UNBROKEN = 14;

interface Surroundings {
  view: View;
  /** Whether the page carries the runs that a number would lead to. */
  hasRuns: boolean;
  /** In a part, beside those that say what a row is about. */
  mostColumns?: number;
}

/** A table is one stop for the Tab key. The arrow keys move among its links. */
export function renderTable(given: Table, { view, hasRuns, mostColumns = COLUMNS_IN_A_PART }: Surroundings): Html {
  const table = sortRows(given, view);
  const { id, keyColumns = 1, note } = table;
  const rows = view.expanded === id ? table.rows : table.rows.slice(0, ROWS_AT_FIRST);
  const parts = splitEvenly(table, mostColumns);
  const rowsIn = (places: number[]): Cell[][] =>
    shownRows({
      ...table,
      rows: rows.filter((cells) => places.slice(keyColumns).some((place) => cells[place] !== '')),
    });
  const more = formatAddress({ ...view, expanded: id });
  return html`${parts.map((places) => renderPart({ ...table, rows: rowsIn(places) }, places, view, hasRuns))}
${rows.length < table.rows.length && html`<p class="more">These are ${rows.length} of ${count(table.rows.length, 'row')}. <a href="${more}" data-stays>Show all</a></p>`}
${note && html`<p class="note">${note}</p>`}`;
}

/** The columns of each part. Those under one heading stay together if they can. */
function splitEvenly({ columns, keyColumns = 1 }: Table, mostColumns: number): number[][] {
  const rest = columns.slice(keyColumns);
  const span = listSpans(rest)[0]?.count ?? 1;
  const unit = span <= mostColumns ? span : 1;
  const partCount = Math.max(Math.ceil(rest.length / (mostColumns - (mostColumns % unit))), 1);
  const size = unit * Math.ceil(rest.length / partCount / unit);
  return Array.from({ length: partCount }, (_, part) =>
    [...columns.keys()].filter((place) => place < keyColumns || Math.floor((place - keyColumns) / size) === part),
  );
}

/** Whichever way it goes, what has no value comes last. */
export function sortRows(table: Table, { sort }: View): Table {
  const column = sort?.table === table.id && table.columns[sort.column];
  if (!sort || !column) return table;
  const direction = sort.isDescending ? -1 : 1;
  const keyed = table.rows.map((cells) => {
    const cell = cells[sort.column];
    const value = typeof cell === 'object' && 'value' in cell ? cell.value : undefined;
    return {
      cells,
      value,
      text: textOf(cell),
      isMissing: column.isNumeric ? value === undefined : textOf(cell) === '',
    };
  });
  keyed.sort(
    (one, other) =>
      Number(one.isMissing) - Number(other.isMissing) ||
      direction * ((one.value ?? 0) - (other.value ?? 0) || compareNaturally(one.text, other.text)),
  );
  return { ...table, rows: keyed.map(({ cells }) => cells), isGrouped: false };
}

function renderPart(
  { id, title, columns, rows, isGrouped }: Table,
  places: number[],
  view: View,
  hasRuns: boolean,
): Html {
  const kindOf = (place: number): Html | false => columns[place].isNumeric === true && html` class="number"`;
  const headings = listSpans(places.map((place) => columns[place])).map(({ heading, count }) =>
    heading ? html`<th scope="colgroup" colspan="${count}">${foldText(heading)}</th>` : html`<td></td>`,
  );
  const labels = places.map((column) => {
    const current = view.sort?.table === id && view.sort.column === column && view.sort;
    const address = formatAddress({
      ...view,
      sort: { table: id, column, isDescending: !!current && !current.isDescending },
    });
    const state = current && html` aria-sort="${current.isDescending ? 'descending' : 'ascending'}"`;
    return html`<th scope="col"${kindOf(column)}${state}><a href="${address}" tabindex="${column === 0 ? 0 : -1}" data-stays>${foldText(columns[column].label)}</a></th>`;
  });
  const body = rows.map(
    (cells) =>
      html`<tr${isGrouped && cells[0] !== '' && html` class="first"`}>${places.map((place) => html`<td${kindOf(place)}>${renderCell(cells[place], view, hasRuns)}</td>`)}</tr>\n`,
  );
  return html`<div class="scroll"><table aria-label="${title}"><thead>${headings.length > 0 && html`<tr>${headings}</tr>`}<tr>${labels}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function renderCell(cell: Cell, { choice }: View, hasRuns: boolean): Html {
  const {
    run = undefined,
    runs: several = undefined,
    value = undefined,
  } = typeof cell === 'object' && !('inCsv' in cell) ? cell : {};
  const runs = run
    ? { instance: run.instance, solver: run.solver, seed: run.seed, limit: several?.limit ?? lastLimit(run) }
    : several;
  const text = value === undefined ? foldText(textOf(cell)) : html`<span>${textOf(cell)}</span>`;
  return runs && hasRuns
    ? html`<a href="${formatAddress({ section: 'runs', choice, runs })}" tabindex="-1">${text}</a>`
    : text;
}

function foldText(text: string): Html {
  if (text.length <= LONGEST_UNBROKEN) return html`<span>${text}</span>`;
  const words = text.split(/(?<= )/).map((word) => (word.length > LONGEST_UNBROKEN + 1 ? breakWord(word) : word));
  return html`${words}`;
}

function breakWord(word: string): Html {
  return html`${wrap(word, LONGEST_UNBROKEN).map((piece, place) => html`${place > 0 && html`<wbr>`}${piece}`)}${word.endsWith(' ') && ' '}`;
}
