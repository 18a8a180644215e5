// Runs in the browser, inlined into the page: draws the figures, and wires up filters and sorting.
import type * as Vega from 'vega';

declare const vega: typeof Vega;

type Facets = Partial<Record<'group' | 'solver' | 'limit' | 'instance', string | number>>;

const form = document.querySelector('#filters') as HTMLFormElement;
const specs: Record<string, Vega.Spec> = JSON.parse(document.querySelector('#specs')?.textContent ?? '{}');
const views = new Map<string, Vega.View>();
const naturalOrder = new Intl.Collator('en', { numeric: true });

form.addEventListener('input', applyFilters);
form.addEventListener('submit', (event) => event.preventDefault());
for (const header of document.querySelectorAll('th')) header.addEventListener('click', () => sortBy(header));
applyFilters();

function applyFilters(): void {
  const passes = readFilters();
  for (const table of document.querySelectorAll('table')) {
    const hiddenColumns = [...table.rows[0].cells].map((header) => !passes(header.dataset));
    for (const row of table.rows) {
      row.hidden = !passes(row.dataset);
      for (const [column, cell] of [...row.cells].entries()) cell.hidden = hiddenColumns[column];
    }
  }
  for (const [id, spec] of Object.entries(specs)) draw(id, spec, passes);
}

/** A filter applies only to what has its field: a mean over a family has no instance. */
function readFilters(): (facets: Facets) => boolean {
  const choices = new FormData(form);
  const boxes = [...form.querySelectorAll<HTMLInputElement>('[name=solver]')];
  const hiddenSolvers = boxes.filter((box) => !box.checked).map((box) => box.value);
  const wanted = String(choices.get('instance')).trim().toLowerCase();
  const matches = (name: string, value?: string | number): boolean =>
    value === undefined || !choices.get(name) || choices.get(name) === String(value);
  return ({ group, solver, limit, instance }) =>
    matches('group', group) &&
    matches('limit', limit) &&
    (solver === undefined || !hiddenSolvers.includes(String(solver))) &&
    (instance === undefined || String(instance).toLowerCase().includes(wanted));
}

function draw(id: string, original: Vega.Spec, passes: (facets: Facets) => boolean): void {
  const container = document.getElementById(`figure-${id}`) as HTMLElement;
  const spec = structuredClone(original);
  const data = spec.data?.find(({ name }) => name === 'points') as { values: Facets[] };
  data.values = data.values.filter(passes);
  views.get(id)?.finalize();
  container.hidden = data.values.length === 0;
  if (container.hidden) return;
  const view = new vega.View(vega.parse(spec), { renderer: 'svg', container, hover: true, tooltip: showTooltip });
  views.set(id, view);
  void view.runAsync();
}

function showTooltip(_handler: unknown, event: MouseEvent, _item: unknown, fields?: Record<string, unknown>): void {
  const box = document.querySelector('#tooltip') as HTMLElement;
  box.hidden = !fields;
  if (!fields) return;
  box.textContent = Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}`)
    .join('\n');
  box.style.left = `${Math.min(event.clientX + 12, window.innerWidth - box.offsetWidth - 20)}px`;
  box.style.top = `${Math.min(event.clientY + 12, window.innerHeight - box.offsetHeight)}px`;
}

function sortBy(header: HTMLTableCellElement): void {
  const table = header.closest('table') as HTMLTableElement;
  const direction = header.ariaSort === 'ascending' ? -1 : 1;
  for (const other of table.rows[0].cells) other.ariaSort = null;
  header.ariaSort = direction > 0 ? 'ascending' : 'descending';
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const { dataset, textContent } = row.cells[header.cellIndex];
    const value = Number(dataset.value ?? (textContent || Number.NaN));
    // Words such as "no-answer" rank after every number.
    return { row, text: textContent ?? '', value: Number.isNaN(value) ? Number.MAX_VALUE : value };
  });
  keyed.sort((one, other) => direction * (one.value - other.value || naturalOrder.compare(one.text, other.text)));
  for (const { row } of keyed) table.tBodies[0].append(row);
}
