// Fits a figure to where it is shown: a file, the page at any width, or a printed column. Text keeps its size, and the
// panels and the legend give way.
import { parse, View, type ViewOptions } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { wrap } from '../formats/text.ts';
import { mean } from '../statistics/basics.ts';
import { type Figure, PANEL } from './style.ts';

export interface Layout {
  /** In pixels, which are points in a PDF. */
  width: number;
  fontSize: number;
  /** The title and the notes are inside the picture, and not left to a caption. */
  isTitled?: boolean;
  /** A share of the panels' usual height. */
  flattening?: number;
}

export const FILE_LAYOUT: Layout = { width: 920, fontSize: 11, isTitled: true };

/** In font sizes: a character, the axis and headers beside the panels, the gap between two, and the narrowest one. */
const ROOM = { character: 0.6, margin: 7, gap: 1.5, panel: 15 };
const LONGEST_LABEL = 40;

interface Panel {
  width: number | { step: number };
  height: number | { step: number };
}

export function toSpec(figure: Figure, layout: Layout): TopLevelSpec {
  const { width, fontSize, isTitled } = layout;
  const characters = (room: number): number => Math.max(Math.floor(room / fontSize / ROOM.character), 8);
  const { view, panelWidth } = fitPanels(figure, layout);
  const labelLength = Math.min(characters(width - (ROOM.margin + 3) * fontSize), LONGEST_LABEL);
  const lengths = [...new Set(figure.points.map(({ series = '' }) => series))].map(({ length }) =>
    Math.min(length, labelLength),
  );
  const legendColumns = Math.floor(characters(width) / ((2 * Math.max(...lengths) + mean(lengths)) / 3 + 2));
  const title = {
    text: wrap(figure.title, characters(width / 1.5)),
    subtitle: wrap(figure.notes.join(' '), characters(Math.min(width, 700))),
  };
  return {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    ...(isTitled && { title }),
    padding: isTitled ? 12 : 2,
    params: Object.entries({ fontSize, labelLength, headerLength: characters(panelWidth / 1.15) }).map(
      ([name, value]) => ({ name, value }),
    ),
    config: configure(fontSize, Math.max(legendColumns, 1), 'columns' in view),
    ...view,
    data: { name: 'points' },
    datasets: { points: figure.points },
  } as unknown as TopLevelSpec;
}

export function createView(figure: Figure, layout: Layout, options: ViewOptions): View {
  // Vega writes its own marks into the data.
  const points = figure.points.map((point) => ({ ...point }));
  return new View(parse(compile(toSpec({ ...figure, points }, layout)).spec), options);
}

export async function toSvg(figure: Figure, layout: Layout): Promise<string> {
  const view = createView(figure, layout, { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

/** Panels only ever shrink. Those that wrap take fewer columns first. */
function fitPanels(
  { view, columns: wanted = 1 }: Figure,
  { width, fontSize, flattening = 1 }: Layout,
): { view: object; panelWidth: number } {
  const [margin, gap, narrowest] = [ROOM.margin, ROOM.gap, ROOM.panel].map((size) => size * fontSize);
  const wraps = 'columns' in view;
  const columns = wraps ? Math.max(Math.min(wanted, Math.floor((width - margin) / narrowest)), 1) : wanted;
  const panel = ('spec' in view ? view.spec : view) as Panel;
  if (typeof panel.width !== 'number' || typeof panel.height !== 'number') return { view, panelWidth: PANEL.width };
  const panelWidth = Math.floor(Math.max(Math.min(panel.width, (width - margin + gap) / columns - gap), 5 * fontSize));
  const height = Math.min(panel.height, Math.max((panel.height * panelWidth) / panel.width, 10.5 * fontSize));
  const fitted = { ...panel, width: panelWidth, height: Math.round(flattening * height) };
  return { view: 'spec' in view ? { ...view, ...(wraps && { columns }), spec: fitted } : fitted, panelWidth };
}

function configure(fontSize: number, legendColumns: number, wraps: boolean): object {
  const text = { labelFontSize: fontSize, titleFontSize: fontSize, labelLimit: 0 };
  return {
    font: 'DejaVu Sans, Verdana, sans-serif',
    background: 'white',
    // A description for each point would double the file.
    aria: false,
    view: { stroke: '#ccc' },
    facet: { spacing: { row: (wraps ? ROOM.gap : 0.5) * fontSize, column: ROOM.gap * fontSize } },
    title: { anchor: 'start', fontSize: fontSize + 4, subtitleFontSize: fontSize, subtitleColor: '#444', offset: 12 },
    axis: { ...text, gridColor: '#eee', titleFontWeight: 'normal', tickSize: 3 },
    header: { ...text, labelFontWeight: 'bold', labelPadding: 4 },
    text: { fontSize },
    legend: {
      ...{ ...text, orient: 'bottom', direction: 'horizontal', columns: legendColumns, gridAlign: 'each' },
      ...{ symbolOpacity: 1, symbolSize: 0.55 * fontSize ** 2, offset: fontSize, columnPadding: fontSize },
      layout: { bottom: { direction: 'vertical', margin: 0.5 * fontSize } },
    },
  };
}
