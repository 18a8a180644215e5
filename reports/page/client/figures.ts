import type { View as Drawing } from 'vega';
import { createView, type Layout } from '../../figures/layout.ts';
import type { Figure, Point } from '../../figures/style.ts';
import type { RunFilter } from '../../formats/table.ts';

export interface Picture {
  figure: Figure;
  layout: Layout;
  drawing: Drawing;
}

const NARROW_PIXELS = 600;

const tooltip = document.querySelector('#tooltip') as HTMLElement;

/** Into their places below `root`. `follow` hears of a click on a point that stands for runs of this experiment. */
export function drawFigures(
  root: Element,
  figures: Figure[],
  width: number,
  follow?: (runs: RunFilter) => void,
): Promise<Picture[]> {
  const layout = { width, fontSize: width < NARROW_PIXELS ? 9 : 11 };
  tooltip.hidden = true;
  return Promise.all(
    figures.map(async (figure) => {
      const container = root.querySelector(`#figure-${figure.id} .picture`) as HTMLElement;
      const drawing = createView(figure, layout, { renderer: 'svg', container, hover: true, tooltip: showTooltip });
      drawing.addEventListener('pointerover', (_, item) => {
        container.classList.toggle('leads', Boolean(follow && runsOf(item)));
      });
      drawing.addEventListener('click', (_, item) => {
        const runs = runsOf(item);
        if (runs) follow?.(runs);
      });
      await drawing.runAsync();
      return { figure, layout, drawing };
    }),
  );
}

/** Undefined for a line, and for a point that is published, stored or predicted. */
function runsOf(item?: { datum?: Point; mark?: { marktype: string } } | null): RunFilter | undefined {
  const { instance, solver, limit, source = 'this run' } = item?.datum ?? {};
  return instance && source === 'this run' && item?.mark?.marktype === 'symbol'
    ? { instance, solver, limit }
    : undefined;
}

function showTooltip(_handler: unknown, event: MouseEvent, _item: unknown, fields?: Record<string, unknown>): void {
  tooltip.hidden = !fields;
  if (!fields) return;
  tooltip.textContent = Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}`)
    .join('\n');
  tooltip.style.left = `${Math.max(Math.min(event.clientX + 12, innerWidth - tooltip.offsetWidth - 20), 0)}px`;
  tooltip.style.top = `${Math.min(event.clientY + 12, innerHeight - tooltip.offsetHeight)}px`;
}
