// The page's script. It reads the view from the address, has the report's own code compute it, and shows that.
import { isNarrowed } from '../../data/choice.ts';
import { formatAddress, parseAddress, type View } from '../address.ts';
import { type Cargo, type Shown, unpack } from '../cargo.ts';
import type { Whereabouts } from '../runs.ts';
import { sortRows } from '../tables.ts';
import { type Content, composeView } from '../view.ts';
import { drawFigures, type Picture } from './figures.ts';
import { describeFilter, showFilter, watchFilter } from './filter.ts';
import { fitToScreen, fitToSheet } from './fit.ts';
import { followArrowKeys, keepFocus } from './focus.ts';
import { saveFigure, saveTable } from './save.ts';

const main = document.querySelector('main') as HTMLElement;
const cargo = await readCargo();
const reportOn = unpack(cargo);
let latest: { choice: string; report: Shown } | undefined;
let current: { view: View; width: number; content: Content; pictures: Picture[] } | undefined;
let turns = 0;

history.scrollRestoration = 'manual';
addEventListener('popstate', () => void show(history.state?.scrollY ?? 0));
addEventListener('scrollend', rememberScroll);
addEventListener('resize', () => current?.width !== main.clientWidth && void show());
addEventListener('beforeprint', () => current && fitToSheet(current.content.tables, current.view));
addEventListener('afterprint', () => void show());
document.addEventListener('click', followClick);
main.addEventListener('keydown', followArrowKeys);
main.addEventListener('input', ({ target }) => {
  const view = parseAddress(location.hash);
  go({ ...view, runs: { ...view.runs, find: (target as HTMLInputElement).value || undefined } }, 'replaces');
});
watchFilter(
  (choice) => go({ ...parseAddress(location.hash), choice }, 'stays'),
  () => go({ section: parseAddress(location.hash).section, choice: {} }, 'stays'),
);
await show(history.state?.scrollY);

async function readCargo(): Promise<Cargo> {
  const text = atob(document.querySelector('#cargo')?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

/** A view that `stays` or `replaces` keeps the reader's place, and the second makes no step in the history. */
function go(view: View, manner?: 'stays' | 'replaces'): void {
  rememberScroll();
  history[manner === 'replaces' ? 'replaceState' : 'pushState'](
    { scrollY: manner ? scrollY : 0 },
    '',
    formatAddress(view),
  );
  void show(manner ? undefined : 0);
}

/** The old view stays until the new one is whole. */
async function show(scrollTarget?: number): Promise<void> {
  const [view, turn, width] = [parseAddress(location.hash), ++turns, main.clientWidth];
  showFilter(view.choice);
  main.ariaBusy = 'true';
  const choice = JSON.stringify(view.choice);
  if (latest?.choice !== choice) latest = { choice, report: reportOn(view.choice) };
  const content = composeView(latest.report, view, findFolder());
  const next = document.createElement('div');
  next.innerHTML = content.render().source;
  if (isNarrowed(view.choice))
    next.prepend(Object.assign(document.createElement('p'), { className: 'chosen', textContent: describeFilter() }));
  const follow =
    'results' in cargo ? (runs: View['runs']) => go({ section: 'runs', choice: view.choice, runs }) : undefined;
  const pictures = await drawFigures(next, content.figures, width, follow);
  for (const { drawing } of turn === turns ? (current?.pictures ?? []) : pictures) drawing.finalize();
  if (turn !== turns) return;
  current = { view, width, content, pictures };
  keepFocus(main, scrollTarget === undefined, () => {
    main.replaceChildren(...next.childNodes);
    fitToScreen(content.tables, view, 'results' in cargo);
  });
  showContents(view);
  if (scrollTarget !== undefined) scrollTo(0, scrollTarget);
  main.ariaBusy = 'false';
}

function showContents({ section, choice }: View): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>('nav a')];
  const open = links.find(({ dataset }) => dataset.section === section) ?? links[0];
  for (const link of links) {
    link.href = formatAddress({ section: link.dataset.section, choice });
    link.ariaCurrent = link === open ? 'page' : null;
  }
  document.title = `${open.textContent} · ${cargo.title}`;
}

function followClick(event: MouseEvent): void {
  const control = (event.target as Element).closest<HTMLElement>('a, [data-form]');
  const address = control?.getAttribute('href');
  if (!control || !current || event.ctrlKey || event.metaKey || event.shiftKey) return;
  rememberScroll();
  if (address?.startsWith('#')) {
    event.preventDefault();
    go(parseAddress(address), 'stays' in control.dataset ? 'stays' : undefined);
  } else if (control.dataset.form) {
    const id = control.closest('[id]')?.id;
    const table = current.content.tables.find((one) => `table-${one.id}` === id);
    const picture = current.pictures.find(({ figure }) => `figure-${figure.id}` === id);
    if (table) saveTable(sortRows(table, current.view), control.dataset.form);
    if (picture) void saveFigure(picture, control.dataset.form);
  }
}

function rememberScroll(): void {
  if (main.ariaBusy !== 'true') history.replaceState({ scrollY }, '');
}

function findFolder(): Whereabouts | undefined {
  if (!('results' in cargo) || cargo.results.runFolder === undefined) return undefined;
  const address = `./${cargo.results.runFolder.split('/').map(encodeURIComponent).join('/')}`;
  // A browser leaves a lone % in a path as it is, where decoding would fail on it.
  const decode = (path: string): string => path.replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
  const { protocol, pathname } = new URL(address, location.href);
  return { address, path: protocol === 'file:' ? decode(pathname).replace(/\/$/, '') : undefined };
}
