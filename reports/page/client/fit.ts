// Splits tables so that they fit a screen or a sheet of paper. Only the browser knows how wide their text is.
import type { Table } from '../../formats/table.ts';
import type { View } from '../address.ts';
import { COLUMNS_IN_A_PART, renderTable } from '../tables.ts';

/** An A4 sheet between its margins, in the font size of a printed table. */
const SHEET_EMS = 62;

export function fitToScreen(tables: Table[], view: View, hasRuns: boolean): void {
  for (const table of tables) splitUntilItFits(table, view, hasRuns);
  for (const box of listCut(document.body))
    box.insertAdjacentHTML('beforebegin', '<p class="note wide">Scroll the table sideways for more columns →</p>');
}

/** With all their rows. The printed layout cannot be measured, so the screen's stands in, at the same width in ems. */
export function fitToSheet(tables: Table[], view: View): void {
  for (const table of tables) {
    const [body, expanded] = [bodyOf(table), { ...view, expanded: table.id }];
    body.innerHTML = renderTable(table, { view: expanded, hasRuns: false }).source;
    body.style.width = `calc(${SHEET_EMS} * ${getComputedStyle(body.querySelector('table') ?? body).fontSize})`;
    splitUntilItFits(table, expanded, false);
    body.style.width = '';
  }
}

/** A table that no split would fit stays as it is. */
function splitUntilItFits(table: Table, view: View, hasRuns: boolean): void {
  const body = bodyOf(table);
  const isCut = (): boolean => listCut(body).length > 0;
  if (!isCut()) return;
  const whole = body.innerHTML;
  let mostColumns = Math.min(table.columns.length - (table.keyColumns ?? 1), COLUMNS_IN_A_PART);
  while (mostColumns > 1 && isCut()) {
    // Each try costs a layout, so the first steps are larger.
    mostColumns = Math.floor(0.8 * mostColumns);
    body.innerHTML = renderTable(table, { view, hasRuns, mostColumns }).source;
  }
  if (isCut()) body.innerHTML = whole;
}

function bodyOf({ id }: Table): HTMLElement {
  return document.querySelector(`#table-${id} .body`) as HTMLElement;
}

function listCut(root: Element): Element[] {
  return [...root.querySelectorAll('.scroll')].filter((box) => box.scrollWidth > box.clientWidth + 1);
}
