// The page for a reader with a keyboard alone.

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};
const CONTROLS = 'a, button, input';

/** To the nearest link of the table in that direction. */
export function followArrowKeys(event: KeyboardEvent): void {
  const cell = (event.target as Element).closest<HTMLTableCellElement>('th, td');
  if (!cell || !STEPS[event.key] || event.altKey) return;
  const [down, right] = STEPS[event.key];
  const { rows } = cell.closest('table') as HTMLTableElement;
  let [row, column] = [(cell.parentElement as HTMLTableRowElement).rowIndex + down, cell.cellIndex + right];
  for (; rows[row]?.cells[column]; row += down, column += right) {
    const link = rows[row].cells[column].querySelector('a');
    if (!link) continue;
    event.preventDefault();
    link.focus();
    return;
  }
}

/** After `replace`, the focus is on the control in the same place if the view `stays`, and else at the view's start. */
export function keepFocus(main: HTMLElement, stays: boolean, replace: () => void): void {
  const active = document.activeElement;
  const scopeOf = (id?: string): Element => (id && document.getElementById(id)) || main;
  const id = active?.closest('main [id]:not(input)')?.id;
  const place = [...scopeOf(id).querySelectorAll(CONTROLS)].indexOf(active as Element);
  const caret = active instanceof HTMLInputElement ? active.selectionStart : null;
  const wasInside = main.contains(active);
  replace();
  if (!wasInside) return;
  const next = (stays && scopeOf(id).querySelectorAll<HTMLElement>(CONTROLS)[place]) || main;
  next.focus({ preventScroll: true });
  if (next instanceof HTMLInputElement) next.setSelectionRange(caret, caret);
}
