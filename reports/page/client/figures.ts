import type * as Vega from 'vega';
import type { Facets, Filter } from './events.ts';

declare const vega: typeof Vega;

/** A figure with more points than this is drawn only while it is in sight, and on a canvas. */
const MANY_POINTS = 1500;
/** Typing comes first. */
const REDRAW_DELAY_MS = 80;

interface Drawing {
  spec: Vega.Spec;
  points: Facets[];
  container: HTMLElement;
  isInSight?: boolean;
  /** The points that it shows now. */
  shown?: Facets[];
  view?: Vega.View;
}

const specs: Record<string, Vega.Spec> = JSON.parse(document.querySelector('#specs')?.textContent ?? '{}');
const drawings: Drawing[] = Object.entries(specs).map(([id, spec]) => ({
  spec,
  points: ((spec.data ?? []).find(({ name }) => name === 'points') as { values: Facets[] }).values,
  container: document.getElementById(`figure-${id}`) as HTMLElement,
}));
let passes: Filter = () => true;
let timer: ReturnType<typeof setTimeout> | undefined;

document.addEventListener('filter', ({ detail }) => {
  passes = detail;
  drawSoon(REDRAW_DELAY_MS);
});
for (const drawing of drawings) {
  const observer = new IntersectionObserver((entries) => {
    drawing.isInSight = entries.at(-1)?.isIntersecting;
    drawSoon(0);
  });
  observer.observe(drawing.container);
}

/** One figure at a time, those in sight first, so that the page answers in between. */
function drawSoon(delayMs: number): void {
  clearTimeout(timer);
  timer = setTimeout(() => {
    const inSightFirst = drawings.toSorted(
      (one, other) => Number(other.isInSight ?? false) - Number(one.isInSight ?? false),
    );
    if (inSightFirst.some(drawIfStale)) drawSoon(0);
  }, delayMs);
}

function drawIfStale(drawing: Drawing): boolean {
  const { spec, points, container, shown } = drawing;
  const wanted = points.filter(passes);
  const isLarge = wanted.length > MANY_POINTS;
  const isCurrent = shown?.length === wanted.length && shown.every((point, place) => point === wanted[place]);
  if (isCurrent || (isLarge && !drawing.isInSight && !container.hidden)) return false;
  drawing.shown = wanted;
  drawing.view?.finalize();
  container.hidden = wanted.length === 0;
  if (container.hidden) return true;
  // Vega writes its own marks into the data.
  const data = spec.data?.map((source) =>
    source.name === 'points' ? { ...source, values: wanted.map((point) => ({ ...point })) } : source,
  );
  drawing.view = new vega.View(vega.parse({ ...spec, data }), {
    renderer: isLarge ? 'canvas' : 'svg',
    container,
    hover: true,
    tooltip: showTooltip,
  });
  drawing.view.addEventListener('click', (_, item) => {
    if (item?.datum?.group) document.dispatchEvent(new CustomEvent('drill', { detail: item.datum }));
  });
  void drawing.view.runAsync();
  return true;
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
